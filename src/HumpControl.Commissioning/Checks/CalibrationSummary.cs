using System.Collections.Immutable;
using HumpControl.Control.Tick;
using HumpControl.Files;
using HumpControl.Reporting;
using HumpControl.Tables.Calibrations;

namespace HumpControl.Commissioning.Checks;

internal sealed class CalibrationSummary(Yard yard, ImmutableArray<Figure> figures) : FileSummary
{
    public string Extent => figures.Length == 1 ? "1 figure" : $"{figures.Length} figures";

    public IEnumerable<object> Figures => figures.Select(figure => new
    {
        Figure = figure.Kind,
        Device = figure.Device == "" ? null : CalibrationFile.DeviceOf(yard, figure),
        Step = figure.Step == 0 ? (int?)null : figure.Step,
        FromM = figure.ToM > figure.FromM ? figure.FromM : (double?)null,
        ToM = figure.ToM > figure.FromM ? figure.ToM : (double?)null,
        figure.Value,
        figure.Sd,
    });

    public override object Json() => new { Kind = "calibration", Figures };

    public override void Print(string path, Terminal terminal)
    {
        terminal.Line($"{path}: a valid calibration of {Extent}, for the yard {yard.Name}.");
        terminal.Table(
            ["Figure", "Rows", "Lowest", "Highest", "Largest sd"],
            figures.GroupBy(figure => figure.Kind).Select(kind => (string[])
            [
                ApiJson.NameOf(kind.Key), $"{kind.Count()}", $"{kind.Min(figure => figure.Value):0.####}",
                $"{kind.Max(figure => figure.Value):0.####}", $"{kind.Max(figure => figure.Sd):0.####}",
            ]));
    }
}
