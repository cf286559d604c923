namespace HumpControl.Office.Calibration;

/// <summary>
/// Findings along one section. A resistance of 1 N/kN over 1 m costs a wagon as much as climbing 1 mm, so a dip shows as a
/// light run that is followed by a heavy one, and a rise the other way round.
/// </summary>
internal static class ProfileFindings
{
    /// <summary>A third of the height from which a wagon would reach 1.4 m/s.</summary>
    private const double LeastHeightMm = 30;

    private const double LeastResistanceNPerKn = 0.3;

    /// <param name="stretches">From the top down.</param>
    public static IEnumerable<FitterFinding> Of(FigureView[] stretches)
    {
        List<Run> runs = RunsOf(stretches);
        for (int index = 0; index < runs.Count; index++)
        {
            (Run run, Run? next) = (runs[index], runs.ElementAtOrDefault(index + 1));
            if (next is not null && next.First - run.End <= 1 && Math.Sign(next.HeightMm) != Math.Sign(run.HeightMm))
            {
                Run shallower = Math.Abs(run.HeightMm) < Math.Abs(next.HeightMm) ? run : next;
                yield return Finding(run.HeightMm < 0 ? FitterFindingKind.Dip : FitterFindingKind.Rise, run, next) with
                {
                    Amount = FigureView.Tidy(Math.Abs(shallower.HeightMm)),
                    Sd = FigureView.Tidy(shallower.SdMm),
                    Unit = FindingUnit.Mm,
                    AtM = 10 * Math.Round((run.ToM + next.FromM) / 20),
                };
                index++;
            }
            else
            {
                yield return Finding(run.HeightMm > 0 ? FitterFindingKind.RunsHeavy : FitterFindingKind.RunsLight, run, run);
            }
        }
    }

    private static FitterFinding Finding(FitterFindingKind kind, Run first, Run last) => new(
        kind, FigureKind.ResistanceNPerKn, first.Stretches[0].Device, first.Stretches[0].Track, null, first.FromM, last.ToM,
        FigureView.Tidy(Math.Abs(first.HeightMm) / first.LengthM), FigureView.Tidy(first.SdMm / first.LengthM),
        FindingUnit.NPerKn, first.Stretches.Concat(last.Stretches).Max(stretch => stretch.Cuts));

    /// <summary>Neighbours that all depart one way, and together by enough.</summary>
    private static List<Run> RunsOf(FigureView[] stretches)
    {
        // Where no cut has rolled yet, a stretch only borrows from its neighbours.
        bool isRolled = stretches.Any(stretch => stretch.Cuts > 0);
        int Side(FigureView stretch) =>
            (stretch.Cuts > 0 || !isRolled) && Math.Abs(stretch.Value) >= Math.Max(stretch.Sd, LeastResistanceNPerKn / 2)
                ? Math.Sign(stretch.Value)
                : 0;

        List<Run> runs = [];
        for (int first = 0, end = 1; end <= stretches.Length; end++)
        {
            if (end == stretches.Length || Side(stretches[end]) != Side(stretches[first]))
            {
                runs.Add(new Run(first, stretches[first..end]));
                first = end;
            }
        }

        return runs.FindAll(run => Side(run.Stretches[0]) != 0 && Math.Abs(run.HeightMm)
            >= Math.Max(Math.Max(LeastHeightMm, LeastResistanceNPerKn * run.LengthM), FitterFinding.SureSds * run.SdMm));
    }

    /// <param name="First">Its place among the section's stretches.</param>
    private sealed record Run(int First, FigureView[] Stretches)
    {
        public int End => First + Stretches.Length;

        public double FromM => Stretches[0].FromM!.Value;

        public double ToM => Stretches[^1].ToM!.Value;

        public double LengthM => ToM - FromM;

        public double HeightMm => Stretches.Sum(stretch => stretch.Value * LengthOf(stretch));

        public double SdMm => Math.Sqrt(Stretches.Select(stretch => stretch.Sd * LengthOf(stretch)).Sum(sdMm => sdMm * sdMm));

        private static double LengthOf(FigureView stretch) => stretch.ToM!.Value - stretch.FromM!.Value;
    }
}
