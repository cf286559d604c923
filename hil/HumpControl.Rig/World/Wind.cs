using HumpControl.Rig.Truth;

namespace HumpControl.Rig.World;

/// <summary>The wind with its gusts, and the weather station's moving mean of it.</summary>
internal sealed class Wind
{
    private const double GustSd = 0.2;
    private const double GustCorrelationS = 5;
    private const int MeanScans = (int)(10 / Scan.S);
    private static readonly double GustKept = Math.Exp(-Scan.S / GustCorrelationS);
    private static readonly double GustRenewed = Math.Sqrt(1 - GustKept * GustKept);

    private readonly double[] recentMps = new double[MeanScans];
    private double recentSumMps;
    private int oldest;
    private Weather steady;
    private SeededRandom? gusts;
    private double gust;
    private double veeredDeg;
    private int scansSinceChange;

    public Weather Now { get; private set; }

    public Weather Mean => steady with
    {
        WindMps = Math.Max(0, recentSumMps / MeanScans),
        WindFromDeg = scansSinceChange == MeanScans
            ? steady.WindFromDeg
            : (steady.WindFromDeg - veeredDeg * (MeanScans - scansSinceChange) / MeanScans + 360) % 360,
    };

    public void Change(Weather weather, SeededRandom random)
    {
        if (gusts is null)
        {
            Array.Fill(recentMps, weather.WindMps);
            (recentSumMps, steady) = (weather.WindMps * MeanScans, weather);
        }

        veeredDeg = Math.IEEERemainder(weather.WindFromDeg - steady.WindFromDeg, 360);
        (steady, Now, gusts, gust, scansSinceChange) = (weather, weather, random, random.Normal(), 0);
    }

    public void Advance()
    {
        gust = GustKept * gust + GustRenewed * (gusts?.Normal() ?? 0);
        Now = steady with { WindMps = steady.WindMps * Math.Max(0, 1 + GustSd * gust) };
        recentSumMps += Now.WindMps - recentMps[oldest];
        recentMps[oldest] = Now.WindMps;
        oldest = (oldest + 1) % MeanScans;
        scansSinceChange = Math.Min(scansSinceChange + 1, MeanScans);
    }
}
