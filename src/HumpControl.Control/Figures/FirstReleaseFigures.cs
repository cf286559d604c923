using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Figures;

/// <summary>Takes over the little that the first release learnt: each retarder's strength, and each track's resistance.</summary>
internal static class FirstReleaseFigures
{
    /// <summary>A strength further than this from nominal may have been put into the yard file since.</summary>
    private const double UsualStrengthError = 0.3;

    public static void Restore(CarriedState state, Yard yard, YardFigures figures)
    {
        foreach (CarriedRetarder carried in state.Retarders)
        {
            (double strength, double sd, _, _) = carried.Condition;
            double offBy = Math.Abs(strength - 1);
            foreach (LearntFigure figure in strength is > 0 and < 10 and not 1 && sd is > 0 and < 10
                ? figures[FigureKind.RetarderStrength, carried.Id].Where(each => !each.IsGiven)
                : [])
            {
                figure.Set(strength, !state.IsSeamless && offBy > UsualStrengthError ? offBy : sd);
            }
        }

        foreach (CarriedTrack carried in state.Tracks.Where(track => double.IsFinite(track.ResistanceNPerKn)))
        {
            if (yard.RouteTo(carried.Track) is { } route)
            {
                figures.Routes[route.Index].Groups[^1].Shift(FigureKind.ResistanceNPerKn, carried.ResistanceNPerKn);
            }
        }
    }
}
