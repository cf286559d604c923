using System.Runtime.InteropServices;
using HumpControl.Field.Registers;
using HumpControl.Office.Trains;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.World;

/// <summary>The simulated yard: it moves the train and every cut by one scan, and says when a cut's run has ended.</summary>
internal sealed class Hump
{
    private const double StoppedMps = 0.01;

    private readonly TrueSite site;
    private readonly Action<Cut> ended;
    private readonly Wind wind = new();
    private readonly bool[] endsInCarefulCut;
    private FittedTrain? fitted;
    private long? broughtUpAtMs;
    private double pushedM;

    // By wagon number, for a train that is brought up again: what its wagons had already met, and the grip of oiled ones.
    private readonly Dictionary<string, Extremes> withdrawn = [];
    private readonly Dictionary<string, double> oiled = [];

    public Hump(TrueSite site, Action<Cut> ended, Routing routing = Routing.None)
    {
        (this.site, this.ended) = (site, ended);
        Readings = new FieldInputs(site.Yard);
        Array.Fill(Readings.Retarders, new RetarderReading(0, Healthy: true, Manual: false));
        Array.Fill(Readings.Switches, SwitchReading.Left);
        Traffic = new Traffic(site.Yard);
        Bowl = new Bowl(site.Yard, Traffic.Bodies, Report);
        Beams = new Beams(site, Readings.Retarders);
        Instruments = new Instruments(site, Readings);
        Interlocking = new Interlocking(site.Yard, routing, Readings);
        AxleTriggers = new AxleTriggers(site.Yard, Instruments, Interlocking, Beams, Bowl, Readings);
        Pushed = new PushedTrain(site, Traffic, AxleTriggers, Report);
        Shunter = new Shunter(site.Yard, Instruments, Beams, Readings.FreeLengthM);
        endsInCarefulCut = new bool[site.Yard.Routes.Length];
    }

    public event Action<Accident>? AccidentHappened;

    /// <summary>What the devices show, before it goes into the registers.</summary>
    public FieldInputs Readings { get; }

    public Beams Beams { get; }

    public Traffic Traffic { get; }

    public Bowl Bowl { get; }

    public Instruments Instruments { get; }

    public Interlocking Interlocking { get; }

    public AxleTriggers AxleTriggers { get; }

    public PushedTrain Pushed { get; }

    public Shunter Shunter { get; }

    public long ClockMs => Readings.ClockMs;

    public bool IsStill { get; private set; } = true;

    /// <summary>Every cut of the train has ended.</summary>
    public bool IsEmpty => Traffic.Bodies.Count == 0 && !Bowl.IsMoving;

    public bool HasCutsToPush => Traffic.Pushed.Length > 0;

    public bool TrainIsBlocked => Pushed.IsBlocked;

    /// <summary>Some cut stands short of the bowl.</summary>
    public bool IsFouled => Traffic.Bodies.Exists(body => body.Stands && body.Fouls);

    public bool AllStand => Traffic.Bodies.TrueForAll(body => body.Stands);

    /// <summary>Holding the gusts while a policy plans gives every policy the same ones from the start of pushing.</summary>
    public bool HoldsGusts { get; set; }

    /// <summary>Every track is pulled empty before each train.</summary>
    public bool EmptiesTracks { get; init; }

    public void Prepare(TrueTrain train)
    {
        Bowl.Prepare(train, EmptiesTracks);
        oiled.Clear();
        withdrawn.Clear();
        wind.Change(train.Weather, new SeededRandom(site.Seed, Purpose.Gusts, train.Number));
        Instruments.Prepare(train);
        (fitted, broughtUpAtMs, pushedM) = (train.Fitted, null, 0);
    }

    public void BringUp(TrueTrain train, IEnumerable<PlannedCut> plan)
    {
        Pushed.BringUp(plan.Select(planned => new Body(new Cut(site, train, planned))));
        foreach (Cut cut in Traffic.Pushed.ToArray().Select(body => body.Cuts[0]))
        {
            foreach ((int index, string number) in cut.Numbers.Index())
            {
                cut.Extremes[index] = withdrawn.Remove(number, out Extremes? met) ? met : cut.Extremes[index];
            }

            if (oiled.TryGetValue(cut.Numbers[0], out double grip))
            {
                cut.Oil(grip);
            }
        }

        broughtUpAtMs ??= ClockMs;
        Interlocking.Notify();
    }

    /// <summary>Undoes the plan of a train that has been drawn back, and returns how many wagons had gone before it.</summary>
    public int Withdraw()
    {
        int gone = Traffic.Bodies[0].Cuts[0].Planned.FirstWagon - 1;
        foreach (Cut cut in Traffic.Bodies.SelectMany(body => body.Cuts))
        {
            cut.Passages.ForEach(Beams.Leave);
            cut.NoteExtremes();
            for (int index = 0; index < cut.Planned.Wagons; index++)
            {
                withdrawn[cut.Numbers[index]] = cut.Extremes[index];
            }
        }

        Traffic.Bodies.Clear();
        return gone;
    }

    /// <summary>Puts other bodies, or none, in the place of one that is still pushed and short of the crest.</summary>
    public void Replace(Body body, params Body[] others)
    {
        Pushed.Replace(body, others);
        Interlocking.Notify();
    }

    /// <inheritdoc cref="Cut.Oil"/>
    public void Oil(Cut cut, double grip)
    {
        cut.Oil(grip);
        Array.ForEach(cut.Numbers, number => oiled[number] = grip);
    }

    /// <summary>Ends a body's run where it is.</summary>
    public static void Halt(Body body)
    {
        body.Cuts[0].Incidents |= (body.Fouls
            ? Incidents.Stalled
            : 0) | (body.HasAxleInRetarder() ? Incidents.StoppedInRetarder : 0);
        body.Stand();
    }

    /// <param name="asked">For its route requests. Null while they count for nothing.</param>
    public void Advance(ReadOnlySpan<int> steps, double advisedMps, bool stop, PlcCommands? asked = null)
    {
        Beams.Advance(steps, ClockMs);
        Readings.ClockMs += Scan.Ms;
        if (!HoldsGusts)
        {
            wind.Advance();
        }

        long elapsedMs = ClockMs - broughtUpAtMs ?? 0;
        (Weather shown, Weather weather, _, _) = fitted?.After(elapsedMs) ?? new FittedSecond(wind.Mean, wind.Now, 0, 0);
        Bowl.Advance(weather, asked?.Siren == true, ClockMs);
        bool moves = RollFreeCuts(weather) || Bowl.IsMoving;
        Pushed.Advance(
            Math.Min(advisedMps, fitted?.TimetableMps(elapsedMs, pushedM) ?? advisedMps), stop, weather, Beams.ForceN, ClockMs);
        pushedM += Pushed.SpeedMps * Scan.S;
        IsStill = !moves && Pushed.SpeedMps == 0 && !Pushed.IsDrawingBack && !Shunter.IsOut;
        Interlocking.Advance(Traffic.Bodies, asked, ClockMs);
        Instruments.Read(CollectionsMarshal.AsSpan(Traffic.Bodies)[..(Traffic.FreeCount + Pushed.InSight)], Bowl);
        Shunter.Advance();
        (Readings.Weather, Readings.PushingSpeedMps) = (site.Sensors.AtMast(shown), Pushed.SpeedMps);
    }

    /// <summary>The operator's work in a stop: stalled cuts go into their tracks, and full tracks are pulled down.</summary>
    public void Clear(TrueTrain train)
    {
        foreach (Body body in Traffic.Bodies.Where(body => body.Stands).ToList())
        {
            MeasureGap(body);
            foreach (Cut cut in body.Cuts)
            {
                bool canStillGetThere = cut.Intended.DividingSwitch(cut.Route)?.LockedFromM > cut.Wagons[0].FrontM;
                cut.Route = canStillGetThere ? cut.Intended : cut.Route;
                double atM = Bowl.StandingAtM(cut.Route);
                Bowl.Add(cut.Route, cut.Wagons, atM, atM - cut.LengthM, speedMps: 0);
            }

            Retire(body);
        }

        Bowl.MakeRoom(train);
    }

    private bool RollFreeCuts(in Weather weather)
    {
        bool moves = false, anyStands = false;
        for (int index = 0; index < Traffic.FreeCount; index++)
        {
            Body body = Traffic.Bodies[index];
            if (body.Stands)
            {
                continue;
            }

            body.Roll(site.Day.Condition, weather, Beams.ForceN);
            AxleTriggers.Watch(body);
            FollowPassages(body);
            moves |= body.SpeedMps >= StoppedMps;
            if (Traffic.Touched(index, body.Route, body.FrontM) is { } ahead)
            {
                Meet(ahead, body);
                index--;
            }
            else
            {
                anyStands |= SideSwipes(index, body) || EndsRun(body);
            }
        }

        if (anyStands)
        {
            AddToTracks();
        }

        return moves;
    }

    private void Meet(Body ahead, Body behind)
    {
        Strike(behind, ahead.RearM, ahead.SpeedMps, ahead.Cuts[^1]);
        ahead.Join(behind);
        Traffic.Remove(behind);
        AxleTriggers.Rerouted(ahead);
    }

    private void Report(Accident accident) => AccidentHappened?.Invoke(accident);

    /// <param name="safeMps">The speed at which it would have done no harm.</param>
    private void Report(AccidentKind kind, Body body, double otherMps, double safeMps, Cut? struck = null) => Report(
        new Accident(kind, body.Cuts[0], body.FrontM, body.SpeedMps - otherMps)
        { Struck = struck, Excess = (body.SpeedMps * body.SpeedMps - safeMps * safeMps) / 2 });

    private void FollowPassages(Body body)
    {
        foreach (Cut cut in body.Cuts)
        {
            foreach (Passage passage in cut.Passages)
            {
                passage.Follow(Beams.ForceN[passage.Retarder.Index], passage.ExitMps is null ? body.SpeedMps * Scan.S : 0);
            }
        }
    }

    private void Strike(Body body, double atM, double otherMps, Cut? struck = null)
    {
        if (atM < body.Route.Positions[^1].ToM)
        {
            body.Cuts[0].CaughtUpAtM ??= atM;
            double gentleMps = otherMps + site.Yard.Limits.CouplingSpeedMps;
            Report(AccidentKind.Collision, body, otherMps, body.SpeedMps > gentleMps ? gentleMps : otherMps, struck);
            return;
        }

        body.Cuts[0].Coupling = new Coupling(body.SpeedMps - otherMps, OtherWasRolling: otherMps != 0);
        if (body.SpeedMps - otherMps > Limits.HardCouplingMps)
        {
            Report(AccidentKind.HardCoupling, body, otherMps, Math.Max(0, otherMps + Limits.HardCouplingMps), struck);
        }
    }

    /// <summary>One that meets a standing cut goes no further. Returns whether it did.</summary>
    private bool SideSwipes(int index, Body body)
    {
        if (body.Cuts[0].Incidents.HasFlag(Incidents.SideSwipe) || Traffic.Fouling(index, body) is not { } ahead)
        {
            return false;
        }

        body.Cuts[0].Incidents |= Incidents.SideSwipe;
        Report(AccidentKind.SideSwipe, body, ahead.SpeedMps, ahead.SpeedMps, ahead.Cuts[^1]);
        if (ahead.Stands)
        {
            Halt(body);
        }

        return ahead.Stands;
    }

    private bool EndsRun(Body body)
    {
        double standingAtM = Bowl.StandingAtM(body.Route);
        if (body.FrontM >= standingAtM)
        {
            StandingGroup? group = Bowl.Nearest(body.Route);
            double heldMps = StandingGroup.HeldAtEndMps(body.Route, [.. body.Wagons.Select(each => each.Wagon)]);
            if (group is null && body.SpeedMps > heldMps)
            {
                body.Cuts[0].Incidents |= Incidents.RollOut;
                Report(AccidentKind.RollOut, body, 0, heldMps);
            }
            else
            {
                Strike(body, standingAtM, group?.SpeedMps ?? 0);
            }

            body.BackTo(standingAtM);
            body.Stand();
        }
        else if (body.SpeedMps < StoppedMps && body.IsSlowing)
        {
            // A cut that ran ahead of a braking train and failed to clear the crest only waits to be pushed again.
            if (body.RearM >= 0 || body.HasAxleInRetarder())
            {
                Halt(body);
            }
        }

        return body.Stands;
    }

    /// <summary>A gap is known only once every cut ahead in that track has ended too.</summary>
    private void AddToTracks()
    {
        var unsettled = new HashSet<Route>();
        foreach (Body body in Traffic.Free.ToArray())
        {
            if (!body.Stands || body.Fouls || unsettled.Contains(body.Route))
            {
                unsettled.Add(body.Route);
                continue;
            }

            MeasureGap(body);
            if (!body.Cuts[0].Incidents.HasFlag(Incidents.RollOut))
            {
                double? metMps = body.Cuts[0].Coupling?.SpeedMps;
                Bowl.Add(body.Route, body.Wagons, body.FrontM, body.RearM, metMps);
            }

            Retire(body);
        }
    }

    private void MeasureGap(Body body)
    {
        if (body.Cuts[0].Coupling is null && !body.Cuts[0].Incidents.HasFlag(Incidents.RollOut))
        {
            body.Cuts[0].GapM = Math.Max(0, Bowl.StandingAtM(body.Route) - body.FrontM);
        }
    }

    private void Retire(Body body)
    {
        Traffic.Remove(body);
        Interlocking.Notify();
        foreach (Cut cut in body.Cuts)
        {
            cut.Passages.ForEach(Beams.Leave);
            cut.NoteExtremes();
            cut.CouplesCarefully = endsInCarefulCut[cut.Route.Index]
                || body.Cuts.Exists(each => each.Handling == Handling.Careful);
            endsInCarefulCut[cut.Route.Index] = cut.Handling == Handling.Careful;
            ended(cut);
        }
    }
}
