namespace HumpControl.Audit.Design;

/// <summary>Whether bad, good and bad runners in a row keep apart in winter, and up to what humping speed.</summary>
internal sealed class SeparationCheck
{
    // The humping speeds that a yard file may give.
    private const int SlowestCmps = 10;
    private const int FastestCmps = 500;

    private readonly Yard yard;
    private readonly (Route Route, RunnerSequence RunnerSequence, Passage[] Passages)[] ways;

    public SeparationCheck(Yard yard, Runners runners, Weather winter)
    {
        this.yard = yard;
        ways =
        [
            .. from route in yard.Routes
               where route.Turnouts.Length > 0
               let sequence = new RunnerSequence(yard, route, runners, winter)
               select (route, sequence, sequence.Best(yard.HumpingSpeedMps)),
        ];
        Tightest =
        [
            .. ways.SelectMany(way => way.Passages).GroupBy(passage => passage.Zone.Device)
                .Select(passages => passages.MinBy(passage => passage.SpareS)!).OrderBy(passage => passage.Zone.FromM),
        ];
    }

    /// <summary>For each switch and shared retarder, from the top, the worst of the routes through it.</summary>
    public ImmutableArray<Passage> Tightest { get; }

    public IEnumerable<Finding> Judge() => ways.Length == 0 ? [] : Tightest.Select(Judge).Append(HighestSpeed());

    private static string Name(Zone zone) =>
        $"{(zone.Device is Retarder ? "retarder" : "switch")} {zone.Device.Id} at {zone.FromM:0.#} m";

    private static Finding Judge(Passage passage) => Finding.AtLeast(
        Check.Separation, Math.Min(passage.BadThenGoodS, passage.GoodThenBadS), passage.Zone.NeededS, "s", Name(passage.Zone),
        passage.IsBlocked
            ? "A runner stops before it is clear, so there is no interval."
            : $"Bad then good {passage.BadThenGoodS:F2} s, good then bad {passage.GoodThenBadS:F2} s.");

    private Finding HighestSpeed()
    {
        // The tightest route goes first, so that the others seldom need more than one try.
        (int highestCmps, int track) = (FastestCmps, ways[0].Route.Track);
        foreach (var (route, sequence, passages) in ways.OrderBy(way => way.Passages.Min(each => each.SpareS)))
        {
            if (highestCmps >= SlowestCmps && !sequence.Clears(highestCmps / 100.0))
            {
                int usualCmps = (int)Math.Round(100 * yard.HumpingSpeedMps);
                (int holds, int fails) = passages.All(passage => passage.SpareS >= 0) && usualCmps < highestCmps
                    ? (usualCmps, highestCmps)
                    : (SlowestCmps - 1, Math.Min(usualCmps, highestCmps));
                (highestCmps, track) = (Bisection.Last(holds, fails, cmps => sequence.Clears(cmps / 100.0)), route.Track);
            }
        }

        bool isFound = highestCmps >= SlowestCmps;
        Finding finding = Finding.AtLeast(
            Check.HumpingSpeed, isFound ? highestCmps / 100.0 : 0, yard.HumpingSpeedMps, "m/s", $"the way to track {track}",
            isFound
                ? "The highest speed at which the three runners clear every switch and retarder, against the yard's usual speed."
                : "The three runners do not clear every switch and retarder at any speed.");
        return finding with { OrMore = highestCmps == FastestCmps };
    }
}
