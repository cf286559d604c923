using HumpControl.Control.Faults;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.Faults;

/// <param name="Faults">How many to inject.</param>
public sealed record CampaignSettings(int Faults)
{
    public const int MostAtOnce = 3;

    /// <summary>Ids of the fault table's rows to draw from.</summary>
    public ImmutableArray<string> Rows { get; init; } = [.. FaultTable.Rows.Select(row => row.Id)];

    /// <summary>How many may be at work together.</summary>
    public int AtOnce { get; init; } = 1;
}

/// <summary>
/// Draws a campaign's faults. Rows are dealt like cards, each once before any comes again, and so are the kinds within a
/// row. A kind that the traffic gives no chance for stays due while others go first.
/// </summary>
internal sealed class Campaign
{
    private const int LookEveryMs = 1000;
    private const int MostDue = 8;
    private const int MostBarrenTrains = 20;

    /// <summary>A no-hump wagon comes early, to leave the rest of its train to other faults.</summary>
    private const int LastNoHumpWagon = 8;

    private readonly FaultContext context;
    private readonly SeededRandom random;
    private readonly FaultTargets targets;
    private readonly Deck<Deck<FaultKind>> rows;
    private readonly List<FaultKind> due = [];
    private int undealt;
    private int barrenTrains;
    private long lookedAtMs;

    /// <exception cref="RigException">The yard has nothing for the chosen rows to strike.</exception>
    public Campaign(FaultContext context, CampaignSettings settings)
    {
        (this.context, undealt, random) = (context, settings.Faults, new SeededRandom(context.Site.Seed, Purpose.Faults));
        (targets, AtOnce) = (new FaultTargets(context, random), settings.AtOnce);
        Deck<FaultKind>[] possible = [.. FaultKind.All.Where(kind => settings.Rows.Contains(kind.Row) && targets.Exist(kind))
            .GroupBy(kind => kind.Row).Select(row => new Deck<FaultKind>([.. row], random))];
        rows = possible.Length > 0
            ? new(possible, random)
            : throw new RigException("The yard has no device for any of these faults.");
    }

    public bool IsOver => undealt == 0 && due.Count == 0;

    public int AtOnce { get; }

    /// <summary>Returns the fault that must be in the train's list, if one is due.</summary>
    /// <exception cref="RigException">Many trains in a row have given no chance to inject what is due.</exception>
    public Injection? BeginTrain(TrueTrain train)
    {
        if (++barrenTrains > MostBarrenTrains)
        {
            string kinds = string.Join(", ", due.Select(kind => kind.Name).Distinct());
            throw new RigException($"{MostBarrenTrains} trains in a row gave no chance to inject {kinds}.");
        }

        return due.Contains(FaultKind.NoHump)
            ? new Injection(FaultKind.NoHump, 1 + random.Below(Math.Min(LastNoHumpWagon, train.Wagons.Length)))
            : null;
    }

    /// <summary>Null if nothing can be injected just now.</summary>
    /// <param name="atWork">
    /// Those that wait or have not passed. No second fault is of the same row, or in the same device.
    /// </param>
    public Injection? Next(Injection[] atWork)
    {
        if (context.Hump.ClockMs - lookedAtMs < LookEveryMs || !targets.HasTraffic)
        {
            return null;
        }

        lookedAtMs = context.Hump.ClockMs;
        Injection? Aim(FaultKind kind) =>
            !Array.Exists(atWork, other => other.Kind.Row == kind.Row || (other.Kind.HaltsService && kind.HaltsService))
            && targets.Aim(kind) is { } injection
            && !Array.Exists(atWork, other => other.Device is not null && other.Device == injection.Device) ? injection : null;

        Injection? aimed = due.Select(Aim).FirstOrDefault(injection => injection is not null);
        if (aimed is null && undealt > 0 && due.Count < MostDue)
        {
            undealt--;
            due.Add(rows.Deal().Deal());
            return Aim(due[^1]);
        }

        return aimed;
    }

    public void TookHold(FaultKind kind)
    {
        due.Remove(kind);
        barrenTrains = 0;
    }

    private sealed class Deck<T>(T[] cards, SeededRandom random)
        where T : class
    {
        private readonly List<T> left = [];

        public T Deal()
        {
            left.AddRange(left.Count == 0 ? cards : []);
            T card = random.Pick(left)!;
            left.Remove(card);
            return card;
        }
    }
}
