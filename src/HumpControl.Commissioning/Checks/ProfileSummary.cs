using HumpControl.Reporting;
using HumpControl.Securing.Profiles;
using static HumpControl.Securing.Reports.ProfileText;

namespace HumpControl.Commissioning.Checks;

internal sealed class ProfileSummary(TrackProfile profile) : FileSummary
{
    public override object Json() => new
    {
        Kind = "profile",
        LengthM = Tidy(profile.LengthM),
        profile.Shape,
        MeanPermille = Tidy(profile.MeanPermille),
        Segments = profile.Segments.Select(each => new Segment(Tidy(each.LengthM), Tidy(each.RisePermille))),
    };

    public override void Print(string path, Terminal terminal)
    {
        terminal.Line($"{path}: a valid profile of {profile.LengthM:0.##} m: {Describe(profile)}.");
        terminal.Table(
            ["From, m", "To, m", "Rise, ‰", "End above A, m"],
            profile.Segments.Select((each, index) => (string[])
            [
                $"{profile.Points[index].AtM:F1}",
                $"{profile.Points[index + 1].AtM:F1}",
                $"{each.RisePermille:F2}",
                $"{Tidy(profile.Points[index + 1].HeightM):F3}",
            ]));
    }
}
