using HumpControl.Rig.World;

namespace HumpControl.Rig.Classic.Measured;

/// <summary>The peer: a good conventional controller, which measures each cut and keeps running corrections.</summary>
public sealed class MeasuredPolicy : IPolicy
{
    /// <summary>A cut is aimed from this long before it reaches a position.</summary>
    private const double AimAheadS = 2;

    private const double AimEveryM = 4;

    /// <summary>The radar sees a cut for at least this far past a position, which shows its exit speed.</summary>
    private const double SeenPastM = 2.5;

    private const double FollowedWithinM = 120;
    private const double GreasyBelowShare = 0.75;
    private const double LeastRoomM = 10;
    private const double WindMeanS = 120;

    private readonly Yard yard;
    private readonly CutQueue<MeasuredCut> queue;
    private readonly MeasuredRetarders retarders;
    private readonly MeasuredTracker tracker;
    private readonly TrackCorrections corrections;
    private readonly MeasuredBowl bowl;
    private readonly ExitSpeeds exitSpeeds;
    private readonly SpeedRegulator regulator;

    /// <summary>A cut is in the bowl for longer than a gust lasts, so it is aimed by the mean.</summary>
    private RunningMean windMps = new(0, 0, 1);

    private Weather weather;
    private double humpingMps;

    public MeasuredPolicy(Yard yard, ControlSettings settings)
    {
        var margin = new OverspeedMargin(settings.OverspeedRisk);
        this.yard = yard;
        queue = new CutQueue<MeasuredCut>(yard, (train, number, wagons) => new(yard, train, number, wagons.AsSpan()));
        retarders = new MeasuredRetarders(yard);
        tracker = new MeasuredTracker(yard, retarders);
        corrections = new TrackCorrections(yard);
        bowl = new MeasuredBowl(yard, corrections, margin);
        exitSpeeds = new ExitSpeeds(yard, retarders, margin);
        regulator = new SpeedRegulator(yard, retarders);
    }

    public void Tick(FieldInputs field, FieldOutputs commands)
    {
        commands.BeginTick();
        queue.TakeListAndOrder(field, commands, tracker, yard.EmptyFallbackStep);
        if (field.Order == Order.Start)
        {
            windMps = new RunningMean(field.Weather.WindMps, 10 / Scan.S, WindMeanS / Scan.S);
            humpingMps = new DesignRunners(yard, exitSpeeds).HumpingSpeedMps(field.Weather);
        }

        if (field.Order is Order.Start or Order.Resume)
        {
            bowl.ForgetRolling();
        }

        windMps.Add(field.Weather.WindMps);
        weather = field.Weather with { WindMps = windMps.Value };
        tracker.Advance(field);
        bowl.Read(field, weather, tracker.Rolling);
        regulator.BeginScan(commands.Steps);
        for (int index = 0; index < tracker.Rolling.Count; index++)
        {
            MeasuredCut cut = tracker.Rolling[index];
            Regulate(cut, commands);
            if (cut.IsThrough && cut.Position == cut.Route.Positions.Length && MeasuredTracker.HasLeftRadars(cut))
            {
                commands.Report(new ControlEvent(EventKind.Estimate, cut.Train, cut.Number)
                {
                    Quantity = Quantity.ResistanceNPerKn,
                    Value = WeightClass.All[cut.MeanClass].MeanResistanceNPerKn + cut.ExtraNPerKn,
                    Sd = cut.ExtraSdNPerKn,
                });
                bowl.Enter(cut, field.ClockMs, weather);
                tracker.Rolling.RemoveAt(index--);
            }
        }

        retarders.Follow(commands.Steps);
        commands.Stop |= tracker.SeesStall
            || (queue.NextToCheck(tracker) is { } next && bowl.FreeLengthM(next, tracker.Rolling) < next.LengthM + LeastRoomM);
        commands.AdvisedSpeedMps = commands.Stop ? 0 : humpingMps;
        commands.AcceptsTrain = queue.IsEmpty;
    }

    private static bool IsNear(MeasuredCut cut, int position) =>
        position < cut.Route.Positions.Length && cut.FirstAxleM + cut.SpeedMps * AimAheadS > cut.Route.Positions[position].FromM;

    private void Regulate(MeasuredCut cut, FieldOutputs commands)
    {
        if (!IsNear(cut, cut.Position))
        {
            return;
        }

        BrakingPosition position = cut.Route.Positions[cut.Position];
        double exitM = ClassicBraking.ExitFrontM(cut, position);
        bool hasLeft = cut.FrontM > exitM + SeenPastM;
        if (hasLeft)
        {
            retarders.Learn(cut, position, cut.SquaredSpeedAt(exitM, cut.FrontM, cut.SpeedMps, weather, cut.ExtraNPerKn));
        }

        // A long cut reaches the next position before it has left this one, and both then work to the later target.
        if (hasLeft || IsNear(cut, cut.Position + 1))
        {
            (cut.Position, cut.TargetMps, cut.Release) = (cut.Position + 1, double.NaN, null);
            cut.Step = hasLeft ? 0 : cut.Step;
            Regulate(cut, commands);
            return;
        }

        if (double.IsNaN(cut.TargetMps) || (cut.FrontM > cut.AimedAtM + AimEveryM && cut.FrontM < exitM - AimEveryM))
        {
            Aim(cut, position, commands);
        }

        if (cut.SurveyedAtM != cut.GainedFromM)
        {
            double squared = cut.SquaredSpeedAt(cut.FrontM, exitM, cut.TargetMps, weather, cut.ExtraNPerKn);
            (cut.GainToExit, cut.GainedFromM) = (cut.TargetMps * cut.TargetMps - squared, cut.SurveyedAtM);
        }

        regulator.Brake(cut, position, commands.Steps);
    }

    private TrackRoom RoomFor(MeasuredCut cut)
    {
        MeasuredCut[] later =
            [.. tracker.Rolling.Concat(tracker.Coming).Where(each => each.Route == cut.Route && each.Number > cut.Number)];
        double freeM = bowl.FreeLengthM(cut, tracker.Rolling);
        return new TrackRoom(
            freeM,
            later.Length > 0 ? freeM - cut.LengthM - later.Sum(each => each.LengthM) - LeastRoomM : double.PositiveInfinity,
            later is [var next, ..] && next.FrontM > Math.Max(0, cut.FrontM - cut.LengthM - FollowedWithinM));
    }

    private void Aim(MeasuredCut cut, BrakingPosition position, FieldOutputs commands)
    {
        double strength = position.Retarders.Average(retarders.Strength);
        if (double.IsNaN(cut.TargetMps))
        {
            cut.ExpectGrip(strength * cut.WheelGrip);
        }

        cut.WheelGrip = Math.Clamp(cut.GripShare / (GreasyBelowShare * strength), 0.5, 1);
        BowlForecast forecast = cut.Forecast = cut.FirstAxleM > cut.Route.Positions[^1].FromM && cut.Forecast is { } measured
            ? measured
            : corrections.Forecast(cut, weather);
        double lastMps = exitSpeeds.LastMps(cut, forecast, RoomFor(cut), weather);
        cut.TargetMps = exitSpeeds.AtMps(cut, cut.Position, lastMps, cut.ExtraNPerKn, weather);
        cut.LastMps = lastMps;
        if (cut.Position == cut.Route.Positions.Length - 2)
        {
            cut.TargetMps = Intervals.KeptMps(cut, tracker.Rolling, weather);
        }

        (cut.AimedAtM, cut.GainedFromM) = (cut.FrontM, double.NaN);
        commands.Budget = new BudgetUse(cut.Train, cut.Number, position.Number);
        commands.Report(
            new ControlEvent(EventKind.Target, cut.Train, cut.Number) { Position = position.Number, Value = cut.TargetMps });
    }
}
