using HumpControl.Physics.Rolling;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.World;

/// <summary>Each track's standing wagons.</summary>
/// <param name="bodies">The cuts not yet added to them, in humping order.</param>
internal sealed class Bowl(Yard yard, List<Body> bodies, Action<Accident> happened)
{
    private const int StepMs = 200;

    /// <summary>From the siren until the staff have shoes under whatever moves.</summary>
    private const int CatchingMs = 40_000;

    /// <summary>They come round to any cut that has stopped short within this time.</summary>
    private const double SecuredAfterS = 300;

    private static readonly Wagon UsualWagon = new(WagonType.Gondola, 60_000);

    /// <summary>By route index, from the far end.</summary>
    private readonly List<StandingGroup>[] groups = [.. yard.Routes.Select(_ => new List<StandingGroup>())];

    /// <summary>The tracks that an operator has had worked. The staff leave those as they are.</summary>
    private readonly HashSet<Route> worked = [];

    private long? sirenAtMs;

    public bool IsMoving { get; private set; }

    /// <summary>Null in an empty track.</summary>
    public StandingGroup? Nearest(Route route) => groups[route.Index] is [.., var nearest] ? nearest : null;

    /// <summary>From the crest: the nearest standing wagon, or the end of an empty track.</summary>
    public double StandingAtM(Route route) => Nearest(route)?.RearM ?? route.EndM;

    /// <summary>
    /// Fills a track with secured wagons, from this place to the foot of its rise. At its end, that empties it.
    /// </summary>
    public void Fill(Route route, double fromM)
    {
        List<Wagon> wagons = [.. Enumerable.Repeat(UsualWagon, Math.Max(1, (int)((route.FootM - fromM) / UsualWagon.LengthM)))];
        double frontM = Math.Min(route.EndM, fromM + wagons.Count * UsualWagon.LengthM);
        groups[route.Index] = fromM >= route.EndM ? [] : [new(route, frontM, wagons) { RearM = fromM, IsSecured = true }];
    }

    /// <summary>Draws so many wagons out at the far end. With 0, it closes them all up there.</summary>
    public void Work(Route route, int pulled)
    {
        Wagon[] all = [.. groups[route.Index].SelectMany(group => group.Wagons)];
        List<Wagon> left = [.. all.Skip(pulled)];
        double lengthM = left.Sum(wagon => wagon.LengthM), frontM = pulled == 0 ? route.EndM : StandingAtM(route) + lengthM;
        groups[route.Index] = left is [] ? [] : [new(route, frontM, left) { IsSecured = true }];
        worked.Add(route);
    }

    /// <param name="speedMps">That at which it met the nearest wagons, if it did.</param>
    public void Add(Route route, IEnumerable<RollingWagon> wagons, double frontM, double rearM, double? speedMps)
    {
        var added = new StandingGroup(route, frontM, [.. wagons.Select(each => each.Wagon)]) { RearM = rearM };
        if (speedMps is { } metMps && Nearest(route) is { } ahead)
        {
            added.SpeedMps = metMps + ahead.SpeedMps;
            ahead.Couple(added);
        }
        else
        {
            added.IsSecured = speedMps is not null;
            groups[route.Index].Add(added);
        }

        IsMoving |= Nearest(route)!.SpeedMps != 0;
    }

    public void Advance(in Weather weather, bool siren, long clockMs)
    {
        sirenAtMs = clockMs - sirenAtMs > CatchingMs ? null : sirenAtMs ?? (siren ? clockMs : null);
        if (clockMs % StepMs != 0)
        {
            return;
        }

        IsMoving = false;
        foreach (Route route in yard.Routes)
        {
            List<StandingGroup> track = groups[route.Index];
            for (int index = 0; index < track.Count; index++)
            {
                StandingGroup group = track[index];
                group.LooseS += StepMs / 1000.0;
                group.IsSecured |= group.LooseS > SecuredAfterS
                    || (group.SpeedMps != 0 && clockMs - sirenAtMs > CatchingMs - StepMs);
                group.Advance(weather, StepMs / 1000.0);
                IsMoving |= group.SpeedMps != 0;
                index -= IsGoneOrCoupled(route, index) ? 1 : 0;
            }
        }
    }

    public double FreeLengthM(Route route) => StandingAtM(route) - route.BowlFromM;

    /// <summary>What will be left once every cut bound for the track is in it.</summary>
    public double SpareM(Route route) => FreeLengthM(route) - ComingM(route).Sum();

    /// <summary>
    /// The rear of the nearest wagon that has reached this track, standing or rolling, ahead of the given body.
    /// </summary>
    public double NearestM(Route route, Body behind)
    {
        double nearestM = StandingAtM(route);
        for (int index = 0; bodies[index] != behind; index++)
        {
            Body body = bodies[index];
            nearestM = body.Route == route && body.FrontM > route.BowlFromM ? Math.Max(body.RearM, route.BowlFromM) : nearestM;
        }

        return nearestM;
    }

    public void Prepare(TrueTrain train, bool isEmptied)
    {
        foreach (Route route in yard.Routes.Except(worked))
        {
            Free(
                route, train,
                train.Wagons.Where((_, at) => train.List.Wagons[at].Route == route).Sum(each => each.Wagon.LengthM));
            if ((isEmptied ? route.EndM : route.BowlFromM + train.Fitted?.FreeLengthM[route.Index]) is { } fromM)
            {
                Fill(route, fromM);
            }
        }
    }

    /// <summary>A track is full if its next cut would leave less than the least spare length.</summary>
    public void MakeRoom(TrueTrain train)
    {
        foreach (Route route in yard.Routes)
        {
            double[] comingM = ComingM(route);
            if (FreeLengthM(route) < comingM.FirstOrDefault() + FreeLengths.LeastSpareM)
            {
                Free(route, train, comingM.Sum());
            }
        }
    }

    private double[] ComingM(Route route) =>
        [.. bodies.SelectMany(body => body.Cuts).Where(cut => cut.Route == route).Select(cut => cut.LengthM)];

    private void Free(Route route, TrueTrain train, double wagonsM) =>
        Fill(route, route.BowlFromM + FreeLengths.For(route, wagonsM, train.SpareM[route.Index]));

    private bool IsGoneOrCoupled(Route route, int index)
    {
        (List<StandingGroup> track, StandingGroup group) = (groups[route.Index], groups[route.Index][index]);
        void Report(AccidentKind kind, double atM, double speedMps) => happened(new Accident(kind, null, atM, speedMps));

        if (index > 0 && track[index - 1] is var ahead && group.FrontM >= ahead.RearM && group.SpeedMps > ahead.SpeedMps)
        {
            if (group.SpeedMps - ahead.SpeedMps > Limits.HardCouplingMps)
            {
                Report(AccidentKind.HardCoupling, ahead.RearM, group.SpeedMps - ahead.SpeedMps);
            }

            ahead.Couple(group);
            return track.Remove(group);
        }

        if (group.FrontM >= route.EndM && group.SpeedMps > group.HeldAtEndMps())
        {
            Report(AccidentKind.RollOut, route.EndM, group.SpeedMps);
            return track.Remove(group);
        }

        if (group.FrontM >= route.EndM && group.SpeedMps > 0)
        {
            group.HaltWithFrontAt(route.EndM);
        }
        else if (group.RearM < route.BowlFromM && group.SpeedMps < 0)
        {
            Report(AccidentKind.RollBack, route.BowlFromM, -group.SpeedMps);
            group.HaltWithFrontAt(group.FrontM + route.BowlFromM - group.RearM);
        }

        return false;
    }
}
