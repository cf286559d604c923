namespace HumpControl.Rig.Classic;

/// <summary>Which weight class picks a cut's step.</summary>
public enum StepRule
{
    MeanAxleLoad,
    LightestWagon,
}

/// <summary>The baseline: a conventional retarder controller, which knows nothing of coupler forces.</summary>
public sealed class ClassicPolicy(Yard yard, StepRule rule) : IPolicy
{
    /// <summary>A cut gets its target this long before it reaches a position.</summary>
    private const double AimAheadS = 3;

    private const double SurveyEveryM = 2;
    private const double CloseEarlyS = 0.3;

    private readonly ClassicTracker tracker = new(yard);
    private readonly CutQueue<ClassicCut> queue = new(yard, (train, number, wagons) => new(yard, train, number, wagons.AsSpan()));
    private readonly ClassicBowl bowl = new(yard);
    private readonly ClassicBraking braking = new(yard, rule);
    private readonly bool[] retarderTaken = new bool[yard.Retarders.Length];

    public void Tick(FieldInputs field, FieldOutputs commands)
    {
        commands.BeginTick();
        queue.TakeListAndOrder(field, commands, tracker, braking.SafeStep);
        tracker.Advance(field);
        bowl.Read(field, tracker.Rolling);
        Array.Clear(commands.Steps);
        Array.Clear(retarderTaken);
        for (int index = 0; index < tracker.Rolling.Count; index++)
        {
            ClassicCut cut = tracker.Rolling[index];
            Regulate(cut, field, commands);
            if (cut.IsThrough)
            {
                bowl.Book(cut);
                tracker.Rolling.RemoveAt(index--);
            }
        }

        commands.Stop |= tracker.SeesStall
            || (queue.NextToCheck(tracker) is { } next && bowl.FreeLengthM(next, tracker.Rolling) < next.LengthM);
        commands.AdvisedSpeedMps = commands.Stop ? 0 : yard.HumpingSpeedMps;
        commands.AcceptsTrain = queue.IsEmpty;
    }

    private void Regulate(ClassicCut cut, FieldInputs field, FieldOutputs commands)
    {
        BrakingPosition position = cut.Route.Positions[cut.Position];
        if (cut.LastAxleM > position.ToM && cut.Position < cut.Route.Positions.Length - 1)
        {
            position = cut.Route.Positions[++cut.Position];
            (cut.TargetMps, cut.IsBraking) = (double.NaN, false);
        }

        if (double.IsNaN(cut.TargetMps) && cut.FirstAxleM + cut.SpeedMps * AimAheadS > position.FromM)
        {
            cut.TargetMps = braking.TargetMps(cut, bowl.FreeLengthM(cut, tracker.Rolling), field.Weather);
            cut.SurveyedAtM = double.NegativeInfinity;
            commands.Budget = new BudgetUse(cut.Train, cut.Number, position.Number);
            commands.Report(new ControlEvent(EventKind.Target, cut.Train, cut.Number)
            {
                Position = position.Number,
                Value = cut.TargetMps,
            });
        }

        Survey(cut, position, field);
        if (!double.IsNaN(cut.TargetMps))
        {
            cut.IsBraking = braking.MustBrake(cut, position);
            SetSteps(cut, position, commands);
        }
    }

    private static void Survey(ClassicCut cut, BrakingPosition position, FieldInputs field)
    {
        if (Math.Abs(cut.FrontM - cut.SurveyedAtM) >= SurveyEveryM)
        {
            cut.SurveyedAtM = cut.FrontM;
            cut.FreeAccelerationMps2 = cut.AccelerationMps2(cut.FrontM, cut.SpeedMps, field.Weather);
            double exitM = ClassicBraking.ExitFrontM(cut, position);
            cut.GainToExit = double.IsNaN(cut.TargetMps)
                ? 0
                : cut.SquaredSpeedAt(exitM, cut.FrontM, cut.SpeedMps, field.Weather) - cut.SpeedMps * cut.SpeedMps;
        }
    }

    /// <summary>A retarder serves the foremost cut that is in it, or about to be.</summary>
    private void SetSteps(ClassicCut cut, BrakingPosition position, FieldOutputs commands)
    {
        foreach (Retarder retarder in position.Retarders)
        {
            double reachM = cut.FirstAxleM + cut.SpeedMps * (retarder.Type.ApplyS + CloseEarlyS);
            if (!retarderTaken[retarder.Index] && reachM > retarder.FromM && cut.LastAxleM < retarder.ToM)
            {
                retarderTaken[retarder.Index] = true;
                commands.Steps[retarder.Index] = cut.IsBraking ? braking.Step(cut, retarder) : 0;
            }
        }
    }
}
