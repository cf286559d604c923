namespace HumpControl.Audit.Shadow;

/// <summary>The speeds at which cuts ran into others still rolling in the bowl, which their reports lack.</summary>
internal sealed class Meetings
{
    private const double TouchingM = 0.5;

    private readonly Dictionary<(int Train, int FirstWagon), (double ClosingMps, bool HasMet)> cuts = [];

    /// <summary>Null unless it met a rolling cut.</summary>
    public double? ClosingMps(CutStatus cut) =>
        cuts.GetValueOrDefault((cut.Train, cut.FirstWagon)) is (var closingMps, true) ? closingMps : null;

    public void See(YardStatus status)
    {
        for (int index = 1; index < status.Cuts.Length; index++)
        {
            CutStatus cut = status.Cuts[index];
            int before = index - 1;
            while (before >= 0 && status.Cuts[before].Track != cut.Track)
            {
                before--;
            }

            if (before >= 0 && status.Cuts[before] is { Stage: CutStage.InBowl } ahead && ClosingMps(cut) is null)
            {
                // Once they touch, the estimates have one speed.
                (int, int) key = (cut.Train, cut.FirstWagon);
                cuts[key] = cut.FrontM < ahead.FrontM - ahead.LengthM - TouchingM
                    ? (cut.SpeedMps - ahead.SpeedMps, false)
                    : (cuts.GetValueOrDefault(key).ClosingMps, true);
            }
        }
    }
}
