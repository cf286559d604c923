using System.Runtime.InteropServices;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.World;

/// <summary>The simulated yard: it moves the train and every cut by one scan, and says when a cut's run has ended.</summary>
internal sealed class Hump
{
    private const double StoppedMps = 0.01;

    private readonly TrueSite site;
    private readonly Action<Cut> ended;
    private readonly Traffic traffic;
    private readonly Bowl bowl;
    private readonly Wind wind = new();
    private readonly Instruments instruments;
    private readonly Interlocking interlocking;
    private readonly Lineside lineside;
    private readonly PushedTrain pushed;

    public Hump(TrueSite site, Action<Cut> ended)
    {
        (this.site, this.ended) = (site, ended);
        Readings = new FieldInputs(site.Yard);
        Array.Fill(Readings.Retarders, new RetarderReading(0, Healthy: true, Manual: false));
        Array.Fill(Readings.Switches, SwitchReading.Left);
        traffic = new Traffic(site.Yard);
        bowl = new Bowl(site.Yard, traffic.Bodies);
        Beams = new Beams(site, Readings.Retarders);
        instruments = new Instruments(site, Readings);
        interlocking = new Interlocking(Readings.Switches);
        lineside = new Lineside(site.Yard, instruments, interlocking, Beams, bowl);
        pushed = new PushedTrain(site, traffic, lineside);
    }

    /// <summary>What the devices show, before it goes into the registers.</summary>
    public FieldInputs Readings { get; }

    public Beams Beams { get; }

    public long ClockMs => Readings.ClockMs;

    public bool IsStill { get; private set; } = true;

    /// <summary>Every cut of the train has ended.</summary>
    public bool IsEmpty => traffic.Bodies.Count == 0;

    public bool HasCutsToPush => traffic.Pushed.Length > 0;

    public bool TrainIsBlocked => pushed.IsBlocked;

    /// <summary>Some cut stands short of the bowl.</summary>
    public bool IsFouled => traffic.Bodies.Exists(body => body.Stands && body.Fouls);

    public bool AllStand => traffic.Bodies.TrueForAll(body => body.Stands);

    /// <summary>Holding the gusts while a policy plans gives every policy the same ones from the start of pushing.</summary>
    public bool HoldsGusts { get; set; }

    public void Prepare(TrueTrain train)
    {
        bowl.Prepare(train);
        wind.Change(train.Weather, new Dice(site.Seed, Purpose.Gusts, train.Number));
        instruments.Prepare(train);
    }

    public void BringUp(TrueTrain train, IEnumerable<PlannedCut> plan)
    {
        pushed.BringUp(plan.Select(planned => new Body(new Cut(site, train, planned))));
        interlocking.Notify();
    }

    public void Advance(ReadOnlySpan<int> steps, double advisedMps, bool stop)
    {
        Beams.Advance(steps, ClockMs);
        Readings.ClockMs += Scan.Ms;
        if (!HoldsGusts)
        {
            wind.Advance();
        }

        Weather weather = wind.Now;
        bool moves = RollFreeCuts(weather);
        pushed.Advance(advisedMps, stop, weather, Beams.ForceN, ClockMs);
        IsStill = !moves && pushed.SpeedMps == 0;
        interlocking.Advance(traffic.Bodies, ClockMs);
        instruments.Read(CollectionsMarshal.AsSpan(traffic.Bodies)[..(traffic.FreeCount + pushed.InSight)], bowl);
        (Readings.Weather, Readings.PushingSpeedMps) = (wind.Mean, pushed.SpeedMps);
    }

    /// <summary>The operator's work in a stop: stalled cuts go into their tracks, and full tracks are pulled down.</summary>
    public void Clear(TrueTrain train)
    {
        foreach (Body body in traffic.Bodies.Where(body => body.Stands).ToList())
        {
            MeasureGap(body);
            foreach (Cut cut in body.Cuts)
            {
                bool canStillGetThere = cut.Intended.DividingSwitch(cut.Route)?.LockedFromM > cut.Wagons[0].FrontM;
                cut.Route = canStillGetThere ? cut.Intended : cut.Route;
                bowl.StandingAtM[cut.Route.Index] -= cut.LengthM;
            }

            Retire(body);
        }

        bowl.MakeRoom(train);
    }

    private bool RollFreeCuts(in Weather weather)
    {
        bool moves = false, anyStands = false;
        for (int index = 0; index < traffic.FreeCount; index++)
        {
            Body body = traffic.Bodies[index];
            if (body.Stands)
            {
                continue;
            }

            body.Roll(site.Day.Condition, weather, Beams.ForceN);
            lineside.Watch(body, ClockMs);
            moves |= body.SpeedMps >= StoppedMps;
            if (traffic.Touched(index, body.Route, body.FrontM) is { } ahead)
            {
                Meet(ahead, body);
                index--;
            }
            else
            {
                anyStands |= EndsRun(body);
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
        Strike(behind, ahead.RearM, ahead.SpeedMps);
        ahead.Join(behind);
        traffic.Remove(behind);
        lineside.Rerouted(ahead);
    }

    private static void Strike(Body body, double atM, double otherMps)
    {
        if (atM >= body.Route.Positions[^1].ToM)
        {
            body.Cuts[0].Coupling = new Coupling(body.SpeedMps - otherMps, OtherWasRolling: otherMps > 0);
        }
        else
        {
            body.Cuts[0].CaughtUpAtM ??= atM;
        }
    }

    private bool EndsRun(Body body)
    {
        double standingAtM = bowl.StandingAtM[body.Route.Index];
        if (body.FrontM >= standingAtM)
        {
            Strike(body, standingAtM, 0);
            body.BackTo(standingAtM);
        }
        else if (body.SpeedMps < StoppedMps && body.IsSlowing)
        {
            // A cut that ran ahead of a braking train and failed to clear the crest only waits to be pushed again.
            bool inRetarder = body.HasAxleInRetarder();
            if (body.RearM < 0 && !inRetarder)
            {
                return false;
            }

            body.Cuts[0].Incidents |= (body.Fouls ? Incidents.Stalled : 0) | (inRetarder ? Incidents.StoppedInRetarder : 0);
        }
        else
        {
            return false;
        }

        body.Stand();
        return true;
    }

    /// <summary>A gap is known only once every cut ahead in that track has ended too.</summary>
    private void AddToTracks()
    {
        var unsettled = new HashSet<Route>();
        foreach (Body body in traffic.Free.ToArray())
        {
            if (!body.Stands || body.Fouls || unsettled.Contains(body.Route))
            {
                unsettled.Add(body.Route);
                continue;
            }

            MeasureGap(body);
            bowl.StandingAtM[body.Route.Index] = body.RearM;
            Retire(body);
        }
    }

    private void MeasureGap(Body body)
    {
        if (body.Cuts[0].Coupling is null)
        {
            body.Cuts[0].GapM = Math.Max(0, bowl.StandingAtM[body.Route.Index] - body.FrontM);
        }
    }

    private void Retire(Body body)
    {
        traffic.Remove(body);
        interlocking.Notify();
        foreach (Cut cut in body.Cuts)
        {
            cut.Passages.ForEach(Beams.Leave);
            ended(cut);
        }
    }
}
