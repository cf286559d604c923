namespace HumpControl.Rig.Classic;

/// <summary>Each track's free length: the gauge's while it stands still, less the cuts that have gone in since.</summary>
internal sealed class ClassicBowl(Yard yard)
{
    private const int ScansPerMean = 200;
    private const double StillWithinM = 0.8;

    private readonly double[] sumM = new double[yard.Routes.Length];
    private readonly double[] lastMeanM = new double[yard.Routes.Length];
    private readonly double[] freeM = [.. yard.Routes.Select(route => route.EndM - route.BowlFromM)];
    private int scans;

    public void Read(FieldInputs field, List<ClassicCut> rolling)
    {
        for (int track = 0; track < sumM.Length; track++)
        {
            sumM[track] += field.FreeLengthM[track];
        }

        if (++scans < ScansPerMean)
        {
            return;
        }

        foreach (ClassicCut cut in rolling)
        {
            sumM[cut.Route.Index] = cut.FrontM > cut.Route.BowlFromM ? double.NaN : sumM[cut.Route.Index];
        }

        for (int track = 0; track < sumM.Length; track++)
        {
            double meanM = sumM[track] / scans;
            freeM[track] = Math.Abs(meanM - lastMeanM[track]) < StillWithinM ? meanM : freeM[track];
            (lastMeanM[track], sumM[track]) = (meanM, 0);
        }

        scans = 0;
    }

    public void Book(ClassicCut cut) => freeM[cut.Route.Index] -= cut.LengthM;

    /// <summary>What will be left once the cuts ahead of this one are in.</summary>
    public double FreeLengthM(ClassicCut cut, List<ClassicCut> rolling) =>
        freeM[cut.Route.Index]
            - rolling.TakeWhile(ahead => ahead != cut).Where(ahead => ahead.Route == cut.Route).Sum(ahead => ahead.LengthM);
}
