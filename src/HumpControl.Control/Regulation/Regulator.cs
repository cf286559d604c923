using HumpControl.Control.Ceilings;
using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;

namespace HumpControl.Control.Regulation;

/// <summary>Sets each retarder for the foremost cut in it, and no higher than any wagon in it or about to enter allows.</summary>
internal sealed class Regulator(Yard yard, Bounds bounds, Traffic traffic, Experience experience)
{
    /// <summary>Two cuts this close may have joined, and no simulation has answered for the pair.</summary>
    private const double TouchingM = 1.5;

    private readonly PositionRegulator positions = new(bounds, experience);
    private readonly bool[] isClaimed = new bool[yard.Retarders.Length];
    private readonly int[] ceilings = new int[yard.Retarders.Length];

    public void Choose(double durationS, FieldOutputs commands)
    {
        Array.Clear(isClaimed);
        Array.Clear(commands.Steps);
        Array.Fill(ceilings, int.MaxValue);
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.IsOnHump && !cut.Progress.IsStalled)
            {
                WorkDone.Book(cut, durationS);
            }

            for (int position = 0; cut.IsOnHump && position <= cut.LastPosition; position++)
            {
                double doubtM = Math.Min(3 * cut.Filter.PlaceSdM, 15);
                if (cut.FrontM < cut.ExitM(position) + Shadow.MarginM + doubtM && cut.FrontM > cut.EntryM(position) - 4 * cut.SpeedMps - Shadow.MarginM - doubtM)
                {
                    Serve(cut, position, doubtM, durationS, commands);
                }
            }
        }

        for (int index = 0; index < ceilings.Length; index++)
        {
            if (commands.Steps[index] > 0)
            {
                Retarder retarder = yard.Retarders[index];
                RetarderModel model = experience.Of(retarder);
                int rested = !model.LastRose && model.SinceCommandS < PositionRegulator.DwellS ? model.CommandedStep : retarder.Type.TopStep;
                commands.Steps[index] = Math.Min(Math.Min(commands.Steps[index], ceilings[index]), rested);
            }
        }
    }

    /// <summary>The static rule with the force halved, for a wagon that no simulation has answered for.</summary>
    private int FallbackStep(RetarderType type, in Wagon wagon) => type.StaticStep(wagon.WheelLoadN, 2 * yard.Limits.WheelOnShoe);

    private void Serve(Cut cut, int position, double doubtM, double durationS, FieldOutputs commands)
    {
        BrakingPosition here = cut.Route.Positions[position];
        bool isRegulated = cut.Plan.Rounds > 0 && !cut.Progress.IsStalled && cut.Progress.OverdueS == 0 && cut.FrontM < cut.ExitM(position)
            && (cut.Braking[position].HasBegun || cut.FrontM > cut.EntryM(position) - cut.SpeedMps * PositionRegulator.LeadS(experience.Of(here.Retarders[0])));
        if (isRegulated)
        {
            positions.Regulate(cut, position, durationS, commands);
        }

        foreach (Retarder retarder in here.Retarders)
        {
            RetarderModel model = experience.Of(retarder);
            double toEntryM = retarder.FromM + cut.Consist.FirstAxleM - cut.FrontM, toExitM = retarder.ToM + cut.Consist.LastAxleM - cut.FrontM;

            // The next cut may have the shoes as soon as their dead time would outlast this one.
            if (!isClaimed[retarder.Index] && toExitM > cut.SpeedMps * model.ReleaseS / 4 && toEntryM < cut.SpeedMps * PositionRegulator.LeadS(model) + (model.CommandedStep > 0 ? 3 : 0.5))
            {
                isClaimed[retarder.Index] = true;
                bool isWorthRaising = !cut.Braking[position].IsEnding && toExitM > cut.SpeedMps * PositionRegulator.LeadS(model);
                commands.Steps[retarder.Index] = isRegulated ? Math.Min(cut.Braking[position].Step, isWorthRaising ? int.MaxValue : model.CommandedStep) : 0;
            }

            // A step is not raised if the ceiling is about to bring it down again.
            if (commands.Steps[retarder.Index] > 0)
            {
                int soon = commands.Steps[retarder.Index] > model.CommandedStep
                    ? Math.Max(model.CommandedStep, CeilingOver(cut, position, retarder, doubtM, PositionRegulator.DwellS))
                    : int.MaxValue;
                ceilings[retarder.Index] = Math.Min(ceilings[retarder.Index], soon);
            }

            ceilings[retarder.Index] = Math.Min(ceilings[retarder.Index], CeilingOver(cut, position, retarder, doubtM, 0));
        }
    }

    /// <summary>The cut's ceiling in a retarder from now until some time ahead.</summary>
    private int CeilingOver(Cut cut, int position, Retarder retarder, double doubtM, double aheadS)
    {
        Consist consist = cut.Consist;
        double leadS = aheadS + Shadow.LeadS(retarder.Type) + Math.Max(0, experience.Of(retarder).ReleaseS - retarder.Type.ReleaseS * Priors.LongestLagFactor);

        // Braking only slows a cut, but the fall may speed it up.
        double leadM = (cut.SpeedMps + 0.3) * leadS, marginM = Shadow.MarginM + doubtM;
        double fromM = cut.FrontM - retarder.ToM - marginM, toM = cut.FrontM - retarder.FromM + leadM + marginM;
        int step = int.MaxValue;
        bool? isAnswered = null;
        for (int wagon = 0; wagon < consist.Count; wagon++)
        {
            if (consist.HasAxleBetween(wagon, fromM, toM))
            {
                isAnswered ??= cut.Ceilings.AreValid && !TouchesAnother(cut);
                bool isWeighed = wagon < cut.Mass.Wagons;
                WagonType type = consist[wagon].Type;
                step = Math.Min(step, cut.Ceilings[position].WagonSteps[wagon]);
                if (!isWeighed || isAnswered == false)
                {
                    step = Math.Min(step, FallbackStep(retarder.Type, isWeighed ? consist.Lightest(wagon) : new Wagon(type, type.TareKg)));
                }
            }
        }

        return step;
    }

    private bool TouchesAnother(Cut cut)
    {
        foreach (Cut other in traffic.Moving)
        {
            if (other != cut && other.Stage is Stage.Rolling or Stage.InBowl
                && other.RearM < cut.FrontM + TouchingM && cut.RearM < other.FrontM + TouchingM
                && Math.Max(cut.RearM, other.RearM) < (cut.Route.DividingSwitch(other.Route)?.LockedToM ?? double.MaxValue))
            {
                return true;
            }
        }

        return false;
    }
}
