using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Ceilings;

/// <summary>
/// Runs one ceiling search at a time within the tick's budget, and starts it again if the cut changes under it.
/// </summary>
internal sealed class CeilingScheduler(Yard yard, BufferSizes sizes, Calibration calibration)
{
    /// <summary>So that the wind's estimate can wander without a new search for every cut.</summary>
    private const double WindHeadroom = 1.05;
    private const double WindHeadroomMps = 1;
    private const double StrongerBy = 0.02, WeakerBy = 0.08;

    private readonly CeilingSearch search = new(yard, calibration, sizes.Positions, sizes.Wagons);
    private readonly WorstCase check = new(yard, calibration, sizes.Wagons);
    private Cut? searched;
    private int revision;

    public bool IsUnsafeUnbraked => search.IsUnsafeUnbraked;

    /// <summary>Searches again for the foremost cut whose ceilings are out of date. Returns whether there was one.</summary>
    public bool Review(ReadOnlySpan<Cut> cuts, FieldOutputs commands)
    {
        double gustMps = calibration.Wind.DesignGustMps;
        Cut? next = null;
        foreach (Cut cut in cuts)
        {
            if (cut.IsOnHump && cut.Progress.RetardersPassed < cut.Route.Retarders.Length)
            {
                Check(cut);
                bool hasWindDropped = cut.IsPushed && IsFarAbove(cut.Ceilings.Assumed.GustMps, WithHeadroom(gustMps));
                if (cut.Ceilings.AreValid && IsFarAbove(gustMps, cut.Ceilings.Assumed.GustMps))
                {
                    cut.Ceilings.Withdraw();
                }
                else if (!cut.Ceilings.WantSearch && (gustMps > cut.Ceilings.Assumed.GustMps || hasWindDropped
                    || (cut.FrontM > 0 && HaveRetardersChanged(cut))))
                {
                    cut.Ceilings.AskAgain();
                }

                bool isMoreUrgent = next is null || (next.Ceilings.AreValid && !cut.Ceilings.AreValid);
                next = cut.Ceilings.WantSearch && isMoreUrgent ? cut : next;
            }
        }

        if (next is not null && Search(next, commands))
        {
            next.Course.SurveyBraking(next, calibration);
            next.Ceilings.Report(next.Event(EventKind.Ceiling), next.Route, next.Consist.Count, commands);
        }

        return next is not null;
    }

    /// <summary>
    /// For a cut that waits: whether its ceilings are near enough to what they would be now. If not, it spends this tick's
    /// budget.
    /// </summary>
    public bool KeepUp(Cut cut, FieldOutputs commands)
    {
        (double gustMps, double assumedMps) = (calibration.Wind.DesignGustMps, cut.Ceilings.Assumed.GustMps);
        if (!cut.Ceilings.WantSearch &&
            (IsFarAbove(gustMps, assumedMps) || IsFarAbove(assumedMps, cut.IsHeld ? gustMps : WithHeadroom(gustMps))))
        {
            cut.Ceilings.AskAgain();
        }

        if (cut.Ceilings.WantSearch && Search(cut, commands))
        {
            cut.Course.Outdate();
            cut.Ceilings.Report(cut.Event(EventKind.Ceiling), cut.Route, cut.Consist.Count, commands);
        }

        return !cut.Ceilings.WantSearch;
    }

    /// <summary>Spends this tick's budget on a cut, and returns whether its ceilings are now found.</summary>
    public bool Search(Cut cut, FieldOutputs commands)
    {
        if (searched != cut || revision != cut.Ceilings.Revision)
        {
            (searched, revision) = (cut, cut.Ceilings.Revision);
            double blowFactor =
                cut.State == CutState.Waiting ? WorstConditions.PlanningBlowFactor : WorstConditions.UsualBlowFactor;
            WorstConditions conditions = ConditionsOn(cut.Route) with { BlowFactor = blowFactor };
            search.Begin(cut.Route, cut.Consist, conditions, cut.Ceilings.All[..cut.PositionsPassed]);
        }

        commands.Budget = new BudgetUse(cut.Train, cut.Number, cut.Route.Positions[search.Position].Number);
        if (!search.Continue())
        {
            return false;
        }

        cut.Ceilings.Accept(search.Found, search.WorstConditions);
        searched = null;
        return true;
    }

    /// <summary>Blows turn on masses and shoes, and hardly on a wagon's length, so the last trial's are used.</summary>
    private void Check(Cut cut)
    {
        if (cut.Ceilings is { AreValid: true, WantCheck: true })
        {
            WorstConditions conditions = cut.Ceilings.Assumed with { BlowFactor = WorstConditions.UsualBlowFactor };
            cut.Ceilings.WantCheck = cut.Ceilings.WantSearch;
            if (!check.Upholds(cut, conditions))
            {
                cut.Ceilings.Withdraw();
            }
        }
    }

    private static double WithHeadroom(double gustMps) => gustMps * WindHeadroom + WindHeadroomMps;

    private static bool IsFarAbove(double gustMps, double otherMps) => gustMps > WithHeadroom(WithHeadroom(otherMps));

    private WorstConditions ConditionsOn(Route route) =>
        new(WithHeadroom(calibration.Wind.DesignGustMps), calibration.Wind.Mean.TemperatureC, StrengthOn(route));

    /// <summary>Weaker ones are worth a search only before the cut rolls.</summary>
    private bool HaveRetardersChanged(Cut cut) =>
        StrengthOn(cut.Route) - cut.Ceilings.Assumed.Strength is var by && (by > StrongerBy || (cut.IsPushed && by < -WeakerBy));

    private double StrengthOn(Route route)
    {
        double sum = 0;
        foreach (Retarder retarder in route.Retarders)
        {
            sum += calibration.Of(retarder).Strongest(1);
        }

        return sum / route.Retarders.Length;
    }
}
