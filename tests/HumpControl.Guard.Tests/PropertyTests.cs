using System.Text.RegularExpressions;
using CsCheck;
using HumpControl.Control;
using HumpControl.Control.Tick;

namespace HumpControl.Guarding.Tests;

public class PropertyTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void No_step_is_above_the_static_limit_of_an_axle_that_is_truly_within_reach(bool isSwitchStuck)
    {
        const double ReachFromM = 60 - 8 * (1.15 * 0.7 + 0.5);
        int toldApart = 0;
        for (uint seed = 1; seed <= 10; seed++)
        {
            var bench = new Bench();
            var hump = new TrueHump(bench, new PCG(1, seed), isSwitchStuck);
            while (!hump.IsClear)
            {
                hump.Advance();
                Assert.InRange(bench.Left, 1, hump.StaticStep(1, ReachFromM, 72.5, 1.2));
                Assert.InRange(bench.Right, 1, hump.StaticStep(2, ReachFromM, 72.5, 1.2));
                Assert.InRange(bench.Fallback, 1, hump.StaticStep(null, double.MinValue, 72.5, 2.4));
                Assert.True(isSwitchStuck || bench.Guard.AssumesEmpty == bench.Field.AgeMs > 0, $"Seed {seed} lost count.");
                toldApart += bench.Left > hump.StaticStep(null, 4, 72.5, 1.2) ? 1 : 0;
            }
        }

        // A guard that always took the lightest axle would pass all the above.
        Assert.True(toldApart > 100, $"Only {toldApart} scans had a step above that of the lightest axle on the hump.");
    }

    [Fact]
    public void Wild_inputs_neither_throw_nor_allocate()
    {
        TinyYard[] plans =
        [
            new(), new() { ScaleM = null }, new() { ScaleM = 2 }, new() { HasSwitch = false },
            new() { BranchCountersM = [57] }, new() { CrestCountersM = [4], BranchCountersM = [] },
        ];
        foreach ((int index, TinyYard plan) in plans.Index())
        {
            // The first run loads the types that the second needs.
            RunWild(plan, (uint)index);
            Assert.Equal(0, RunWild(plan, (uint)index));
        }
    }

    [Fact]
    public void Guard_uses_nothing_of_the_controller_but_the_ticks_inputs_and_outputs()
    {
        string control = Repository.PathOf("src/HumpControl.Control");
        string source = string.Concat(Directory.GetFiles(Path.Combine(control, "Guarding")).Select(File.ReadAllText));
        string code = Regex.Replace(source, "//.*", "");

        // From inside HumpControl.Control, its types and namespaces can be named without a using.
        string[] neighbours = [.. typeof(Controller).Assembly.GetTypes()
            .Where(type => !type.IsNested && type.FullName.StartsWith("HumpControl.Control.", StringComparison.Ordinal))
            .Select(type => type.FullName.Split('.')[2]).Distinct()];
        Assert.Contains("Tracking", neighbours);
        Assert.Equal(["Guarding", "Tick"], neighbours.Where(name => Regex.IsMatch(code, $@"\b{name}\b")).Order());
    }

    /// <summary>Returns the bytes that the guard allocated.</summary>
    private static long RunWild(TinyYard plan, uint seed)
    {
        var random = new PCG(2, seed);
        var bench = new Bench(plan, new ControlSettings { TrustListMasses = seed % 2 == 1 });
        T Rarely<T>(T usual, params T[] wild) => random.Next(12) == 0 ? wild[random.Next((uint)wild.Length)] : usual;
        int Jump() => Rarely((int)random.Next(2), -1, -1, 3, 100, -70, int.MaxValue, int.MinValue);

        (FieldInputs field, long bytes) = (bench.Field, 0);
        for (int scan = 0; scan < 1000; scan++)
        {
            foreach (ref CounterReading reading in field.Counters.AsSpan())
            {
                reading = new CounterReading(reading.Count + Rarely(0, Jump()), Rarely(field.ClockMs, 0, long.MaxValue, long.MinValue));
            }

            ListedWagon Wagon() => bench.Wagon(Rarely(92, 22), Rarely(1, bench.Yard.Routes.Length), Rarely(Handling.Normal, Handling.NoHump));
            field.Train = Rarely(null, new Train(scan, new HumpList("wild", [Wagon(), Wagon()])));
            field.Scale = new ScaleReading(field.Scale.Count + Rarely(0, Jump()), Rarely(23e3, 0, -1, double.NaN, 1e308), Rarely(false, true));
            (field.Order, field.AgeMs) = (Rarely(Order.None, Enum.GetValues<Order>()), Rarely(0, -5, 250, 900, int.MaxValue));
            Array.Fill(field.Switches, (SwitchReading)random.Next(4));
            int waitMs = Rarely(field.Order == Order.None ? 20 : 40_000, 0, -1000, int.MaxValue);

            long before = GC.GetAllocatedBytesForCurrentThread();
            bench.Wait(waitMs);
            bytes += GC.GetAllocatedBytesForCurrentThread() - before;
            Assert.InRange(bench.Left, Bench.UnknownStep, Bench.HeavyStep);
        }

        return bytes;
    }
}
