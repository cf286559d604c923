using HumpControl.Descriptions.Yaml;

namespace HumpControl.Descriptions.Sites;

/// <summary>A path in a site file. It is relative to that file, and may use either kind of slash.</summary>
internal static class SitePath
{
    private const int Longest = 1000;

    public static string Read(YamlValue value, string folder) =>
        value.Text(Longest) is var path && value.IsSound
            ? Path.Combine(folder, path.Replace('\\', Path.DirectorySeparatorChar))
            : ".";

    /// <summary>The full path of a file that is kept unless the site says <c>none</c>.</summary>
    public static string? ReadKept(YamlValue? value, string folder, string usual) =>
        value is null ? usual : value.IsNone ? null : Path.GetFullPath(Read(value, folder));

    /// <summary>COM3 is no file, so only a port that starts with a dot is relative.</summary>
    public static string ReadPort(YamlValue value, string folder) =>
        value.Text(Longest) is var port && port.StartsWith('.') ? Path.GetFullPath(Read(value, folder)) : port;
}
