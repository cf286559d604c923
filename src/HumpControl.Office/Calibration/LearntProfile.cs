namespace HumpControl.Office.Calibration;

/// <summary>A length of a track over which neither its drawn nor its learnt grade changes.</summary>
/// <param name="FallPermille">The grade that wagons feel: the drawn one, less the resistance that the track adds.</param>
/// <param name="HeightMm">Of its far end above the drawn profile, if the two agree where the track begins.</param>
public sealed record ProfilePiece(
    double FromM, double ToM, double DrawnFallPermille, double FallPermille, double SdPermille, double HeightMm,
    double HeightSdMm, int Cuts);

/// <summary>One track's profile as its wagons have felt it.</summary>
public sealed record LearntProfile(int Track, ImmutableArray<ProfilePiece> Pieces)
{
    /// <summary>The record holds no correlations, so the errors of different figures are added as if independent.</summary>
    /// <param name="bowl">What all tracks add past their last retarders.</param>
    internal static LearntProfile Of(Route route, FigureView[] stretches, FigureView? bowl)
    {
        (ImmutableArray<Grade> drawn, double bowlFromM) = (route.Sections[^1].Profile, route.Retarders[^1].ToM);
        List<ProfilePiece> pieces = [];
        double heightMm = 0, varianceMm2 = 0;
        foreach (FigureView stretch in stretches)
        {
            (double startM, double endM) = (stretch.FromM!.Value, stretch.ToM!.Value);
            IEnumerable<double> edgesM = drawn.Select(grade => grade.ToM).Append(bowlFromM).Select(atM => Math.Round(atM, 2))
                .Where(atM => atM > startM && atM < endM).Append(endM).Distinct().Order();
            foreach ((double fromM, double toM) in edgesM.Prepend(startM).Zip(edgesM))
            {
                double middleM = (fromM + toM) / 2, drawnFall = drawn.FirstOrDefault(grade => grade.ToM > middleM).FallPermille;
                (double shared, double sharedSd) = bowl is not null && middleM > bowlFromM ? (bowl.Value, bowl.Sd) : (0, 0);
                heightMm += (stretch.Value + shared) * (toM - fromM);
                double sdMm = Math.Sqrt(varianceMm2 + Square(stretch.Sd * (toM - startM)) + Square(sharedSd * (toM - bowlFromM)));
                pieces.Add(new ProfilePiece(
                    fromM, toM, drawnFall, Math.Round(drawnFall - stretch.Value - shared, 3) + 0,
                    Math.Round(double.Hypot(stretch.Sd, sharedSd), 3), Math.Round(heightMm, 1) + 0, Math.Round(sdMm, 1),
                    stretch.Cuts));
            }

            varianceMm2 += Square(stretch.Sd * (endM - startM));
        }

        return new LearntProfile(route.Track, [.. pieces]);
    }

    private static double Square(double value) => value * value;
}
