using HumpControl.Control.Carrying;
using HumpControl.Control.Cuts;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Faults;

/// <summary>
/// Every alarm goes through here, and stops the humping if the fault table says so. An alarm is either an event that
/// is over once it is told, or a condition that stands until it clears.
/// </summary>
internal sealed class AlarmBoard(Yard yard, ModeMachine mode)
{
    private static readonly int Kinds = Enum.GetValues<Alarm>().Length;

    private readonly bool[] standing = new bool[Kinds * Slots(yard)];
    private readonly int[] standingOfKind = new int[Kinds];
    private readonly int slots = Slots(yard);

    /// <summary>The gravest standing condition that stops the humping, if any.</summary>
    public Alarm StandingStop
    {
        get
        {
            Alarm gravest = Alarm.None;
            for (var alarm = (Alarm)1; (int)alarm < Kinds; alarm++)
            {
                bool stops = standingOfKind[(int)alarm] > 0 && FaultTable.Stops(alarm);
                gravest = stops && FaultTable.RankOf(alarm) < FaultTable.RankOf(gravest) ? alarm : gravest;
            }

            return gravest;
        }
    }

    public ImmutableArray<CarriedFault> Carry() =>
        [.. Enumerable.Range(0, standing.Length).Where(at => standing[at])
            .Select(at => new CarriedFault((Alarm)(at / slots), at % slots))];

    public void Restore(CarriedState state)
    {
        foreach ((Alarm alarm, int index) in state.Faults.Distinct().Where(fault => fault.Index >= 0 && fault.Index < slots))
        {
            standing[(int)alarm * slots + index] = true;
            standingOfKind[(int)alarm]++;
        }
    }

    public bool StandsAnywhere(Alarm alarm) => standingOfKind[(int)alarm] > 0;

    public bool Stands(Alarm alarm, int device = 0) => standing[(int)alarm * slots + device];

    public void Raise(Alarm alarm, FieldOutputs commands) =>
        Raise(new ControlEvent(EventKind.Alarm, 0, 0) { Alarm = alarm }, commands);

    public void Raise(in ControlEvent alarm, FieldOutputs commands)
    {
        commands.Report(alarm);
        if (FaultTable.Stops(alarm.Alarm))
        {
            mode.On(ModeTrigger.Stop);
        }
    }

    /// <summary>For a fault that goes on showing: it is raised again only if the humping has been resumed.</summary>
    public void RaiseOnce(Cut cut, Alarm alarm, FieldOutputs commands)
    {
        if (!cut.HasRaised(alarm) || mode.IsHumping)
        {
            cut.SetRaised(alarm);
            Raise(cut.Event(alarm) with { Value = alarm == Alarm.CutHeld ? cut.Foresight?.SpeedMps ?? 0 : 0 }, commands);
        }
    }

    /// <summary>Tells of a condition when it begins and when it ends.</summary>
    /// <param name="about">Names the train, the cut and the wagon that showed it.</param>
    public void Set(Alarm alarm, bool stands, FieldOutputs commands, int device = 0, int track = 0, ControlEvent? about = null)
    {
        ref bool stood = ref standing[(int)alarm * slots + device];
        if (stood == stands)
        {
            return;
        }

        stood = stands;
        standingOfKind[(int)alarm] += stands ? 1 : -1;
        ControlEvent told = about.GetValueOrDefault() with
        {
            Kind = EventKind.AlarmCleared,
            Alarm = alarm,
            Device = device,
            Track = track,
        };
        if (stands)
        {
            Raise(told with { Kind = EventKind.Alarm }, commands);
        }
        else
        {
            commands.Report(told);
        }
    }

    private static int Slots(Yard yard) =>
        new[] { yard.Counters.Length, yard.Radars.Length, yard.Retarders.Length, yard.Switches.Length, yard.Routes.Length }.Max();
}
