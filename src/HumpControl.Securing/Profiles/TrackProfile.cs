using HumpControl.Physics.Layout;

namespace HumpControl.Securing.Profiles;

/// <summary>An end of a track, or the side of a group of wagons that faces it. In the bowl, A is the hump's end.</summary>
public enum TrackEnd
{
    A,
    B,
}

/// <summary>The kinds of profile in sections 5 and 6 of the 1996 recommendations.</summary>
public enum ProfileShape
{
    Level,
    Monotone,
    Sawtooth,
    Hill,
    Pit,
}

/// <summary>An even grade. A positive rise is uphill from A to B.</summary>
public readonly record struct Segment(double LengthM, double RisePermille);

/// <summary>A place where the grade changes, along the track from end A and above it.</summary>
public readonly record struct ProfilePoint(double AtM, double HeightM);

/// <summary>A track's grades from end A to end B.</summary>
public sealed class TrackProfile
{
    /// <summary>A grade below this counts as level (1996 recommendations, 5.1).</summary>
    public const double LevelBelowPermille = 0.5;

    /// <summary>Allowed before any rounding or comparison, so that the last bit of a sum decides nothing.</summary>
    internal const double Slack = 1e-9;

    public TrackProfile(IEnumerable<Segment> segments)
    {
        Segments = [.. segments];
        if (Segments.IsEmpty || !Segments.All(each => each.LengthM > 0 && double.IsFinite(each.LengthM * each.RisePermille)))
        {
            throw new ArgumentException("A profile needs segments, each with a length and a grade.", nameof(segments));
        }

        List<ProfilePoint> points = [default];
        foreach ((double lengthM, double risePermille) in Segments)
        {
            points.Add(new ProfilePoint(points[^1].AtM + lengthM, points[^1].HeightM + lengthM * risePermille / 1000));
        }

        Points = [.. points];
    }

    public ImmutableArray<Segment> Segments { get; }

    /// <summary>Both ends, and every joint of two segments.</summary>
    public ImmutableArray<ProfilePoint> Points { get; }

    public double LengthM => Points[^1].AtM;

    /// <summary>The rise from A to B, weighted by length (4.2).</summary>
    public double MeanPermille => 1000 * Points[^1].HeightM / LengthM;

    public ProfileShape Shape =>
        Segments.All(each => Math.Abs(each.RisePermille) < LevelBelowPermille - Slack) ? ProfileShape.Level
        : SummitM is not null ? ProfileShape.Hill
        : BottomM is not null ? ProfileShape.Pit
        : Segments.Any(each => each.RisePermille * Math.Sign(MeanPermille) < -Slack) ? ProfileShape.Sawtooth
        : ProfileShape.Monotone;

    /// <summary>The first of the highest points, if they are above both ends.</summary>
    internal double? SummitM => FarthestBeyondEndsM(1);

    /// <summary>The first of the lowest points, if they are below both ends.</summary>
    internal double? BottomM => FarthestBeyondEndsM(-1);

    /// <summary>A bowl track, from its last retarder to its end.</summary>
    public static TrackProfile OfBowl(Route route) => Along(route).Between(
        route.BowlFromM - route.Sections[0].FromM, route.EndM - route.Sections[0].FromM);

    /// <summary>The same track seen from end B.</summary>
    internal TrackProfile Mirrored() =>
        new(Segments.Reverse().Select(each => each with { RisePermille = 0 - each.RisePermille }));

    /// <summary>The part between two distances from A, which must overlap the profile.</summary>
    public TrackProfile Between(double fromM, double toM) => new(Segments
        .Select((each, index) =>
            each with { LengthM = Math.Min(toM, Points[index + 1].AtM) - Math.Max(fromM, Points[index].AtM) })
        .Where(each => each.LengthM > Slack / 2));

    /// <summary>At a joint, the segment that begins there.</summary>
    internal double RisePermilleAt(double atM) => Segments[SegmentAt(atM)].RisePermille;

    public double HeightM(double atM)
    {
        int index = SegmentAt(atM);
        return Points[index].HeightM + (atM - Points[index].AtM) * Segments[index].RisePermille / 1000;
    }

    /// <summary>A whole route, with A at the start of its first section.</summary>
    public static TrackProfile Along(Route route)
    {
        Grade[] grades = [.. route.Sections.SelectMany(section => section.Profile)];
        return new(grades.Select((grade, index) =>
            new Segment(grade.ToM - (index == 0 ? route.Sections[0].FromM : grades[index - 1].ToM), 0 - grade.FallPermille)));
    }

    private int SegmentAt(double atM) => Points.Skip(1).Take(Segments.Length - 1).TakeWhile(point => point.AtM <= atM).Count();

    private double? FarthestBeyondEndsM(int sign)
    {
        double farthestM = Points.Max(point => sign * point.HeightM);
        return farthestM > Math.Max(0, sign * Points[^1].HeightM) + Slack
            ? Points.First(point => sign * point.HeightM >= farthestM - Slack).AtM
            : null;
    }
}
