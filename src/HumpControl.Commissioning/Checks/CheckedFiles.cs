using HumpControl.Descriptions.Sites;
using HumpControl.Descriptions.Yards;
using HumpControl.Field.Sites;
using HumpControl.Files;
using HumpControl.Tables.Calibrations;
using HumpControl.Tables.HumpLists;
using HumpControl.Tables.Profiles;

namespace HumpControl.Commissioning.Checks;

/// <summary>Reads files of any kind, each as far as it can be, and gathers the faults of all.</summary>
public sealed class CheckedFiles(Action<InputFault> warn)
{
    private readonly List<InputFault> faults = [];

    private enum Kind
    {
        Table,
        Yard,
        Site,
    }

    public IReadOnlyList<InputFault> Faults => faults;

    /// <summary>The summary is null for a file that is refused.</summary>
    /// <param name="listYard">
    /// The yard for hump lists, given the yard files that are among the paths, or the one site's yard; null if it is refused.
    /// </param>
    public (string Path, FileSummary? Summary)[] Read(string[] paths, Func<Yard?[], Yard?> listYard)
    {
        Dictionary<string, Content> files = paths.Distinct().ToDictionary(path => path, Load);
        Dictionary<string, Yard?> yards = files.Where(file => file.Value.Kind == Kind.Yard).ToDictionary(
            file => file.Key, file => file.Value.Bytes is null ? null : Tried(() => YardFile.Parse(file.Value.Text, file.Key)));
        Dictionary<string, Site?> sites = files.Where(file => file.Value.Kind == Kind.Site)
            .ToDictionary(file => file.Key, file => Tried(() => SiteFile.Parse(file.Value.Text, file.Key, warn: warn)));
        Site? onlySite = sites.Count == 1 ? sites.Values.Single() : null;
        Yard? forLists = Tried(() => listYard(yards.Count == 0 && onlySite is not null ? [onlySite.Yard] : [.. yards.Values]));
        FileSummary? Summary(string path) => files[path] switch
        {
            { Kind: Kind.Yard } => yards[path] is { } yard ? new YardSummary(yard) : null,
            { Kind: Kind.Site } => sites[path] is { } site ? new SiteSummary(site) : null,
            { Bytes: { } bytes } when forLists is not null => Tried(() => Table(path, bytes, forLists, onlySite)),
            _ => null,
        };
        return [.. paths.Select(path => (path, Summary(path)))];
    }

    private static bool IsOfHeader(InputFault fault) =>
        fault.Cause.StartsWith("missing column", StringComparison.Ordinal)
            || fault.Cause.StartsWith("no header", StringComparison.Ordinal);

    private static Content Identify(string path, byte[] bytes)
    {
        if (Path.GetExtension(path).ToLowerInvariant() is ".csv" or ".tsv"
            || (TextFile.IsWorkbook(bytes) && !YardFile.IsOne(path, "")))
        {
            return new Content(Kind.Table, bytes, "");
        }

        string text = TextFile.Decode(bytes, path);
        return new Content(SiteFile.IsOne(text) ? Kind.Site : YardFile.IsOne(path, text) ? Kind.Yard : Kind.Table, bytes, text);
    }

    /// <summary>Only a table that lacks a hump list's header is read again, to see whether it is of another kind.</summary>
    private FileSummary Table(string path, byte[] bytes, Yard yard, Site? site)
    {
        try
        {
            return new HumpListSummary(HumpListFile.Parse(bytes, path, yard, warn, site?.Marks));
        }
        catch (InputException refused) when (refused.Faults.Any(IsOfHeader) && CalibrationFile.IsOne(bytes))
        {
            return new CalibrationSummary(yard, CalibrationFile.Parse(bytes, path, yard, warn));
        }
        catch (InputException refused) when (refused.Faults.Any(IsOfHeader) && ProfileFile.IsOne(bytes))
        {
            return new ProfileSummary(ProfileFile.Parse(bytes, path, warn));
        }
    }

    private Content Load(string path) =>
        Tried(() => Identify(path, InputFile.Read(path)))
        ?? new Content(YardFile.IsOne(path, "") ? Kind.Yard : Kind.Table, null, "");

    private T? Tried<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (InputException refused)
        {
            faults.AddRange(refused.Faults);
            return default;
        }
    }

    /// <param name="Bytes">Null if the file cannot be read.</param>
    private sealed record Content(Kind Kind, byte[]? Bytes, string Text);
}
