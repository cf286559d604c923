using HumpControl.Physics.Layout;

namespace HumpControl.Cli.Starter;

/// <summary>The line from one switch to the next, or to the end of a track. It leads to a run of neighbouring tracks.</summary>
/// <param name="Depth">How many switches lie before it.</param>
internal sealed record Lead(int FirstTrack, int LastTrack, Lead? After, Side Branch, int Depth, double FromM, double ToM)
{
    public bool IsTrack => FirstTrack == LastTrack;

    public string Name => IsTrack ? $"T{FirstTrack}" : $"{FirstTrack}-{LastTrack}";

    public List<Curve> Curves { get; } = [];

    /// <summary>Where its retarders may start, past its first curve.</summary>
    public double StraightFromM => Curves[0].ToM + Fan.ClearM;
}

/// <summary>
/// The plan of an invented bowl. Each switch halves a run of tracks, each lead heads away from the middle by as much as its tracks
/// lie from it, so that none cross, and a last curve brings each track parallel at its own place.
/// </summary>
internal sealed class Fan
{
    public const double ClearM = 6;

    private const double RadiusM = 200;
    private const double TrackSpacingM = 5.3;
    private const double ShortestLeadM = 24;

    private readonly int tracks;
    private readonly double radPerTrack;
    private readonly double retardersM;

    /// <param name="retardersM">Straight line for a position behind the first switch; 0 for none.</param>
    public Fan(int tracks, double firstPointsM, double retardersM)
    {
        (this.tracks, this.retardersM) = (tracks, retardersM);
        radPerTrack = double.DegreesToRadians(Math.Min(4.7, 24 / Math.Sqrt(tracks) / 2.2));
        Split(new Lead(1, tracks, null, default, 0, 0, firstPointsM), asideM: 0);
    }

    /// <summary>Each before those that come after it, and the left before the right. A track's ends where it has come parallel.</summary>
    public List<Lead> Leads { get; } = [];

    private static double Tidy(double metres) => Math.Round(metres, 1);

    private static Curve Turn(double fromM, double rad) =>
        new(Tidy(fromM), Math.Max(0.1, Tidy(Math.Abs(rad) * RadiusM)), RadiusM, rad < 0 ? Side.Left : Side.Right);

    /// <summary>In tracks, to the right of the bowl's middle.</summary>
    private double Offset(Lead lead) => (lead.FirstTrack + lead.LastTrack - 1 - tracks) / 2.0;

    private void Split(Lead stem, double asideM)
    {
        int middle = (stem.FirstTrack + stem.LastTrack) / 2;
        Branch(new Lead(stem.FirstTrack, middle, stem, Side.Left, stem.Depth + 1, stem.ToM, 0), asideM);
        Branch(new Lead(middle + 1, stem.LastTrack, stem, Side.Right, stem.Depth + 1, stem.ToM, 0), asideM);
    }

    private void Branch(Lead lead, double asideM)
    {
        (double fromRad, double rad) = (Offset(lead.After!) * radPerTrack, Offset(lead) * radPerTrack);
        Curve turnout = Turn(lead.FromM, rad - fromRad);
        lead.Curves.Add(turnout);
        asideM += Math.Sign(rad - fromRad) * RadiusM * (Math.Cos(fromRad) - Math.Cos(rad));
        double toM = Math.Ceiling(Math.Max(lead.FromM + ShortestLeadM, lead.StraightFromM + (lead.Depth == 1 ? retardersM : 0)));
        asideM += (toM - turnout.ToM) * Math.Sin(rad);
        if (!lead.IsTrack)
        {
            Leads.Add(lead with { ToM = toM });
            Split(Leads[^1], asideM);
            return;
        }

        if (rad != 0)
        {
            double straightM = (Offset(lead) * TrackSpacingM - asideM - Math.Sign(rad) * RadiusM * (1 - Math.Cos(rad))) / Math.Sin(rad);
            lead.Curves.Add(Turn(toM + Math.Max(0, straightM), -rad));
        }

        Leads.Add(lead with { ToM = Math.Max(toM, lead.Curves[^1].ToM) });
    }
}
