using System.Globalization;
using HumpControl.Descriptions.Sites;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Reporting;

namespace HumpControl.Commissioning.Checks;

/// <summary>A site's settings, its links, and its register map for the PLC's programmer.</summary>
public sealed class SiteSummary(Site site) : FileSummary
{
    private static readonly string[] Columns = ["link", "unit", "table", "address", "type", "device", "signal", "use", "coding"];

    private readonly RegisterLayout layout = new(site.Map);

    public Yard Yard => site.Yard;

    private CalibrationSummary Known => new(site.Yard, site.Control.Known);

    public override object Json() => new
    {
        Kind = "site",
        Yard = site.Yard.Name,
        Pace = SiteFile.NameOf(site.Pace),
        site.Listen,
        site.Access,
        Journal = site.JournalPath,
        State = site.StatePath,
        TimeZone = site.TimeZone.Id,
        Shifts = site.ShiftStarts,
        site.Control,
        Calibration = site.CalibrationPath is null ? null : new { Path = site.CalibrationPath, Known.Figures },
        Links = site.Links.Select((link, index) => new
        {
            link.Name,
            link.Kind,
            link.Address,
            link.Line?.Baud,
            link.Line?.Parity,
            link.Line?.StopBits,
            link.Line?.LocalEcho,
            TimeoutMs = link.Timeout.TotalMilliseconds,
            Requests = Requests(index),
            RoundMs = RoundMs(index),
        }),
        Points = Rows(),
    };

    public override void Print(string path, Terminal terminal)
    {
        int live = site.Map.Retarders.Count(retarder => retarder.IsLive);
        terminal.Line($"{path}: a valid site. Yard: {site.Yard.Name}; pace: {SiteFile.NameOf(site.Pace)}; "
            + $"live retarders: {live} of {site.Yard.Retarders.Length}.");
        if (site.CalibrationPath is { } calibration)
        {
            terminal.Line($"Known beforehand: {Known.Extent}, from {calibration}.");
        }

        terminal.Table(
            ["Link", "At", "Baud", "Requests a round", "Round on the line, ms"],
            site.Links.Select((link, index) => (string[])
                [link.Name, link.Address, $"{link.Line?.Baud}", $"{Requests(index)}", $"{RoundMs(index):0.0}"]));
        terminal.Table([.. Columns.Select(CultureInfo.InvariantCulture.TextInfo.ToTitleCase)], Rows().Select(Cells));
    }

    public void WriteCsv(TextWriter output)
    {
        using var table = SpreadsheetText.CsvOn(output);
        foreach (string[] row in Rows().Select(Cells).Prepend(Columns))
        {
            table.WriteRecord(Array.ConvertAll(row, SpreadsheetText.Escape));
        }
    }

    private static string[] Cells(Row row) =>
        [row.Link, $"{row.Unit}", row.Table, $"{row.Address}", row.Type, row.Device, row.Signal, row.Use, row.Coding];

    internal static string Coding(Point point) => string.Join("; ", new[]
    {
        point is { Type: PointType.Bit, IsInBitTable: false } ? $"bit {point.Bit}" : null,
        point.Inverted ? "inverted" : null,
        point.Type == PointType.OneHot
            ? $"{(point.FirstStep == 0 ? "release and steps" : "left and right")} at "
                + $"{(point.IsInBitTable ? "offsets" : "bits")} {string.Join(' ', point.StepBits)}"
            : null,
        point is { Width: 2, Type: not PointType.OneHot } ? PointNames.Of(point.WordOrder) : null,
        point.Scale == 1 ? null : $"scale {point.Scale}",
        point.PeriodK is { } k ? $"speed = {k} / value" : null,
        point.WrapsAt is { } wrap ? $"wraps at {wrap}" : null,
        point.NoSignal.IsEmpty ? null : $"no signal {string.Join(' ', point.NoSignal.Select(raw => $"0x{raw:X4}"))}",
    }.OfType<string>());

    private int Requests(int link) => layout.Inputs.Concat(layout.Outputs).Count(block => block.Link == link);

    private double? RoundMs(int link) =>
        PollTime.Round(layout, link, site.Links[link]) is { } round ? Math.Round(round.TotalMilliseconds, 1) : null;

    private IEnumerable<Row> Rows() =>
        site.Map.Inputs.Select(point => (Point: point, Use: "read"))
            .Concat(site.Map.Commands.Append(site.Map.Heartbeat).Select(point => (Point: point, Use: "written")))
            .Concat(site.Map.Unwritten.Select(point => (Point: point, Use: "not live")))
            .OrderBy(each => (each.Point.Link, each.Point.Unit, each.Point.Table, each.Point.Address, each.Point.Bit))
            .Select(each => RowOf(each.Point, each.Use));

    private Row RowOf(Point point, string use) => new(
        site.Links[point.Link].Name, point.Unit, PointNames.Of(point.Table), point.Address, PointNames.Of(point.Type),
        point.Device, point.Signal, use, Coding(point));

    private sealed record Row(
        string Link, int Unit, string Table, int Address, string Type, string Device, string Signal, string Use, string Coding);
}
