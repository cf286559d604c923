using HumpControl.Files;
using HumpControl.Office.Calibration;
using HumpControl.Reporting;

namespace HumpControl.Audit.Calibration;

/// <summary>A calibration for a fitter to read: first what to look at, and then the figures.</summary>
/// <param name="source">A sentence that says where it was learnt.</param>
public sealed class CalibrationReport(Yard yard, CalibrationView view, string source)
{
    private const int MostOfAKind = 2, MostNamed = 6;

    private const string Key = "± is two standard deviations.";

    private const string AfterWork =
        "The controller allows for all of these. After mending a device, give the order to forget its calibration.";

    private static readonly string[] SummaryHeadings =
        ["Figure", "Known", "Drawn", "Lowest", "Highest", "Median ±", "Median cuts"];

    private static readonly string[] FigureHeadings = ["Figure", "Of", "Where", "Drawn", "Value", "±", "Cuts"];

    private string Title => $"{yard.Name}: calibration";

    private string NoFinding => view.Figures.Any(figure => figure.IsKnown())
        ? "Nothing to look at: no figure is both surely and much out."
        : "Nothing has been learnt yet, so all figures are those of the drawings.";

    /// <param name="isWhole">Every finding and every figure, in place of the largest findings and a summary.</param>
    public void Print(Terminal terminal, bool isWhole)
    {
        terminal.Line(Title);
        terminal.Line(source);
        terminal.Line();
        terminal.Line(view.Findings.IsEmpty ? NoFinding : "To look at:");
        foreach (FitterFinding[] alike in view.Findings.GroupBy(finding => finding.Advice).Select(group => group.ToArray()))
        {
            FitterFinding[] shown = isWhole || alike.Length <= MostOfAKind + 1
                ? alike
                : [.. alike.GroupBy(finding => finding.Finding).SelectMany(kind => kind.Take(MostOfAKind))];
            Array.ForEach(shown, finding => terminal.Line($"- {Sentence(finding)}"));
            if (alike.Except(shown).ToArray() is [_, ..] others)
            {
                string[] names = [.. others.Select(finding => finding.Owner()).Distinct()];
                terminal.Line($"- {others.Length} more like these: "
                    + string.Join(", ", names.Take(MostNamed)) + (names.Length > MostNamed ? " and others." : "."));
            }

            terminal.Line($"    {alike[0].Advice}");
        }

        if (!view.Findings.IsEmpty)
        {
            terminal.Line(AfterWork);
        }

        terminal.Line();
        terminal.Table(isWhole ? FigureHeadings : SummaryHeadings, isWhole ? view.Figures.Select(RowOf) : Summary());
        terminal.Line(isWhole ? Key : $"{Key} For each figure give --device, --track or --all, and for the plots --html.");
    }

    public string ToHtml()
    {
        HtmlPage page = new(Title);
        page.Paragraph($"{source} {Key}");
        page.Heading("To look at");
        if (view.Findings.IsEmpty)
        {
            page.Verdict(NoFinding, isGood: true);
        }
        else
        {
            page.Table(["Finding", "What to do"], view.Findings.Select(finding => (string[])[Sentence(finding), finding.Advice]));
            page.Paragraph(AfterWork);
        }

        page.Heading("The figures");
        page.Table(SummaryHeadings, Summary());
        foreach (IGrouping<FigureKind, FigureView> kind in Kinds())
        {
            page.Folded(ApiJson.NameOf(kind.Key), () => page.Table(FigureHeadings[1..], kind.Select(each => RowOf(each)[1..])));
        }

        page.Heading("The tracks");
        page.Paragraph("A learnt grade is the one that wagons feel, so bad rails or a tight curve look like too little fall.");
        foreach (LearntProfile profile in view.Profiles)
        {
            page.Figure(
                ProfilePlot.ToSvg($"Track {profile.Track}", yard, view, profile),
                string.Join(' ', view.Findings.Where(finding => finding.Track == profile.Track).Select(Sentence)
                    .Prepend($"{Cuts(profile.Pieces.Max(piece => piece.Cuts))} in track {profile.Track}.")));
        }

        return page.ToHtml();
    }

    private static string Cuts(int count) => count == 1 ? "1 cut" : $"{count} cuts";

    private static string Sentence(FitterFinding finding) =>
        $"{finding.Text} (±{finding.InUnit(2 * finding.Sd)}, {Cuts(finding.Cuts)}).";

    private static string Shown(FigureKind kind, double value) => kind switch
    {
        FigureKind.CurveResistanceNmPerKn or FigureKind.WindVeerDeg or FigureKind.GaugeStepM => $"{Math.Round(value) + 0:0}",
        FigureKind.RadarGain => $"{value:0.0000}",
        _ => $"{Math.Round(value, 3) + 0:0.000}",
    };

    private static string[] RowOf(FigureView figure) =>
    [
        ApiJson.NameOf(figure.Figure), figure.Owner() is [_, ..] owner ? owner : "the yard",
        figure.Step is { } step ? $"step {step}" : figure.FromM is { } fromM ? $"{fromM:0} to {figure.ToM:0} m" : "",
        Shown(figure.Figure, figure.Drawn), Shown(figure.Figure, figure.Value), Shown(figure.Figure, 2 * figure.Sd),
        $"{figure.Cuts}",
    ];

    private IEnumerable<IGrouping<FigureKind, FigureView>> Kinds() =>
        view.Figures.GroupBy(figure => figure.Figure).OrderBy(kind => kind.Key);

    private IEnumerable<string[]> Summary()
    {
        foreach (IGrouping<FigureKind, FigureView> kind in Kinds())
        {
            FigureView[] known = [.. kind.Where(figure => figure.IsKnown())], told = known is [] ? [.. kind] : known;
            yield return
            [
                ApiJson.NameOf(kind.Key), $"{known.Length} of {kind.Count()}",
                kind.DistinctBy(figure => figure.Drawn).Count() == 1 ? Shown(kind.Key, told[0].Drawn) : "-",
                Shown(kind.Key, told.Min(figure => figure.Value)), Shown(kind.Key, told.Max(figure => figure.Value)),
                Shown(kind.Key, 2 * told.Select(figure => figure.Sd).Order().ElementAt(told.Length / 2)),
                $"{told.Select(figure => figure.Cuts).Order().ElementAt(told.Length / 2)}",
            ];
        }
    }
}
