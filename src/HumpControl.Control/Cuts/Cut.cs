using HumpControl.Control.Ceilings;
using HumpControl.Control.Estimation;
using HumpControl.Control.Regulation;
using HumpControl.Control.Speeds;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;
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
    public Cut(Bounds bounds, Route anyRoute)
    {
        Route = anyRoute;
        Consist = new Consist(bounds.Wagons, bounds.Axles);
        Progress = new Progress(bounds);
        Filter = new CutFilter(bounds, Consist);
        Ceilings = new CutCeilings(bounds.Positions, bounds.Wagons);
        Course = new Course(bounds);
        Plan = new SpeedPlan(bounds);
        Braking = new Braking[bounds.Positions];
    }

    public int Train { get; private set; }

    public int Number { get; private set; }

    public Handling Handling { get; private set; }

    public bool EndsTrain { get; private set; }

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

    public bool IsOnHump => Stage is Stage.Pushed or Stage.Rolling;

    /// <summary>Where its front is as its first axle enters a position.</summary>
    public double EntryM(int position) => Route.Positions[position].FromM + Consist.FirstAxleM;

    /// <summary>Where its front is as its last axle leaves a position.</summary>
    public double ExitM(int position) => Route.Positions[position].ToM + Consist.LastAxleM;

    public int LastPosition => Route.Positions.Length - 1;

    public ControlEvent Event(EventKind kind) => new(kind, Train, Number);

    public ControlEvent Event(Alarm alarm) => Event(EventKind.Alarm) with { Alarm = alarm, Track = Route.Track };

    /// <summary>Starts afresh as the given wagons of a train.</summary>
    public void Form(Train train, int number, int firstWagon, int wagons, double trainOffsetM)
    {
        (Train, Number, TrainOffsetM, Stage) = (train.Id, number, trainOffsetM, Stage.Waiting);
        (Route, Handling, Mass) = (train.List.Wagons[firstWagon].Route, Handling.Normal, default);
        EndsTrain = firstWagon + wagons == train.List.Wagons.Length;
        Consist.Clear();
        foreach (ListedWagon listed in train.List.Wagons.AsSpan().Slice(firstWagon, wagons))
        {
            Consist.Add(listed.Wagon);
            Handling = listed.Handling == Handling.Normal ? Handling : listed.Handling;
        }

        Progress.Reset();
        Ceilings.Reset();
        Plan.Reset();
        Arrival.Reset();
        Array.Clear(Braking);
    }
}
