namespace HumpControl.Field.Sites;

/// <summary>Where a site's service keeps whatever the site file gives no place for.</summary>
/// <param name="Prefix">Keeps apart the files of several sites in one folder.</param>
public sealed record StateFolder(string FullPath, string Prefix)
{
    /// <summary>systemd tells a service of its StateDirectory in this variable.</summary>
    public const string Variable = "STATE_DIRECTORY";

    private const string UnitsSiteFolder = "/etc/humpcontrol", UnitsStateFolder = "/var/lib/humpcontrol";

    /// <summary>A command typed in a shell lacks the variable, and must still find the files of the shipped unit.</summary>
    /// <param name="managersFolders">The value of <see cref="Variable"/>.</param>
    public static StateFolder Of(string sitePath, string? managersFolders)
    {
        (string beside, string name) =
            (Path.GetDirectoryName(Path.GetFullPath(sitePath))!, Path.GetFileNameWithoutExtension(sitePath));
        return new(
            managersFolders?.Split(Path.PathSeparator) is [{ Length: > 0 } first, ..] ? Path.GetFullPath(first)
            : beside == UnitsSiteFolder ? UnitsStateFolder
            : beside,
            name == "site" ? "" : $"{name}.");
    }

    /// <summary>The full path of this site's file of that name.</summary>
    public string PathOf(string name) => Path.Join(FullPath, Prefix + name);
}
