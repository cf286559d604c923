using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Cuts;

/// <summary>One cut from its plan to its end, with a part for each step of the method. Cuts are pooled and reused.</summary>
internal sealed class Cut
{
    /// <summary>Ceilings are looked at again once measuring has moved an axle by this much.</summary>
    private const double NotableM = 0.2;

    private const double StallingMps = 1.5;

    private readonly CutTables tables;
    private double reshapedM;

    /// <summary>A bit for each <see cref="Alarm"/> that is raised only once for a cut.</summary>
    private ulong raised;

    public Cut(BufferSizes sizes, CutTables tables, Route anyRoute)
    {
        (this.tables, Route) = (tables, anyRoute);
        Consist = new Consist(sizes.Wagons, sizes.Axles);
        Progress = new Progress(sizes);
        Filter = new CutFilter(sizes, tables.Covariance, tables.Beliefs, Consist);
        Ceilings = new CutCeilings(sizes.Positions, sizes.Wagons);
        Course = new Course(sizes, tables);
        Plan = new SpeedPlan(sizes, tables);
        Braking = new Braking[sizes.Positions];
    }

    public int Train { get; private set; }

    public int Number { get; private set; }

    /// <summary>The index of its first wagon in the train.</summary>
    public int FirstWagon { get; private set; }

    public Handling Handling { get; private set; }

    public bool EndsTrain { get; set; }

    public SplitReason Split { get; set; }

    /// <summary>Null until its run has been foreseen.</summary>
    public Foresight? Foresight { get; set; }

    /// <summary>What was foreseen when someone let it go.</summary>
    public Foresight? LetGoWith { get; set; }

    public double ForesightDueS { get; set; }

    public bool IsHeld => Foresight?.IsCoveredBy(LetGoWith) == false;

    /// <summary>Where it is really going, as far as is known.</summary>
    public Route Route { get; set; }

    public CutState State { get; private set; }

    public Consist Consist { get; }

    public Progress Progress { get; }

    public CutFilter Filter { get; }

    public WeighedMass Mass { get; set; }

    public CutCeilings Ceilings { get; }

    public Course Course { get; }

    public SpeedPlan Plan { get; }

    public Arrival Arrival { get; } = new();

    /// <summary>By place in <see cref="Route.Positions"/>.</summary>
    public Braking[] Braking { get; }

    public double FrontM => Filter.FrontM;

    public double RearM => Filter.FrontM - Consist.LengthM;

    /// <summary>It has been given up as stalled, or is seen to be far slower on the hump than any plan would leave it.</summary>
    public bool IsStalling => IsInDoubt
        ? HasRaised(Alarm.CutStalled)
        : IsRolling && Progress.SinceRadarS < 1 && SpeedMps < StallingMps && RearM > Course.PartingM
            && FrontM < Route.Positions[^1].FromM && Filter.AccelerationMps2 < 0;

    /// <summary>
    /// The furthest up the hump that its rear can be. For one in doubt, that is by the counters, or where a radar lost it.
    /// </summary>
    public double RearmostM =>
        !IsInDoubt ? RearM
        : IsLost && Progress.StoppedAtM is { } frontM ? frontM - Consist.LengthM
        : Progress.OpenCounter > 0 ? Route.Counters[Progress.OpenCounter - 1].AtM - (Consist.LengthM - Consist.LastAxleM)
        : -Consist.LengthM;

    public double FirstAxleAtM => FrontM - Consist.FirstAxleM;

    public double LastAxleAtM => FrontM - Consist.LastAxleM;

    public double SpeedMps => Filter.SpeedMps;

    public bool IsPushed => State is CutState.Pushed or CutState.LostOnTrain;

    /// <summary>Off the train, and not yet past its last retarder.</summary>
    public bool IsRolling => State is CutState.Rolling or CutState.Disputed or CutState.Overdue or CutState.Lost;

    public bool IsInBowl => State is CutState.InBowl or CutState.Coupled;

    public bool IsOnTrain => State == CutState.Waiting || IsPushed;

    public bool IsOnHump => IsPushed || IsRolling;

    public bool IsDisputed => State is CutState.Disputed or CutState.Overdue;

    public bool IsLost => State is CutState.Lost or CutState.LostOnTrain;

    /// <summary>It may be anywhere past the last counter that saw all of it.</summary>
    public bool IsInDoubt => IsLost || State == CutState.Overdue;

    /// <summary>Where its front is as its first axle enters a position.</summary>
    public double EntryM(int position) => Route.Positions[position].FromM + Consist.FirstAxleM;

    /// <summary>Where its front is as its last axle leaves a position.</summary>
    public double ExitM(int position) => Route.Positions[position].ToM + Consist.LastAxleM;

    public int LastPosition => Route.Positions.Length - 1;

    /// <summary>Those on the hump whose retarders it has all cleared.</summary>
    public int PositionsPassed
    {
        get
        {
            int passed = 0;
            for (int left = Progress.RetardersPassed; passed < LastPosition && left >= Route.Positions[passed].Retarders.Length;)
            {
                left -= Route.Positions[passed++].Retarders.Length;
            }

            return passed;
        }
    }

    public ControlEvent Event(EventKind kind) => new(kind, Train, Number);

    public ControlEvent Event(Alarm alarm) => Event(EventKind.Alarm) with { Alarm = alarm, Track = Route.Track };

    public ControlEvent Event(Quantity quantity, double value, double sd = 0) =>
        Event(EventKind.Estimate) with { Quantity = quantity, Value = value, Sd = sd };

    public ControlEvent AboutAxle(int axle) => Event(EventKind.Alarm) with { Wagon = Consist.WagonOf(axle).Wagon + 1 };

    public void On(CutTrigger trigger) => State = State.After(trigger);

    public bool HasRaised(Alarm alarm) => (raised & (1UL << (int)alarm)) != 0;

    public void SetRaised(Alarm alarm, bool isRaised = true) =>
        raised = isRaised ? raised | (1UL << (int)alarm) : raised & ~(1UL << (int)alarm);

    public void ReportWagon(int wagon, FieldOutputs commands) =>
        commands.Report(Event(EventKind.WagonMeasured) with
        {
            Wagon = FirstWagon + wagon + 1,
            Geometry = Consist[wagon].Geometry,
            Sd = Consist.DimensionsOf(wagon)[Spacing.BetweenBogies].SdM,
        });

    /// <summary>After a dimension of one of its wagons has changed. Its first axle stays where it is.</summary>
    public void Reshape()
    {
        double beforeM = Consist.FirstAxleM;
        double movedM = Consist.Reshape();
        reshapedM += movedM;
        Filter.Shift(Consist.FirstAxleM - beforeM);
        Progress.PushedM += Consist.FirstAxleM - beforeM;
        if (reshapedM > NotableM)
        {
            (reshapedM, Ceilings.WantCheck) = (0, true);
        }

        Course.AllowForMove(movedM, Consist);
    }

    public void Report(Quantity quantity, int device, double value, FieldOutputs commands) =>
        commands.Report(Event(quantity, value) with { Wagon = FirstWagon + 1, Device = device });

    public void ReportEstimates(FieldOutputs commands)
    {
        // Whoever rolls the cut again takes its kinds' drag, so the figure includes the difference, and its error does too.
        ((double mean, double meanSd), (double rolling, double rollingSd)) =
            (Filter.ApparentResistanceNPerKn, Filter.ResistanceNPerKn);
        double sd = Math.Sqrt(meanSd * meanSd + rollingSd * rollingSd) + Math.Abs(mean - rolling);
        Arrival.ExitResistanceNPerKn = mean;
        commands.Report(Event(Quantity.ResistanceNPerKn, mean, sd));
        for (int wagon = 0; wagon < Consist.Count; wagon++)
        {
            commands.Report(Event(Quantity.WagonMassKg, Consist[wagon].MassKg) with { Wagon = FirstWagon + wagon + 1 });
            commands.Report(Event(Quantity.Grip, Filter.Grip(wagon)) with { Wagon = FirstWagon + wagon + 1 });
            if (Consist.IsMeasured(wagon))
            {
                ReportWagon(wagon, commands);
            }
        }

        for (int place = 0; place < Route.Retarders.Length; place++)
        {
            Report(Quantity.Friction, Route.Retarders[place].Index, Filter.FrictionMet(place), commands);
        }

        for (int place = 0; place < Route.Sections.Length; place++)
        {
            Report(Quantity.PlanLoss, place, Filter.PlanLossMet(place), commands);
        }
    }

    /// <summary>Starts afresh as the given wagons of a train.</summary>
    public void Form(Train train, int number, int firstWagon, int wagons)
    {
        Reset(train.Id, number, firstWagon, train.List.Wagons[firstWagon].Route);
        EndsTrain = firstWagon + wagons == train.List.Wagons.Length;
        foreach (ListedWagon listed in train.List.Wagons.AsSpan().Slice(firstWagon, wagons))
        {
            Consist.Add(listed.Wagon);
            Handling = listed.Handling == Handling.Normal ? Handling : listed.Handling;
        }
    }

    /// <summary>Becomes the rear of a cut that has parted, from the given wagon on. It keeps that cut's number.</summary>
    public void SplitFrom(Cut front, int wagon)
    {
        Reset(front.Train, front.Number, front.FirstWagon + wagon, front.Route);
        (State, Handling, EndsTrain, front.EndsTrain) = (CutState.Disputed, front.Handling, front.EndsTrain, false);
        Consist.Append(front.Consist, wagon);
        front.Consist.Shorten(wagon);

        bool reachesRear = front.Mass.Wagons >= wagon;
        Mass = reachesRear ? front.Mass with { Wagons = front.Mass.Wagons - wagon } : default;
        front.Mass = reachesRear ? front.Mass with { Wagons = wagon, Axles = 0, PartKg = 0 } : front.Mass;
        Plan.PartingSpeedMps = front.Plan.PartingSpeedMps;
    }

    /// <summary>Takes on the wagons of the cut behind, which are still coupled to it.</summary>
    public void TakeOn(Cut behind)
    {
        WeighedMass mine = behind.Mass.UnprovenKg > 0 ? Mass.Doubting(behind.Mass.UnprovenKg) : Mass;
        Mass = mine.Wagons < Consist.Count ? mine : mine with
        {
            Wagons = mine.Wagons + behind.Mass.Wagons,
            Axles = behind.Mass.Axles,
            PartKg = behind.Mass.PartKg,
            IsUnweighed = mine.IsUnweighed || behind.Mass.IsUnweighed,
        };
        Consist.Append(behind.Consist, 0);
        (Handling, EndsTrain) = (behind.Handling == Handling.Normal ? Handling : Handling.Careful, behind.EndsTrain);
    }

    /// <summary>Starts estimating and planning over, at a known place, after its wagons have changed.</summary>
    public void Restart(double frontM, double speedMps, Calibration calibration)
    {
        Filter.Start(Route, calibration);
        Filter.Put(frontM, 0.5, speedMps, 0.3);
        Array.Clear(Progress.BrakedMps);
        Array.Clear(Progress.Accounts);
        (Progress.FreeS, Progress.RetardersPassed) = (Math.Max(Progress.FreeS, double.Epsilon), 0);
        On(CutTrigger.IsAccountedFor);
        On(CutTrigger.IsContradicted);
        Replan(calibration);
    }

    /// <summary>An order to let it go lapses with it.</summary>
    public void ForgetForesight() => (Foresight, LetGoWith, ForesightDueS) = (null, null, double.NegativeInfinity);

    /// <summary>
    /// Drops every plan, after its route or its wagons have changed. It is on the fallback step until they are made again.
    /// </summary>
    public void Replan(Calibration calibration)
    {
        Ceilings.Reset();
        Course.Survey(this, calibration);
        Arrival.Reset();
        Plan.Reset();
    }

    private void Reset(int train, int number, int firstWagon, Route route)
    {
        (Train, Number, FirstWagon, Route, reshapedM, raised) = (train, number, firstWagon, route, 0, 0);
        (State, Handling, Mass, Split) = (CutState.Waiting, Handling.Normal, default, SplitReason.None);
        ForgetForesight();
        tables.Clear();
        Consist.Clear();
        Progress.Reset();
        Ceilings.Reset();
        Plan.Reset();
        Arrival.Reset();
        Array.Clear(Braking);
    }
}
