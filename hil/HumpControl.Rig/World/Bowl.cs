using HumpControl.Rig.Truth;

namespace HumpControl.Rig.World;

/// <summary>Where each track's standing wagons begin.</summary>
/// <param name="bodies">The cuts not yet added to them, in humping order.</param>
internal sealed class Bowl(Yard yard, List<Body> bodies)
{
    /// <summary>By route index, in metres from the crest.</summary>
    public double[] StandingAtM { get; } = [.. yard.Routes.Select(route => route.EndM)];

    public double FreeLengthM(Route route) => StandingAtM[route.Index] - route.BowlFromM;

    /// <summary>What will be left once every cut bound for the track is in it.</summary>
    public double SpareM(Route route) => FreeLengthM(route) - ComingM(route).Sum();

    /// <summary>
    /// The rear of the nearest wagon that has reached this track, standing or rolling, ahead of the given body.
    /// </summary>
    public double NearestM(Route route, Body behind)
    {
        double nearestM = StandingAtM[route.Index];
        for (int index = 0; bodies[index] != behind; index++)
        {
            Body body = bodies[index];
            nearestM = body.Route == route && body.FrontM > route.BowlFromM ? Math.Max(body.RearM, route.BowlFromM) : nearestM;
        }

        return nearestM;
    }

    public void Prepare(TrueTrain train)
    {
        foreach (Route route in yard.Routes)
        {
            Free(
                route, train,
                train.Wagons.Where((_, at) => train.List.Wagons[at].Route == route).Sum(each => each.Wagon.LengthM));
            StandingAtM[route.Index] = route.BowlFromM + train.Fitted?.FreeLengthM[route.Index] ?? StandingAtM[route.Index];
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
        StandingAtM[route.Index] = route.BowlFromM + FreeLengths.For(route, wagonsM, train.SpareM[route.Index]);
}
