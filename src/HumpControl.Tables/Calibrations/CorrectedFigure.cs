namespace HumpControl.Tables.Calibrations;

/// <summary>
/// The figure of the yard file that a correction is measured from. A table keeps it, since a correction that has since been
/// put into the yard file would otherwise count twice.
/// </summary>
internal static class CorrectedFigure
{
    /// <summary>Null for a figure that stands by itself.</summary>
    public static (double Value, string Name)? Of(Yard yard, Figure figure)
    {
        RetarderType? type = yard.Retarders.FirstOrDefault(retarder => retarder.Id == figure.Device)?.Type;
        Section? section = yard.Sections.FirstOrDefault(each => each.Id == figure.Device);
        (double Value, string Name)? found = figure.Kind switch
        {
            FigureKind.CounterOffsetM => (yard.Counters.First(counter => counter.Id == figure.Device).AtM, "its place, in m"),
            FigureKind.RetarderStrength => (BrakingKn(type!, type!.TopStep), "a wheel's braking at the top step, in kN"),
            FigureKind.RetarderStepShare => (BrakingKn(type!, figure.Step), "a wheel's braking at that step, in kN"),
            FigureKind.RetarderApplyS => (type!.ApplyS, "its time to apply, in s"),
            FigureKind.RetarderReleaseS => (type!.ReleaseS, "its time to release, in s"),
            FigureKind.ResistanceNPerKn => (MeanFallPermille(section!, figure.FromM, figure.ToM), "the mean fall there, in ‰"),
            FigureKind.CurveShare => (
                section!.Curves.Sum(curve => double.RadiansToDegrees(curve.LengthM / curve.RadiusM)), "its turn, in degrees"),
            _ => null,
        };
        return found is var (value, name) ? (Math.Round(value, 2), name) : null;
    }

    private static double BrakingKn(RetarderType type, int step) => type.ForceN(step) * type.BrakingPerForce / 1000;

    private static double MeanFallPermille(Section section, double fromM, double toM) =>
        section.Profile.Zip(section.Profile.Select(grade => grade.ToM).Prepend(section.FromM), (grade, startM) =>
            grade.FallPermille * Math.Max(0, Math.Min(grade.ToM, toM) - Math.Max(startM, fromM))).Sum() / (toM - fromM);
}
