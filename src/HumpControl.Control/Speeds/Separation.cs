using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;

namespace HumpControl.Control.Speeds;

/// <summary>The front of the cut ahead must be at one place some time before the front of the cut behind is at another.</summary>
internal readonly record struct Gate(double AheadM, double BehindM, double MarginS);

/// <summary>What keeps two cuts apart on the line they share: their dividing switch, each retarder, and plain distance.</summary>
internal sealed class Separation(BufferSizes sizes)
{
    /// <summary>A gate is kept by this many standard deviations of the two timetables.</summary>
    public const float Sds = 2.5f;

    /// <summary>Plans and speed advice keep this much more in hand, for what a cut may still turn out to need.</summary>
    public const double ComfortS = 0.7;

    /// <summary>A switch must have begun its throw before the next axle enters its zone.</summary>
    private const double SwitchMarginS = 0.3;
    private const double SpacingM = 3;

    private readonly Gate[] gates = new Gate[sizes.Sections + sizes.Retarders + 1];
    private int count;

    /// <summary>When a cut's front is expected at a place ahead of it.</summary>
    public static Passing When(Cut cut, double frontM, double nowS)
    {
        if (cut.IsInBowl || cut.IsLost)
        {
            double toGoS = (frontM - cut.FrontM) / Math.Max(cut.SpeedMps, 0.1);
            return new Passing(nowS + toGoS, 0.05 * toGoS);
        }

        return cut.Plan.At(frontM);
    }

    public static bool HasTimetable(Cut cut) => cut.IsInBowl || (cut.IsOnHump && cut.Plan.Rounds > 0);

    /// <summary>The gates that are still to come. The span is good until the next call.</summary>
    public ReadOnlySpan<Gate> Between(Cut ahead, Cut behind)
    {
        count = 0;
        RailSwitch? dividing = ahead.Route.DividingSwitch(behind.Route);
        double sharedToM = dividing?.LockedFromM ?? double.PositiveInfinity;
        if (ahead.RearM > (dividing?.FoulingM ?? double.PositiveInfinity))
        {
            return [];
        }

        foreach (Retarder retarder in ahead.Route.Retarders)
        {
            if (retarder.FromM < sharedToM)
            {
                AddZone(ahead, behind, retarder.FromM, retarder.ToM, retarder.Type.ReleaseS / 2);
            }
        }

        foreach ((RailSwitch shared, _) in ahead.Route.Turnouts)
        {
            if (shared.LockedFromM < sharedToM)
            {
                AddSpacing(ahead, behind, shared.LockedFromM);
            }
        }

        if (dividing is not null)
        {
            AddZone(ahead, behind, dividing.LockedFromM, dividing.LockedToM, SwitchMarginS);
            Add(ahead, behind, new Gate(dividing.FoulingM + ahead.Consist.LengthM, dividing.FoulingM, 0));
        }
        else
        {
            // A long cut is still fast when its front is far into the track.
            int last = behind.LastPosition;
            double slowedM = 0.4 * behind.EntryM(last) + 0.6 * behind.ExitM(last);
            AddSpacing(ahead, behind, Math.Min(slowedM, ahead.Arrival.EndM - ahead.Consist.LengthM - 3 * SpacingM));
        }

        return gates.AsSpan(0, count);
    }

    private void AddZone(Cut ahead, Cut behind, double fromM, double toM, double marginS) =>
        Add(ahead, behind, new Gate(toM + ahead.Consist.LastAxleM, fromM + behind.Consist.FirstAxleM, marginS));

    private void AddSpacing(Cut ahead, Cut behind, double atM) =>
        Add(ahead, behind, new Gate(atM + SpacingM + ahead.Consist.LengthM, atM, 0));

    private void Add(Cut ahead, Cut behind, in Gate gate)
    {
        if (ahead.FrontM < gate.AheadM && behind.FrontM < gate.BehindM)
        {
            gates[count++] = gate;
        }
    }
}
