using HumpControl.Physics.Rolling;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.World;

/// <summary>The train on the crest: it pushes its cuts, lets the front one go, and picks up any that it meets again.</summary>
internal sealed class PushedTrain(TrueSite site, Traffic traffic, AxleTriggers lineside, Action<Accident> happened)
{
    private const double StartM = -15;
    private const double ClearOfTrainM = 1;
    private const double DrawingBackMps = 1;

    private readonly Condition condition = site.Day.Condition;
    private readonly Locomotive locomotive = new(site.Yard);
    private readonly RollingWagon[] judged = new RollingWagon[HumpList.MaxWagons + 1];
    private readonly RollingWagon restOfTrain = Unyielding(site.Yard);
    private readonly double sightFromM = site.Sensors.CounterAtM
        .Concat(site.Sensors.Radars.Select(radar => radar.FromM))
        .Concat(site.Yard.Switches.Select(railSwitch => railSwitch.LockedFromM))
        .Append(site.Yard.Scale?.AtM ?? 0).Append(0).Min();

    /// <summary>No stop can hold this cut short of the crest any more.</summary>
    public event Action<Cut>? Committed;

    public double SpeedMps => locomotive.SpeedMps;

    /// <summary>It has run up against a cut that stands.</summary>
    public bool IsBlocked { get; private set; }

    /// <summary>How many pushed bodies have reached a device or the crest. The places of the others are not kept up.</summary>
    public int InSight { get; private set; }

    /// <summary>The driver keeps his speed, whatever he is shown.</summary>
    public bool IgnoresSignals { get; set; }

    public bool IsDrawingBack { get; private set; }

    public void BringUp(IEnumerable<Body> bodies)
    {
        locomotive.HaltAt(StartM);
        SetDown(bodies, traffic.Bodies.Count, StartM);
    }

    /// <summary>Where a body's front is, in sight or not.</summary>
    public double FrontOf(Body body)
    {
        double frontM = locomotive.FrontM;
        foreach (Body pushed in traffic.Pushed)
        {
            if (pushed == body)
            {
                return frontM;
            }

            frontM -= BunchedLengthM(pushed);
        }

        return body.FrontM;
    }

    /// <summary>Puts other bodies, or none, in the place of one that is short of the crest. Those behind close up.</summary>
    public void Replace(Body body, params Body[] others)
    {
        (int place, double frontM) = (traffic.Bodies.IndexOf(body), FrontOf(body));
        traffic.Bodies.RemoveAt(place);
        SetDown(others, place, frontM);
    }

    /// <summary>Couples up whatever lies on the crest, and begins to draw the train back to where trains start.</summary>
    public void DrawBack()
    {
        locomotive.HaltAt(traffic.FreeCount > 0 ? traffic.Bodies[0].FrontM : locomotive.FrontM);
        (traffic.FreeCount, IsDrawingBack) = (0, locomotive.FrontM > StartM);
    }

    public void Advance(double advisedMps, bool stop, in Weather weather, ReadOnlySpan<double> shoeForceN, long clockMs)
    {
        if (IsDrawingBack)
        {
            locomotive.HaltAt(Math.Max(StartM, locomotive.FrontM - DrawingBackMps * Scan.S));
            Place();
            IsDrawingBack = locomotive.FrontM > StartM;
            return;
        }

        NoteCommitted(stop, clockMs);
        (advisedMps, stop) = IgnoresSignals ? (SpeedMps, false) : (advisedMps, stop);
        bool hasWork = traffic.Pushed.Length > 0 || traffic.Free is [.., { Stands: false, RearM: < 0 }];
        locomotive.Advance(advisedMps, stop || !hasWork);
        IsBlocked = false;
        if (locomotive.SpeedMps > 0 && traffic.FreeCount > 0)
        {
            MeetCutsAhead();
        }

        Judge(weather, shoeForceN);
        Place();

        // Cuts are uncoupled at the crest: until then, a braking train holds them back.
        if (InSight > 0 && traffic.Pushed[0] is { FrontM: > 0 } front
            && Roller.AccelerationMps2(front.Wagons, weather, shoeForceN) > locomotive.AccelerationMps2)
        {
            LetGo(front, clockMs);
        }
    }

    private void NoteCommitted(bool stop, long clockMs)
    {
        double reachM = locomotive.FrontM + SpeedMps * SpeedMps / (2 * Locomotive.StoppingMps2);
        foreach (Body body in stop ? [] : traffic.Pushed)
        {
            if (reachM < 0)
            {
                break;
            }

            if (body.Cuts[0].CommittedAtMs is null)
            {
                body.Cuts[0].CommittedAtMs = clockMs;
                Committed?.Invoke(body.Cuts[0]);
            }

            reachM -= BunchedLengthM(body);
        }
    }

    private void SetDown(IEnumerable<Body> bodies, int place, double frontM)
    {
        foreach (Body body in bodies)
        {
            body.Push(frontM, locomotive.SpeedMps, condition);
            lineside.SetDown(body);
            traffic.Bodies.Insert(place++, body);
            frontM = BunchedBehind(body);
        }
    }

    private double BunchedLengthM(Body body) => body.Wagons.Sum(wagon => wagon.Wagon.LengthM - condition.SlackM / 2);

    private double BunchedBehind(Body body) => body.RearM + condition.SlackM / 2;

    private void MeetCutsAhead()
    {
        Body last = traffic.Free[^1];
        Body? front = traffic.Pushed is [var first, ..] ? first : null;
        double touchingM = locomotive.FrontM - condition.SlackM / 2;
        last.DrewClear |= last.RearM > touchingM + ClearOfTrainM;
        if (traffic.Touched(traffic.FreeCount, (front ?? last).Route, touchingM) is not { } ahead)
        {
            return;
        }

        if (front is not null && (ahead.DrewClear || ahead.Stands) && ahead.RearM > 0)
        {
            if (front.Cuts[0].CaughtUpAtM is null)
            {
                happened(new Accident(AccidentKind.Collision, front.Cuts[0], ahead.RearM, SpeedMps - ahead.SpeedMps)
                { Struck = ahead.Cuts[^1], Excess = double.PositiveInfinity });
            }

            front.Cuts[0].CaughtUpAtM ??= ahead.RearM;
        }

        if (ahead.Stands || ahead != last)
        {
            locomotive.HaltAt(BunchedBehind(ahead));
            IsBlocked = true;
        }
        else if (ahead.SpeedMps < locomotive.SpeedMps)
        {
            ahead.Cuts[0].Incidents |= Incidents.PushedAgain;
            locomotive.FrontM += BunchedLengthM(ahead);
            traffic.FreeCount--;
        }
        else
        {
            ahead.Prop(touchingM, locomotive.SpeedMps);
        }
    }

    /// <summary>
    /// Judges the pushed wagons that are past the crest, under the coupler forces that keep them at the train's speed.
    /// </summary>
    private void Judge(in Weather weather, ReadOnlySpan<double> shoeForceN)
    {
        int count = 0;
        foreach (Body body in traffic.Pushed[..Math.Min(InSight, traffic.Pushed.Length)])
        {
            for (int index = 0; index < body.Wagons.Length && body.Wagons[index].FrontM > 0; index++)
            {
                judged[count++] = body.Wagons[index];
            }
        }

        if (count > 0)
        {
            (restOfTrain.FrontM, restOfTrain.SpeedMps, judged[count]) = (StartM, locomotive.SpeedMps, restOfTrain);
            Roller.RollRigid(judged.AsSpan(0, count + 1), condition, weather, shoeForceN, 0);
        }
    }

    private void Place()
    {
        InSight = 0;
        double frontM = locomotive.FrontM;
        foreach (Body body in traffic.Pushed)
        {
            // A metre early, so that a radar's late reading has speeds to look back on.
            if (frontM < sightFromM - 1)
            {
                break;
            }

            body.Push(frontM, IsDrawingBack ? DrawingBackMps : locomotive.SpeedMps, condition);
            if (IsDrawingBack)
            {
                lineside.WatchBack(body);
            }
            else
            {
                lineside.Watch(body);
            }

            frontM = BunchedBehind(body);
            InSight++;
        }
    }

    private void LetGo(Body body, long clockMs)
    {
        (locomotive.FrontM, body.DrewClear) = (BunchedBehind(body), false);
        traffic.FreeCount++;
        InSight--;
        foreach (Cut cut in body.Cuts)
        {
            (cut.LeftAtMs, cut.LeftAtMps) = (clockMs, locomotive.SpeedMps);
        }
    }

    /// <summary>A half-loaded wagon of boundless inertia, which no force ahead of it can slow.</summary>
    private static RollingWagon Unyielding(Yard yard)
    {
        WagonType like = WagonType.Gondola;
        var type = new WagonType
        {
            Geometry = like.Geometry,
            Name = "train",
            TareKg = like.TareKg,
            FrontAreaM2 = 0,
            SideAreaM2 = 0,
            Cx = like.Cx,
            Cxx = like.Cxx,
            AxleInertiaKg = 1e12,
        };
        return new RollingWagon(new Wagon(type, type.TareKg + type.PayloadKg / 2), yard.Routes[0]) { ResistanceNPerKn = 0 };
    }
}
