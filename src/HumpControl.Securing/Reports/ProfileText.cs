using HumpControl.Securing.Profiles;

namespace HumpControl.Securing.Reports;

/// <summary>How reports print a profile's figures.</summary>
public static class ProfileText
{
    /// <summary>Without the last bits of a sum, and without a minus on zero.</summary>
    public static double Tidy(double value) => Math.Round(value, 6) + 0;

    public static string Describe(TrackProfile profile) =>
        $"{$"{profile.Shape}".ToLowerInvariant()}, "
        + $"with a mean rise of {Math.Round(profile.MeanPermille, 2) + 0:F2} ‰ from A to B";
}
