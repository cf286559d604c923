using HumpControl.Descriptions.Yaml;
using HumpControl.Field.Sites;

namespace HumpControl.Descriptions.Sites;

/// <summary>A site's <c>recordings</c>: a folder, a map with the folder and the limits, or <c>none</c>.</summary>
internal static class RecordingPlaceReader
{
    private const double UsualDays = 90;
    private const double UsualMb = 20_000;

    /// <summary>Null for <c>none</c>.</summary>
    public static RecordingPlace? Read(YamlValue? value, string siteFolder, string usualFolder)
    {
        if (value is { IsNone: true })
        {
            return null;
        }

        YamlMap? given = value is null or { Scalar: not null } ? null : value.Map("folder", "keep_days", "keep_mb");
        YamlValue? folder = given is null ? value : given.Optional("folder");
        return new RecordingPlace(
            folder is null ? usualFolder : Path.GetFullPath(SitePath.Read(folder, siteFolder)),
            TimeSpan.FromDays(given?.Optional("keep_days")?.Number(1, 36_500) ?? UsualDays),
            (long)(1e6 * (given?.Optional("keep_mb")?.Number(1, 1e9) ?? UsualMb)));
    }
}
