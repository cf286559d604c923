using HumpControl.Office.Trains;
using HumpControl.Rig.Faults;
using HumpControl.Rig.OfficeClients;
using HumpControl.Rig.Setup;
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

    /// <summary>The time that it takes to go through a plan's held cuts.</summary>
    private const int SettlingMs = 90_000;

    private const int LookForListMs = 500;
    private const int ResumeAgainMs = 10_000;
    private const int MostVainResumes = 15;
    private const int LongestStandstillMs = 600_000;
    private const int LongestTrainMs = 24 * 3_600_000;

    private readonly Hump hump;
    private readonly TrueSite site;
    private readonly RigSettings settings;
    private readonly IOfficeClient client;
    private readonly StaffOrders orders;
    private readonly FaultInjector injector;
    private readonly Remarshalling marshalling;
    private readonly Queue<ScheduledOrder> duties;
    private Phase phase;

    /// <summary>The work that ends the present stop; null while there is none.</summary>
    private IEnumerator<object?>? recovery;

    /// <summary>The wagons of the train that were humped before its present list was queued.</summary>
    private int wagonsGone;

    private long? heldSinceMs;
    private long preparedAtMs;
    private long movedAtMs;
    private long waitingSinceMs;
    private long resumedAtMs = -ResumingMs;
    private bool resumeTookEffect = true;
    private int vainResumes;
    private bool showsStop;

    /// <summary>The policy has forgotten the rest of the train on the staff's own order, and they will list it again.</summary>
    private bool hasWithdrawn;

    public Operator(
        Hump hump, TrueSite site, RigSettings settings, IOfficeClient client, StaffOrders orders, FaultInjector injector)
    {
        (this.hump, this.site, this.settings) = (hump, site, settings);
        (this.client, this.orders, this.injector) = (client, orders, injector);
        OperatorTasks = new OperatorTasks(site.Yard, hump, orders, settings.Without);
        marshalling = new Remarshalling(hump, site, client);
        duties = new Queue<ScheduledOrder>(settings.Duties.OrderBy(duty => duty.BeforeTrain));
        Train = Prepare(1, settings.List);
    }

    private enum Phase
    {
        Idle,
        Planning,
        Humping,
        Finished,
    }

    public OperatorTasks OperatorTasks { get; }

    public TrueTrain Train { get; private set; }

    /// <summary>What the office calls the present train.</summary>
    public int TrainId { get; private set; }

    public int TrainsHumped { get; private set; }

    public int Stops { get; private set; }

    public long PushingMs { get; private set; }

    public bool IsFinished => phase == Phase.Finished;

    public bool IsStopped => recovery is not null;

    public bool LetsTrainMove => phase == Phase.Humping && !IsStopped;

    /// <summary>A recording's cuts did go.</summary>
    private bool LetsGo => settings.LetsHeldCutsGo || settings.Fitted is not null;

    private HumpList List => Train.List with { Wagons = Train.List.Wagons[wagonsGone..] };

    /// <summary>Looks at the yard after a scan's movement.</summary>
    public void Act(bool stopShown, double advisedMps)
    {
        long nowMs = hump.ClockMs;
        if (!hump.IsStill)
        {
            movedAtMs = waitingSinceMs = nowMs;
        }

        PushingMs += phase == Phase.Humping && (IsStopped || hump.HasCutsToPush) ? Scan.Ms : 0;
        (showsStop, resumeTookEffect) = (stopShown, resumeTookEffect || !stopShown);

        // Under injected faults the policy's account of the train may be wrong, and the yard must not be bent to fit it.
        if (phase == Phase.Humping && !hasWithdrawn && injector.IsIdle)
        {
            Train = marshalling.Follow(Train, TrainId, wagonsGone, stopShown);
        }

        if (settings.IsManual)
        {
            Assist(stopShown);
            return;
        }

        if (recovery is not null)
        {
            recovery = recovery.MoveNext() ? recovery : null;
        }
        else if (stopShown && nowMs - resumedAtMs >= ResumingMs && !IsFinished)
        {
            BeginStop(isNew: resumeTookEffect);
        }
        else
        {
            Work(stopShown, advisedMps);
        }

        orders.SendNext(nowMs);
        if (!IsFinished && (nowMs - movedAtMs > LongestStandstillMs || nowMs - preparedAtMs > LongestTrainMs))
        {
            throw GiveUp(stopShown, advisedMps);
        }
    }

    /// <summary>Does the work on the ground for a person who gives the orders.</summary>
    private void Assist(bool stopShown)
    {
        if (phase == Phase.Humping && stopShown && hump.IsStill && hump.ClockMs % LookForListMs == 0)
        {
            hump.Clear(Train);
            OperatorTasks.TakeNoHumpCutAway();
        }

        if (phase == Phase.Idle && hump.ClockMs % LookForListMs == 0)
        {
            TakeOthersList();
        }
        else if (phase == Phase.Planning || (phase == Phase.Humping && hump.IsEmpty))
        {
            Work(stopShown, advisedMps: 0);
        }
    }

    /// <summary>
    /// Makes up the train for the oldest list that somebody else has queued, if there is one before <paramref name="own"/>.
    /// </summary>
    private bool TakeOthersList(int own = int.MaxValue)
    {
        TrainStatus? next = client.Trains()
            .FirstOrDefault(train => train.State != TrainState.Humped && train.Id > TrainId && train.Id < own);
        if (next is null || client.ListOf(next.Id, site.Yard) is not { } listed)
        {
            return false;
        }

        Train = Prepare(Train.Number, listed.List);
        AwaitPlan(listed.Id, listed.Revision);
        return true;
    }

    private void AwaitPlan(int id, int revision) =>
        (TrainId, marshalling.Revision, phase, hump.HoldsGusts) = (id, revision, Phase.Planning, true);

    private void Work(bool stopShown, double advisedMps)
    {
        switch (phase)
        {
            case Phase.Idle when stopShown || !orders.IsEmpty:
                break;
            case Phase.Idle when duties.TryPeek(out ScheduledOrder? duty) && duty.BeforeTrain <= Train.Number - settings.WarmUp:
                Do(duties.Dequeue());
                break;
            case Phase.Idle when hump.ClockMs - preparedAtMs >= IdleMs:
                if (!TakeOthersList() && client.Queue(List) is var own && !TakeOthersList(own))
                {
                    AwaitPlan(own, revision: 1);
                }

                break;
            case Phase.Planning when heldSinceMs is not null && hump.ClockMs % LookForListMs != 0:
                break;
            case Phase.Planning when client.PlanOf(TrainId) is { Ready: true } plan:
                Settle(plan);
                break;
            case Phase.Humping when hump.IsEmpty:
                injector.EndTrain();
                int scored = ++TrainsHumped - settings.WarmUp;
                phase = scored == settings.Trains || injector.CampaignIsOver ? Phase.Finished : Phase.Idle;
                Train = IsFinished ? Train : Prepare(TrainsHumped + 1, settings.List);
                break;
            case Phase.Humping when MustClear(advisedMps):
                orders.Give(Order.Stop);
                BeginStop(isNew: true);
                break;
        }
    }

    private void Settle(TrainPlan plan)
    {
        if (client.ListOf(TrainId, site.Yard) is { } listed && listed.Revision > marshalling.Revision)
        {
            (Train, marshalling.Revision) = (Prepare(Train.Number, listed.List), listed.Revision);
        }

        PlanCheck.Hold(plan, List, Train.Number);
        PlannedCut[] held = settings.IsManual ? [] : [.. plan.Cuts.Where(cut => cut.IsHeld)];
        heldSinceMs = held is [] ? null : heldSinceMs ?? hump.ClockMs;
        if (hump.ClockMs - heldSinceMs < SettlingMs)
        {
            hump.HoldsGusts = false;
            return;
        }

        heldSinceMs = null;
        if (held is [] || LetsGo)
        {
            Start(plan);
            OperatorTasks.LetGo(TrainId, held);
            return;
        }

        orders.Give(Order.RemoveTrain, new OrderDetail(Train: TrainId));
        SetAside(held, wagonsGone);
    }

    /// <summary>What is left is then queued as a new list.</summary>
    /// <param name="before">The wagons of the train that were gone before the list that these cuts are of.</param>
    private void SetAside(PlannedCut[] held, int before)
    {
        HashSet<int> places = [.. held.SelectMany(cut => Enumerable.Range(before + cut.FirstWagon, cut.Wagons))];
        Train = injector.SetAside(Train, places);
        PushingMs += OperatorTasks.CountSetAside(held.Length);
        (phase, movedAtMs) = (wagonsGone == Train.Wagons.Length ? Phase.Humping : Phase.Idle, hump.ClockMs);
    }

    private void Start(TrainPlan plan)
    {
        hump.BringUp(Train, plan.Cuts.Select(cut => cut with { FirstWagon = wagonsGone + cut.FirstWagon }));
        orders.Give(Order.Start);
        (phase, hump.HoldsGusts, waitingSinceMs, hasWithdrawn) = (Phase.Humping, false, hump.ClockMs, false);
    }

    private TrueTrain Prepare(int number, HumpList? list)
    {
        TrueTrain train = injector.BeginTrain(TrueTrain.Draw(site, number, list));
        hump.Prepare(train);
        OperatorTasks.TypeIn(train);
        (preparedAtMs, movedAtMs, wagonsGone) = (hump.ClockMs, hump.ClockMs, 0);
        return train;
    }

    private void Do(ScheduledOrder duty)
    {
        if (duty.Order == Order.Shunt && site.Yard.RouteTo(duty.Detail.Track) is Route into)
        {
            recovery = OperatorTasks.Shunt(into, () => showsStop).Concat(Resume()).GetEnumerator();
        }
        else
        {
            orders.Give(duty.Order, duty.Detail);
        }
    }

    private bool MustClear(double advisedMps) =>
        hump.TrainIsBlocked
        || (hump.IsStill && hump.IsFouled && (hump.AllStand || (advisedMps == 0 && hump.ClockMs - waitingSinceMs >= PatienceMs)));

    /// <param name="isNew">False for a stop that outlasts the order to resume.</param>
    private void BeginStop(bool isNew)
    {
        waitingSinceMs = hump.ClockMs;
        (Stops, vainResumes) = isNew ? (Stops + 1, 0) : (Stops, vainResumes % MostVainResumes + 1);
        recovery = Recover(isNew ? PatienceMs : ResumeAgainMs - ResumingMs).Concat(Resume()).GetEnumerator();
    }

    private IEnumerable<object?> Recover(int stillForMs)
    {
        while (hump.ClockMs - waitingSinceMs < stillForMs)
        {
            yield return null;
        }

        bool restarted = injector.Service.TakeNewsOfRestart();
        if (restarted)
        {
            orders.RepeatStandingOrders();
        }

        foreach (object? scan in OperatorTasks.CleanRetarders())
        {
            yield return scan;
        }

        // A train that no resuming gets going is withdrawn, and listed again without its no-hump cuts.
        bool isStuck = vainResumes >= MostVainResumes;
        PlannedCut[] Held() =>
            restarted || phase != Phase.Humping ? [] : OperatorTasks.HeldOnTrain(client.PlanOf(TrainId), wagonsGone, isStuck);
        if (Held() is not [])
        {
            // Cuts may be held only for the fault.
            injector.Mend();
            foreach (object? scan in OperatorTasks.Wait(OperatorTasks.LookingAgainMs))
            {
                yield return scan;
            }
        }

        PlannedCut[] held = Held();
        if (LetsGo)
        {
            OperatorTasks.LetGo(TrainId, held);
            held = [];
        }

        bool isListWrong = injector.TakeNewsOfWrongList() || held is not [] || isStuck;
        if (phase == Phase.Humping)
        {
            if (isListWrong && !restarted)
            {
                orders.Give(Order.Withdraw);
                hasWithdrawn = true;
            }

            hump.Clear(Train);
            foreach (object? scan in (restarted || isListWrong) && hump.HasCutsToPush ? Relist(held)
                : OperatorTasks.NoHumpCutIsNext ? OperatorTasks.SetAside() : [])
            {
                yield return scan;
            }

            marshalling.Revision += OperatorTasks.Retarget(TrainId);
        }

        injector.Mend();
    }

    /// <summary>
    /// After a restart, a hold, or axles that the list does not explain, what is left of the train is queued as a new list.
    /// </summary>
    private IEnumerable<object?> Relist(PlannedCut[] held)
    {
        foreach (object? scan in OperatorTasks.DrawTrainBack())
        {
            yield return scan;
        }

        (int before, wagonsGone) = (wagonsGone, hump.Withdraw());
        SetAside(held, before);
    }

    private IEnumerable<object?> Resume()
    {
        OperatorTasks.TypeIn(Train);
        while (!orders.IsEmpty)
        {
            yield return null;
        }

        orders.Give(Order.Resume);
        (resumedAtMs, waitingSinceMs, resumeTookEffect) = (hump.ClockMs, hump.ClockMs, false);
    }

    private RigException GiveUp(bool stopShown, double advisedMps)
    {
        string waited = hump.ClockMs - movedAtMs > LongestStandstillMs
            ? $"nothing has moved for {LongestStandstillMs / 60_000} simulated minutes"
            : "it is not humped after a simulated day";
        string cause = stopShown ? "the policy still shows stop after being told to resume"
            : IsStopped ? "the policy does not take the order to shunt"
            : phase == Phase.Planning ? "the policy gives no cut plan"
            : $"the policy advises {advisedMps:0.###} m/s";
        return new RigException($"Train {Train.Number}: {waited}; {cause}.");
    }
}
