using System.Globalization;
using HumpControl.Files;

namespace HumpControl.Formats.Tests;

/// <summary>Damages a file at random, many times. A reader may read or refuse each copy, but neither crash nor run away.</summary>
internal static class Damage
{
    private const long MostAllocatedBytes = 100 << 20;

    private static readonly string[] Slips =
    [
        "", "\n", " ", "\t", ",", ";", ":", ": ", "- ", "-", "\"", "'", "[", "]", "{", "}", "&a ", "*a", "? ", "!", "!!x ", "|",
        "#", "%", "\\", "0", "9", "e9", "e-40", ".", "\"\\U", "\"\\UFFFFFFFF\"", "\uD800", "\u2028", "---\n", "...\n",
        "%YAML 9.9\n", "~",
        "\r", "\0", "\u00A0", "=\"", "e18", "e-27", "999999999", ",000", "\nTotal", "none", "<<: ", "Ж", "№",
    ];

    private static readonly int Seed = Setting("HUMPCONTROL_FUZZ_SEED", 1);

    /// <summary>`scripts/acceptance reader-fuzzing` multiplies every count.</summary>
    public static int Runs(int usually) => usually * Setting("HUMPCONTROL_FUZZ_FACTOR", 1);

    /// <summary>Each copy has slips in one to three places. Some are pieces of the text itself.</summary>
    public static void IsSurvivedBy(Action<string> read, string text, int copies = 1000) =>
        Try(read, copies, damaged => damaged, random =>
    {
        string damaged = text;
        for (int slips = random.Next(1, 4); slips > 0; slips--)
        {
            (int at, int from) = (random.Next(damaged.Length), random.Next(text.Length));
            string slip = random.Next(5) == 0 ? text[from..Math.Min(from + random.Next(60), text.Length)]
                : Slips[random.Next(Slips.Length)];
            damaged = damaged[..at] + slip + damaged[Math.Min(at + random.Next(4), damaged.Length)..];
        }

        return damaged;
    });

    /// <summary>Each copy has up to four bytes changed, and some are cut short.</summary>
    public static void IsSurvivedBy(Action<byte[]> read, byte[] bytes, int copies) =>
        Try(read, copies, Convert.ToBase64String, random =>
    {
        byte[] damaged = bytes[..(random.Next(10) == 0 ? random.Next(1, bytes.Length) : bytes.Length)];
        for (int slips = random.Next(1, 5); slips > 0; slips--)
        {
            damaged[random.Next(damaged.Length)] =
                (byte)(random.Next(4) switch { 0 => 0, 1 => 0xFF, 2 => 0x7F, _ => random.Next(256) });
        }

        return damaged;
    });

    private static int Setting(string name, int usual) =>
        Environment.GetEnvironmentVariable(name) is { } given ? int.Parse(given, CultureInfo.InvariantCulture) : usual;

    private static void Try<T>(Action<T> read, int copies, Func<T, string> show, Func<Random, T> damage)
    {
        var random = new Random(Seed);
        for (int copy = 0; copy < Runs(copies); copy++)
        {
            T damaged = damage(random);
            long before = GC.GetAllocatedBytesForCurrentThread();
            Exception? thrown = Record.Exception(() => read(damaged));
            long allocated = GC.GetAllocatedBytesForCurrentThread() - before;
            if (thrown is not (null or InputException) || allocated > MostAllocatedBytes)
            {
                Assert.Fail($"Copy {copy} took {allocated >> 20} MB. {thrown}\n{show(damaged)}");
            }
        }
    }
}
