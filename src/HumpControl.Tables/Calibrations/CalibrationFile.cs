using HumpControl.Reporting;
using HumpControl.Tables.Reading;

namespace HumpControl.Tables.Calibrations;

/// <summary>
/// The figures of a calibration that a site knows beforehand, as a table with a row for each. Reading throws
/// <see cref="InputException"/> with all of its faults, and passes what is doubtful to <c>warn</c>.
/// </summary>
public static class CalibrationFile
{
    public static ImmutableArray<Figure> Parse(byte[] bytes, string fileName, Yard yard, Action<InputFault>? warn = null)
    {
        var faults = new FaultList(fileName);
        using Table table = Table.Open(bytes, CalibrationColumns.Form, faults);
        faults.ThrowIfAny();
        var reader = new CalibrationReader(yard);
        ImmutableArray<Figure> figures = [.. table.Rows().Select(reader.Read).OfType<Figure>()];
        reader.WarnOfUnusedStretches(faults);
        faults.Conclude(warn);
        return figures;
    }

    /// <summary>Whether a table's header is a calibration's.</summary>
    public static bool IsOne(byte[] bytes)
    {
        try
        {
            using Table table = Table.Open(bytes, CalibrationColumns.Form, new FaultList(""));
            return table.Has(CalibrationColumns.Kind)
                || (table.Has(CalibrationColumns.Value) && table.Has(CalibrationColumns.Sd));
        }
        catch (InputException)
        {
            return false;
        }
    }

    /// <summary>As a table names it: a track by its number, and anything else by its id.</summary>
    public static string DeviceOf(Yard yard, Figure figure) =>
        figure.TrackIn(yard) is { } track ? $"track {track}" : figure.Device;

    public static string ToCsv(Yard yard, IEnumerable<Figure> figures)
    {
        using StringWriter text = new();
        using (var csv = SpreadsheetText.CsvOn(text))
        {
            string[] names = [.. CalibrationColumns.All.Select(column => column.Name), .. CalibrationColumns.Remarks];
            foreach (string[] row in figures.Select(figure => RowOf(yard, figure)).Prepend(names))
            {
                csv.WriteRecord(row);
            }
        }

        return text.ToString();
    }

    private static string[] RowOf(Yard yard, Figure figure)
    {
        bool isStretch = figure.Kind == FigureKind.ResistanceNPerKn;
        figure = figure with { FromM = Math.Round(figure.FromM, 2), ToM = Math.Round(figure.ToM, 2) };
        return
        [
            ApiJson.NameOf(figure.Kind), SpreadsheetText.Escape(DeviceOf(yard, figure)), $"{figure.Step:#}",
            isStretch ? $"{figure.FromM}" : "", isStretch ? $"{figure.ToM}" : "",
            $"{Math.Round(figure.Value, 5) + 0:0.#####}", $"{Math.Max(figure.Sd, 1e-5):0.#####}",
            $"{CorrectedFigure.Of(yard, figure)?.Value + 0}", $"{figure.Drawn:0.#####}", $"{figure.Cuts}",
        ];
    }
}
