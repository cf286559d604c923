using CsCheck;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;

namespace HumpControl.Guarding.Tests;

/// <summary>A random train on the tiny yard, with every axle's true place and load. It works a bench's inputs.</summary>
internal sealed class TrueHump
{
    private const int StepMs = 100;
    private const double FastestMps = 8;
    private static readonly double[] AxleLoadsT = [5.25, 5.5, 6, 12, 23, 23];

    private readonly Bench bench;
    private readonly PCG random;
    private readonly bool isSwitchStuck;
    private readonly List<Cut> cuts = [];

    public TrueHump(Bench bench, PCG random, bool isSwitchStuck)
    {
        (this.bench, this.random, this.isSwitchStuck) = (bench, random, isSwitchStuck);
        List<ListedWagon> list = [];
        for (double frontM = 0; cuts.Count < 6; frontM -= cuts[^1].LengthM)
        {
            var cut = new Cut { FrontM = frontM, Track = 1 + (int)random.Next(2) };
            for (uint wagons = 1 + random.Next(3); wagons > 0; wagons--)
            {
                WagonType type = Pick([.. WagonType.Standard]);
                double axleT = Pick(AxleLoadsT), listedAxleT = random.Next(4) == 0 ? Pick(AxleLoadsT) : axleT;
                list.Add(new ListedWagon("1", new Wagon(type, 1000 * listedAxleT * type.Geometry.Axles), bench.Yard.RouteTo(cut.Track)));
                cut.Axles.AddRange(type.Geometry.AxleOffsetsM.Select(offsetM => (cut.LengthM + offsetM, axleT)));
                cut.LengthM += type.Geometry.LengthM;
            }

            cut.Track = isSwitchStuck ? 1 : cut.Track;
            cuts.Add(cut);
        }

        bench.List([.. list]).Give(Order.Start);
    }

    public bool IsClear => cuts.TrueForAll(cut => cut.RearM > 90);

    /// <summary>The highest step whose coefficient, 3.70 at step 1 for 5.5 t, keeps to a limit for the axles in a stretch.</summary>
    public int StaticStep(int? track, double fromM, double toM, double limit) =>
        (int)cuts.Where(cut => track is null || cut.Track == track)
            .SelectMany(cut => cut.Axles.Where(axle => cut.FrontM - axle.OffsetM >= fromM && cut.FrontM - axle.OffsetM < toM))
            .Select(axle => 3.70 * axle.LoadT / 5.5 / limit).Append(4).Min();

    /// <summary>Cuts roll at any speed up to the highest, and may stand; none runs into another or enters the switch too soon.</summary>
    public void Advance()
    {
        Cut atSwitch = cuts.Find(cut => cut.RearM < 44);
        bench.Field.Switches[0] = isSwitchStuck || atSwitch?.Track == 1 ? SwitchReading.Left : SwitchReading.Right;
        foreach ((int index, Cut cut) in cuts.Index())
        {
            cut.SpeedMps = random.Next(10) == 0 ? Pick([0, 2, 5, FastestMps, FastestMps]) : cut.SpeedMps;
            double limitM = cuts.Take(index).Where(ahead => ahead.Track == cut.Track || ahead.RearM < 44)
                .Select(ahead => ahead.Track == cut.Track ? ahead.RearM : Math.Min(ahead.RearM, 32)).Append(double.MaxValue).Min();
            Move(cut, Math.Max(cut.FrontM, Math.Min(limitM, cut.FrontM + cut.SpeedMps * StepMs / 1000)));
        }

        bool isLinkDown = bench.Field.AgeMs > 0 ? random.Next(8) > 0 : random.Next(200) == 0;
        bench.Field.AgeMs = isLinkDown ? 300 : 0;
        bench.Wait(StepMs);
    }

    private void Move(Cut cut, double toM)
    {
        foreach ((double offsetM, double loadT) in cut.Axles)
        {
            bool Passes(double atM) => cut.FrontM < atM + offsetM && toM >= atM + offsetM;
            foreach (AxleCounter counter in bench.Yard.RouteTo(cut.Track).Counters)
            {
                if (Passes(counter.AtM))
                {
                    double share = (counter.AtM + offsetM - cut.FrontM) / (toM - cut.FrontM);
                    bench.Add(counter.Id, 1, bench.Field.ClockMs + (long)(share * StepMs));
                }
            }

            if (Passes(bench.Yard.Scale.AtM))
            {
                bench.Load(4 * loadT);
            }
        }

        cut.FrontM = toM;
    }

    private T Pick<T>(T[] choices) => choices[random.Next((uint)choices.Length)];

    private sealed class Cut
    {
        public List<(double OffsetM, double LoadT)> Axles { get; } = [];

        public int Track { get; set; }

        public double FrontM { get; set; }

        public double LengthM { get; set; }

        public double SpeedMps { get; set; }

        public double RearM => FrontM - LengthM;
    }
}
