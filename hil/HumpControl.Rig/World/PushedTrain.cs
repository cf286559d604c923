using HumpControl.Control.Tick;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Rolling;
using HumpControl.Physics.Wagons;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.World;

/// <summary>The train on the crest: it pushes its cuts, lets the front one go, and picks up any that it meets again.</summary>
internal sealed class PushedTrain(TrueSite site, Traffic traffic, Lineside lineside)
{
    private const double StartM = -15;
    private const double ClearOfTrainM = 1;

    private readonly Condition condition = site.Day.Condition;
    private readonly Locomotive locomotive = new(site.Yard);
    private readonly RollingWagon[] judged = new RollingWagon[HumpList.MaxWagons + 1];
    private readonly RollingWagon restOfTrain = Unyielding(site.Yard);
    private readonly double sightFromM = site.Yard.Counters.Select(counter => counter.AtM)
        .Concat(site.Yard.Radars.Select(radar => radar.FromM))
        .Concat(site.Yard.Switches.Select(railSwitch => railSwitch.LockedFromM))
        .Append(site.Yard.Scale?.AtM ?? 0).Append(0).Min();

    public double SpeedMps => locomotive.SpeedMps;

    /// <summary>It has run up against a cut that stands.</summary>
    public bool IsBlocked { get; private set; }

    /// <summary>How many pushed bodies have reached a device or the crest. The places of the others are not kept up.</summary>
    public int InSight { get; private set; }

    public void BringUp(IEnumerable<Body> bodies)
    {
        locomotive.HaltAt(StartM);
        double frontM = StartM;
        foreach (Body body in bodies)
        {
            body.Push(frontM, 0, condition);
            lineside.SetDown(body);
            traffic.Bodies.Add(body);
            frontM = BunchedBehind(body);
        }
    }

    public void Advance(double advisedMps, bool stop, in Weather weather, ReadOnlySpan<double> shoeForceN, long clockMs)
    {
        bool hasWork = traffic.Pushed.Length > 0 || traffic.Free is [.., { Stands: false, RearM: < 0 }];
        locomotive.Advance(advisedMps, stop || !hasWork);
        IsBlocked = false;
        if (locomotive.SpeedMps > 0 && traffic.FreeCount > 0)
        {
            MeetCutsAhead();
        }

        Judge(weather, shoeForceN);
        Place(clockMs);

        // Cuts are uncoupled at the crest: until then, a braking train holds them back.
        if (InSight > 0 && traffic.Pushed[0] is { FrontM: > 0 } front
            && Roller.AccelerationMps2(front.Wagons, weather, shoeForceN) > locomotive.AccelerationMps2)
        {
            LetGo(front, clockMs);
        }
    }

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
            locomotive.FrontM += ahead.Wagons.Sum(wagon => wagon.Wagon.Type.LengthM - condition.SlackM / 2);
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

    private void Place(long clockMs)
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

            body.Push(frontM, locomotive.SpeedMps, condition);
            lineside.Watch(body, clockMs);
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
        var type = new WagonType(like.LengthM, like.BaseM)
        {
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
