using System.Runtime.InteropServices;

namespace HumpControl.Rig.World;

/// <summary>Every body on the hump in humping order: first those that have left the train, then those still pushed.</summary>
internal sealed class Traffic(Yard yard)
{
    private readonly double[][] sharedToM =
        [.. yard.Routes.Select(one => yard.Routes.Select(other => SharedToM(one, other)).ToArray())];

    public List<Body> Bodies { get; } = [];

    public int FreeCount { get; set; }

    public ReadOnlySpan<Body> Free => CollectionsMarshal.AsSpan(Bodies)[..FreeCount];

    public ReadOnlySpan<Body> Pushed => CollectionsMarshal.AsSpan(Bodies)[FreeCount..];

    /// <summary>
    /// The nearest of the first <paramref name="count"/> bodies that a front coupler on this route has reached.
    /// </summary>
    public Body? Touched(int count, Route route, double frontM)
    {
        ReadOnlySpan<Body> ahead = Free[..count];
        double[] partingM = sharedToM[route.Index];
        for (int index = ahead.Length - 1; index >= 0; index--)
        {
            Body body = ahead[index];
            if (body.RearM < frontM && body.RearM < partingM[body.Route.Index])
            {
                return body;
            }
        }

        return null;
    }

    /// <summary>
    /// One of the first <paramref name="count"/> bodies that this one has come alongside, short of a fouling point.
    /// </summary>
    public Body? Fouling(int count, Body body)
    {
        foreach (Body ahead in Free[..count])
        {
            if (ahead.RearM < body.FrontM && body.RearM < ahead.FrontM && ahead.RearM < ahead.Route.BowlFromM
                && ahead.RearM < ahead.Route.DividingSwitch(body.Route)?.FoulingM)
            {
                return ahead;
            }
        }

        return null;
    }

    /// <summary>Null once that wagon, from 1 in the train's list, has ended its run.</summary>
    public Body? BodyWith(int wagon) => Bodies.Find(body => body.Cuts.Exists(cut => cut.Holds(wagon)));

    public bool IsPushed(Body body) => Bodies.IndexOf(body) >= FreeCount;

    public void Remove(Body free)
    {
        Bodies.Remove(free);
        FreeCount--;
    }

    private static double SharedToM(Route one, Route other) =>
        one == other ? double.PositiveInfinity : one.Sections.Intersect(other.Sections).Max(section => section.ToM);
}
