using HumpControl.Office.Trains;
using HumpControl.Physics.Rolling;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.World;

/// <summary>The wagons that the plan uncouples together, and all that has happened to them so far.</summary>
internal sealed class Cut
{
    private readonly TrueSite site;

    /// <param name="unlisted">Wagons at its rear that no list has.</param>
    public Cut(TrueSite site, TrueTrain train, PlannedCut planned, params TrueWagon[] unlisted)
    {
        (this.site, Planned) = (site, planned);
        ListedWagon[] listed = [.. train.List.Wagons.Skip(planned.FirstWagon - 1).Take(planned.Wagons)];
        Intended = train.List.Wagons[planned.FirstWagon - 1].Route;
        Truth = [.. train.Wagons.Skip(planned.FirstWagon - 1).Take(planned.Wagons), .. unlisted];
        Handling = listed.Max(wagon => wagon.Handling);
        Numbers = [.. listed.Select(wagon => wagon.Number)];
        Extremes = [.. Truth.Select(_ => new Extremes())];
        (double[] plan, Friction) = site.DrawCut(train.Number, planned.FirstWagon);
        Wagons = [.. Truth.Select(wagon => new RollingWagon(wagon.Wagon, Intended)
        {
            ResistanceNPerKn = wagon.ResistanceNPerKn,
            ResistanceNPerKnPerMps = site.Line?.ResistanceNPerKnPerMps ?? 0,
            PlanFactors = plan,
            FrictionAtSpeed = site.FrictionAtSpeed,
            FrictionFactors = [.. Friction.Select(factor => factor * wagon.Grip)],
        })];
        LengthM = Truth.Sum(wagon => wagon.Wagon.LengthM);
        Route = Intended;
    }

    public PlannedCut Planned { get; }

    public string[] Numbers { get; }

    public bool IsOiled { get; private set; }

    public Route Intended { get; set; }

    /// <summary>The strictest of its wagons'.</summary>
    public Handling Handling { get; }

    /// <summary>It must couple gently, for its own sake or for that of the cut before it in its track.</summary>
    public bool CouplesCarefully { get; set; }

    /// <summary>By wagon, as of the last <see cref="NoteExtremes"/>.</summary>
    public Extremes[] Extremes { get; }

    public Route Route
    {
        get;
        set
        {
            field = value;
            for (int index = 0; index < Wagons.Length; index++)
            {
                (Wagons[index].Route, Wagons[index].Departures) = (value, site.Line?.Along(value));
                Wagons[index].BowlShiftNPerKn =
                    Truth[index].BowlShiftNPerKn + site.TrackShiftNPerKn[value.Index] + (site.Line?.BowlNPerKn ?? 0);
            }
        }
    }

    public TrueWagon[] Truth { get; }

    public RollingWagon[] Wagons { get; }

    /// <summary>By retarder index, with the wear and without greasy wheels.</summary>
    public double[] Friction { get; }

    public double LengthM { get; }

    public List<Passage> Passages { get; } = [];

    /// <summary>
    /// From when no stop could have held it short of the crest; null until then, and if the driver was already shown stop.
    /// </summary>
    public long? CommittedAtMs { get; set; }

    /// <summary>What the policy had decided for it by then.</summary>
    public CutRecord? RecordAtCrest { get; set; }

    public long LeftAtMs { get; set; }

    public double LeftAtMps { get; set; }

    public double? FreeLengthM { get; set; }

    public Coupling? Coupling { get; set; }

    public double? GapM { get; set; }

    public double? CaughtUpAtM { get; set; }

    public int MostStepChanges { get; set; }

    public Incidents Incidents { get; set; }

    /// <param name="wagon">From 1 in the train's list.</param>
    public bool Holds(int wagon) => wagon >= Planned.FirstWagon && wagon < Planned.FirstWagon + Planned.Wagons;

    /// <param name="grip">The share of the shoes' friction that its wheels keep.</param>
    public void Oil(double grip)
    {
        (IsOiled, Incidents) = (true, Incidents | Incidents.Oil);
        foreach (double[] factors in Wagons.Select(wagon => wagon.FrictionFactors!).Append(Friction))
        {
            for (int retarder = 0; retarder < factors.Length; retarder++)
            {
                factors[retarder] *= grip;
            }
        }
    }

    /// <param name="frictionLeft">The share that the oil on them leaves.</param>
    public void MeetShoes(RollingWagon wagon, Retarder retarder, double frictionLeft)
    {
        if (frictionLeft < 1 && !IsOiled)
        {
            ref double factor = ref wagon.FrictionFactors![retarder.Index];
            (factor, Incidents) = (Math.Min(factor, Friction[retarder.Index] * frictionLeft), Incidents | Incidents.Oil);
        }
    }

    public void NoteExtremes()
    {
        for (int index = 0; index < Wagons.Length; index++)
        {
            Extremes[index].TakeFrom(Wagons[index]);
        }
    }
}
