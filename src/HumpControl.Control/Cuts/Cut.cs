using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;

namespace HumpControl.Control.Cuts;

internal enum Stage
{
    /// <summary>Planned, and too far from the crest to matter yet.</summary>
    Waiting,

    Pushed,

    /// <summary>Off the train, and not yet past its last retarder.</summary>
    Rolling,

    InBowl,

    Ended,
}

/// <summary>One cut from its plan to its end, with a part for each step of the method. Cuts are pooled and reused.</summary>
internal sealed class Cut
{
    private readonly CutTables tables;

    public Cut(Bounds bounds, CutTables tables, Route anyRoute)
    {
        (this.tables, Route) = (tables, anyRoute);
        Consist = new Consist(bounds.Wagons, bounds.Axles);
        Progress = new Progress(bounds);
        Filter = new CutFilter(bounds, tables.Covariance, Consist);
        Ceilings = new CutCeilings(bounds.Positions, bounds.Wagons);
        Course = new Course(bounds, tables);
        Plan = new SpeedPlan(bounds, tables);
        Braking = new Braking[bounds.Positions];
    }

    public int Train { get; private set; }

    public int Number { get; private set; }

    /// <summary>The index of its first wagon in the train.</summary>
    public int FirstWagon { get; private set; }

    public Handling Handling { get; private set; }

    public bool EndsTrain { get; set; }

    public SplitReason Split { get; set; }

    /// <summary>From the train's front to this cut's, while they are pushed.</summary>
    public double TrainOffsetM { get; private set; }

    /// <summary>Where it is really going, as far as is known.</summary>
    public Route Route { get; set; }

    public Stage Stage { get; set; }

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

    public double SpeedMps => Filter.SpeedMps;

    public bool IsOnTrain => Stage is Stage.Waiting or Stage.Pushed;

    public bool IsOnHump => Stage is Stage.Pushed or Stage.Rolling;

    /// <summary>Where its front is as its first axle enters a position.</summary>
    public double EntryM(int position) => Route.Positions[position].FromM + Consist.FirstAxleM;

    /// <summary>Where its front is as its last axle leaves a position.</summary>
    public double ExitM(int position) => Route.Positions[position].ToM + Consist.LastAxleM;

    public int LastPosition => Route.Positions.Length - 1;

    public ControlEvent Event(EventKind kind) => new(kind, Train, Number);

    public ControlEvent Event(Alarm alarm) => Event(EventKind.Alarm) with { Alarm = alarm, Track = Route.Track };

    public void Report(EventKind estimate, int device, double value, FieldOutputs commands) =>
        commands.Report(Event(estimate) with { Wagon = FirstWagon + 1, Device = device, Value = value });

    public void ReportEstimates(FieldOutputs commands)
    {
        (double mean, double sd) = Filter.ResistanceNPerKn;
        Progress.ExitResistanceNPerKn = mean;
        commands.Report(Event(EventKind.Resistance) with { Value = mean, Sd = sd });
        for (int wagon = 0; wagon < Consist.Count; wagon++)
        {
            commands.Report(Event(EventKind.WagonMass) with { Wagon = FirstWagon + wagon + 1, Value = Consist[wagon].MassKg });
            commands.Report(Event(EventKind.Grip) with { Wagon = FirstWagon + wagon + 1, Value = Filter.Grip(wagon) });
        }

        for (int place = 0; place < Route.Retarders.Length; place++)
        {
            Report(EventKind.Friction, Route.Retarders[place].Index, Filter.Friction(place), commands);
        }

        for (int place = 0; place < Route.Sections.Length; place++)
        {
            Report(EventKind.PlanLoss, place, Filter.PlanLoss(place), commands);
        }
    }

    /// <summary>Starts afresh as the given wagons of a train.</summary>
    public void Form(Train train, int number, int firstWagon, int wagons, double trainOffsetM)
    {
        Reset(train.Id, number, firstWagon, trainOffsetM, train.List.Wagons[firstWagon].Route);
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
        Reset(
            front.Train, front.Number, front.FirstWagon + wagon, front.TrainOffsetM + front.Consist.OffsetM(wagon), front.Route);
        (Stage, Handling, EndsTrain, front.EndsTrain) = (Stage.Rolling, front.Handling, front.EndsTrain, false);
        Consist.Append(front.Consist, wagon);
        front.Consist.Shorten(wagon);

        // Wagons that the estimate carried past the scale before they came have been given up as unweighed.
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
    public void Restart(double frontM, double speedMps, Experience experience)
    {
        Filter.Start(Route, experience);
        Filter.Put(frontM, 0.5, speedMps, 0.3);
        Array.Clear(Progress.BrakedMps);
        (Progress.IsSeen, Progress.TouchesTrain, Progress.IsDisputed, Progress.OverdueS, Progress.RetardersPassed) =
            (true, false, true, 0, 0);
        Replan(experience);
    }

    /// <summary>
    /// Drops every plan, after its route or its wagons have changed. It is on the fallback step until they are made again.
    /// </summary>
    public void Replan(Experience experience)
    {
        Ceilings.Reset();
        Course.Survey(this, experience);
        Arrival.Reset();
        Plan.Reset();
    }

    private void Reset(int train, int number, int firstWagon, double trainOffsetM, Route route)
    {
        (Train, Number, FirstWagon, TrainOffsetM, Route) = (train, number, firstWagon, trainOffsetM, route);
        (Stage, Handling, Mass, Split) = (Stage.Waiting, Handling.Normal, default, SplitReason.None);
        tables.Clear();
        Consist.Clear();
        Progress.Reset();
        Ceilings.Reset();
        Plan.Reset();
        Arrival.Reset();
        Array.Clear(Braking);
    }
}
