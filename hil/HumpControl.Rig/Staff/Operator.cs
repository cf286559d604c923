using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Rig.Truth;
using HumpControl.Rig.World;

namespace HumpControl.Rig.Staff;

/// <summary>The hump's operator: prepares and starts each train, and clears the hump after a stop.</summary>
internal sealed class Operator
{
    private const int IdleMs = 10_000;
    private const int PatienceMs = 60_000;

    /// <summary>The stop shown just after a resume is the old one, which the order has not yet reached.</summary>
    private const int ResumingMs = 1000;

    private const int LongestStandstillMs = 600_000;
    private const int LongestTrainMs = 24 * 3_600_000;

    private readonly Hump hump;
    private readonly TrueSite site;
    private readonly RigSettings settings;
    private readonly IControlDesk desk;
    private Phase phase;
    private long preparedAtMs;
    private long movedAtMs;
    private long waitingSinceMs;
    private long resumedAtMs = -ResumingMs;
    private bool stopped;

    public Operator(Hump hump, TrueSite site, RigSettings settings, IControlDesk desk)
    {
        (this.hump, this.site, this.settings, this.desk) = (hump, site, settings, desk);
        Train = Prepare(1);
    }

    private enum Phase
    {
        Idle,
        Planning,
        Humping,
        Finished,
    }

    public TrueTrain Train { get; private set; }

    /// <summary>What the desk calls the present train.</summary>
    public int TrainId { get; private set; }

    public int TrainsHumped { get; private set; }

    public int Stops { get; private set; }

    public long PushingMs { get; private set; }

    public bool IsFinished => phase == Phase.Finished;

    public bool LetsTrainMove => phase == Phase.Humping && !stopped;

    /// <summary>Looks at the yard after a scan's movement.</summary>
    public void Act(bool stopShown, double advisedMps)
    {
        long nowMs = hump.ClockMs;
        if (!hump.IsStill)
        {
            movedAtMs = waitingSinceMs = nowMs;
        }

        PushingMs += phase == Phase.Humping && (stopped || hump.HasCutsToPush) ? Scan.Ms : 0;
        if (stopped)
        {
            AttendToStop();
        }
        else if (stopShown && nowMs - resumedAtMs >= ResumingMs && !IsFinished)
        {
            BeginStop();
        }
        else
        {
            Work(advisedMps);
        }

        if (!IsFinished && (nowMs - movedAtMs > LongestStandstillMs || nowMs - preparedAtMs > LongestTrainMs))
        {
            throw GiveUp(stopShown, advisedMps);
        }
    }

    private void Work(double advisedMps)
    {
        switch (phase)
        {
            case Phase.Idle when hump.ClockMs - preparedAtMs >= IdleMs:
                (TrainId, phase, hump.HoldsGusts) = (desk.Queue(Train.List), Phase.Planning, true);
                break;
            case Phase.Planning when desk.PlanOf(TrainId) is { Ready: true } plan:
                Check(plan);
                hump.BringUp(Train, plan.Cuts);
                desk.Give(Order.Start);
                (phase, hump.HoldsGusts, waitingSinceMs) = (Phase.Humping, false, hump.ClockMs);
                break;
            case Phase.Humping when hump.IsEmpty:
                phase = ++TrainsHumped == settings.Trains ? Phase.Finished : Phase.Idle;
                Train = IsFinished ? Train : Prepare(TrainsHumped + 1);
                break;
            case Phase.Humping when MustClear(advisedMps):
                desk.Give(Order.Stop);
                BeginStop();
                break;
        }
    }

    private TrueTrain Prepare(int number)
    {
        TrueTrain train = TrueTrain.Draw(site, number, settings.List);
        hump.Prepare(train);
        preparedAtMs = movedAtMs = hump.ClockMs;
        return train;
    }

    private bool MustClear(double advisedMps) =>
        hump.TrainIsBlocked
        || (hump.IsStill && hump.IsFouled && (hump.AllStand || (advisedMps == 0 && hump.ClockMs - waitingSinceMs >= PatienceMs)));

    private void BeginStop()
    {
        (stopped, waitingSinceMs) = (true, hump.ClockMs);
        Stops++;
    }

    private void AttendToStop()
    {
        if (hump.ClockMs - waitingSinceMs >= PatienceMs)
        {
            if (phase == Phase.Humping)
            {
                hump.Clear(Train);
            }

            desk.Give(Order.Resume);
            (stopped, resumedAtMs, waitingSinceMs) = (false, hump.ClockMs, hump.ClockMs);
        }
    }

    private void Check(TrainPlan plan)
    {
        int next = 1;
        foreach (PlannedCut cut in plan.Cuts)
        {
            if (cut.FirstWagon != next || next > Train.Wagons.Length || cut.Wagons < 1
                || cut.Wagons > Train.List.GroupLength(next - 1))
            {
                throw new RigException($"Train {Train.Number}: cut {cut.Cut} of the plan is not the next wagons for one track.");
            }

            next += cut.Wagons;
        }

        if (next <= Train.Wagons.Length)
        {
            throw new RigException($"Train {Train.Number}: the plan leaves out the wagons from {next} on.");
        }
    }

    private RigException GiveUp(bool stopShown, double advisedMps)
    {
        string waited = hump.ClockMs - movedAtMs > LongestStandstillMs
            ? $"nothing has moved for {LongestStandstillMs / 60_000} simulated minutes"
            : "it is not humped after a simulated day";
        string cause = stopShown ? "the policy still shows stop after being told to resume"
            : phase == Phase.Planning ? "the policy gives no cut plan"
            : $"the policy advises {advisedMps:0.###} m/s";
        return new RigException($"Train {Train.Number}: {waited}; {cause}.");
    }
}
