namespace HumpControl.Office.Calibration;

/// <summary>One figure, as users name it. What its kind lacks is null.</summary>
/// <param name="Device">A device's id, or that of a section on the hump; null for a track and for the whole yard.</param>
/// <param name="Drawn">What the yard file implies.</param>
/// <param name="Cuts">Those that it has been learnt from.</param>
public sealed record FigureView(
    FigureKind Figure, string? Device, int? Track, int? Step, double? FromM, double? ToM, double Drawn, double Value, double Sd,
    int Cuts)
{
    /// <summary>It has been learnt, or the site gave it.</summary>
    public bool IsKnown() => Cuts > 0 || Value != Drawn;

    /// <summary>"V-T3" or "track 12", and empty for the whole yard.</summary>
    public string Owner() => Track is { } track ? $"track {track}" : Device ?? "";

    internal static FigureView Of(Yard yard, Figure figure)
    {
        (int? track, bool isStretch) = (figure.TrackIn(yard), figure.Kind == FigureKind.ResistanceNPerKn);
        return new(
            figure.Kind, track is null && figure.Device != "" ? figure.Device : null, track, figure.Step > 0 ? figure.Step : null,
            isStretch ? Math.Round(figure.FromM, 2) : null, isStretch ? Math.Round(figure.ToM, 2) : null, Tidy(figure.Drawn),
            Tidy(figure.Value), Tidy(figure.Sd), figure.Cuts);
    }

    internal static double Tidy(double value) => Math.Round(value, 5) + 0;
}

/// <summary>A yard's calibration as the command, the API and the metrics all show it.</summary>
/// <param name="Findings">The gravest kinds first, and within a kind the largest.</param>
/// <param name="Profiles">By track number.</param>
public sealed record CalibrationView(
    ImmutableArray<FitterFinding> Findings, ImmutableArray<FigureView> Figures, ImmutableArray<LearntProfile> Profiles)
{
    public static CalibrationView Of(Yard yard, ImmutableArray<Figure> record)
    {
        ImmutableArray<FigureView> figures = [.. record.Select(figure => FigureView.Of(yard, figure))];
        FigureView[][] sections =
        [
            .. figures.Where(figure => figure.Figure == FigureKind.ResistanceNPerKn)
                .GroupBy(stretch => (stretch.Device, stretch.Track))
                .Select(section => section.OrderBy(stretch => stretch.FromM).ToArray()),
        ];
        FigureView? bowl = figures.FirstOrDefault(figure => figure.Figure == FigureKind.BowlResistanceNPerKn);
        IEnumerable<FitterFinding> findings =
            figures.SelectMany(DeviceFindings.Of).Concat(sections.SelectMany(ProfileFindings.Of));
        return new(
            [.. findings.OrderBy(finding => finding.Finding).ThenByDescending(finding => finding.Amount)],
            figures,
            [
                .. sections.Where(section => section[0].Track is not null).OrderBy(section => section[0].Track)
                    .Select(section => LearntProfile.Of(yard.RouteTo(section[0].Track!.Value)!, section, bowl)),
            ]);
    }

    /// <param name="owner">As <see cref="FigureView.Owner"/> names it.</param>
    public CalibrationView Only(string owner) => new(
        Findings.RemoveAll(finding => finding.Owner() != owner), Figures.RemoveAll(figure => figure.Owner() != owner),
        Profiles.RemoveAll(profile => $"track {profile.Track}" != owner));
}
