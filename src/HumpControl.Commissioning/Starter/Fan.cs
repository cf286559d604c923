namespace HumpControl.Commissioning.Starter;

/// <summary>The line from one switch to the next, or a track up to where it runs parallel. It leads to a run of tracks.</summary>
/// <param name="Depth">How many switches lie before it.</param>
internal sealed record Lead(int FirstTrack, int LastTrack, Lead? After, Side Branch, int Depth, double FromM)
{
    public bool IsTrack => FirstTrack == LastTrack;

    public string Name => IsTrack ? $"T{FirstTrack}" : $"{FirstTrack}-{LastTrack}";

    public List<Curve> Curves { get; } = [];

    public double ToM { get; set; }

    /// <summary>Where its retarders may start, past the curve of its turnout.</summary>
    public double StraightFromM { get; set; }
}

/// <summary>
/// The plan of an invented bowl, in two halves that fan out from the first switch. Each later switch halves a run of tracks: the
/// inner ones go straight on and the outer ones turn away, so none cross. A last curve brings each track parallel to the others.
/// </summary>
internal sealed class Fan
{
    public const double ClearM = 6;

    private const double RadiusM = 200;
    private const double TrackSpacingM = 5.3;
    private const double ShortestLeadM = 24;

    private readonly int leftTracks;
    private readonly double radPerTrack;
    private readonly double retardersM;

    /// <summary>How far from the middle the last track that was laid in this half lies.</summary>
    private double outermostM;

    /// <param name="retardersM">Straight line for a position behind the first switch; 0 for none.</param>
    public Fan(int tracks, double firstPointsM, double retardersM)
    {
        (leftTracks, this.retardersM) = ((tracks + 1) / 2, retardersM);

        // A 1 in 12 turnout's angle, or less in a wide bowl, whose outer tracks would otherwise turn too far.
        radPerTrack = double.DegreesToRadians(Math.Min(4.7, 11 / Math.Sqrt(tracks)));
        var crest = new Lead(1, tracks, null, default, 0, 0) { ToM = firstPointsM };
        foreach ((Side half, int count) in ((Side, int)[])[(Side.Left, leftTracks), (Side.Right, tracks - leftTracks)])
        {
            outermostM = -TrackSpacingM / 2;
            Lay(crest, half, half, (1, count), fromRad: 0, asideM: 0);
        }

        Leads = [.. Leads.OrderBy(lead => lead.FirstTrack).ThenBy(lead => lead.Depth)];
    }

    /// <summary>Each before those that come after it, and the left before the right.</summary>
    public List<Lead> Leads { get; } = [];

    private static Side Opposite(Side side) => side == Side.Left ? Side.Right : Side.Left;

    private static Curve Turn(double fromM, double rad, Side side) =>
        new(Math.Round(fromM, 1), Math.Round(rad * RadiusM, 1), RadiusM, side);

    /// <param name="ranks">
    /// Of its tracks in their half, from 1 at the bowl's middle. Angles and offsets also count outwards.
    /// </param>
    private void Lay(Lead after, Side half, Side branch, (int Inner, int Outer) ranks, double fromRad, double asideM)
    {
        (int first, int last) = half == Side.Left
            ? (leftTracks + 1 - ranks.Outer, leftTracks + 1 - ranks.Inner)
            : (leftTracks + ranks.Inner, leftTracks + ranks.Outer);
        var lead = new Lead(first, last, after, branch, after.Depth + 1, after.ToM);
        Leads.Add(lead);

        Curve turnout = Turn(lead.FromM, ranks.Inner * radPerTrack - fromRad, half);
        double rad = fromRad + Math.Max(0, turnout.LengthM) / RadiusM;
        lead.Curves.AddRange(rad > fromRad ? [turnout] : []);
        lead.StraightFromM = Math.Ceiling(turnout.ToM) + ClearM;
        lead.ToM = Math.Max(lead.FromM + ShortestLeadM, lead.StraightFromM + (lead.Depth == 1 ? retardersM : 0));
        asideM += RadiusM * (Math.Cos(fromRad) - Math.Cos(rad)) + (lead.ToM - turnout.ToM) * Math.Sin(rad);
        if (lead.IsTrack)
        {
            asideM += RadiusM * (1 - Math.Cos(rad));
            outermostM = Math.Max(asideM, outermostM + TrackSpacingM);
            lead.Curves.Add(Turn(lead.ToM + (outermostM - asideM) / Math.Sin(rad), rad, Opposite(half)));
            lead.ToM = lead.Curves[^1].ToM;
            return;
        }

        int middle = (ranks.Inner + ranks.Outer) / 2;
        Lay(lead, half, Opposite(half), (ranks.Inner, middle), rad, asideM);
        Lay(lead, half, half, (middle + 1, ranks.Outer), rad, asideM);
    }
}
