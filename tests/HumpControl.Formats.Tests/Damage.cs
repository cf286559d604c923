namespace HumpControl.Formats.Tests;

internal static class Damage
{
    private static readonly string[] Slips =
    [
        "", "\n", " ", "\t", ",", ";", ":", ": ", "- ", "-", "\"", "'", "[", "]", "{", "}", "&a ", "*a", "? ", "!", "!!x ", "|",
        "#", "%", "\\", "0", "9",
        "e9", "e-40", ".", "\"\\U", "\"\\UFFFFFFFF\"", "\uD800", "\u2028", "---\n", "...\n", "%YAML 9.9\n", "~",
    ];

    /// <summary>Reads 3,000 copies of the text, each with slips in one to three places, and fails on any crash.</summary>
    public static void IsSurvivedBy(Action<string> read, string text)
    {
        var random = new Random(1);
        for (int copy = 0; copy < 3000; copy++)
        {
            string damaged = text;
            for (int slips = random.Next(1, 4); slips > 0; slips--)
            {
                int at = random.Next(damaged.Length);
                damaged = damaged[..at] + Slips[random.Next(Slips.Length)] + damaged[Math.Min(at + random.Next(4), damaged.Length)..];
            }

            Exception? thrown = Record.Exception(() => read(damaged));
            Assert.True(thrown is null or InputException, $"{thrown}\n{damaged}");
        }
    }
}
