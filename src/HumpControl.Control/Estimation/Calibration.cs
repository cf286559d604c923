using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Estimation;

/// <summary>What is learnt slowly, across cuts: the wind, each retarder, each track, and how wagons are running today.</summary>
internal sealed class Calibration(Yard yard)
{
    private const double TrackDriftSdNPerKn = 0.003;
    private const double ClassGain = 0.04;

    /// <summary>The classes' spreads leave out frost and modern bearings.</summary>
    private const double ClassSpreadFactor = 1.2;

    private readonly RetarderModel[] retarders = [.. yard.Retarders.Select(retarder => new RetarderModel(retarder))];
    private readonly Estimate[] tracks = [.. yard.Routes.Select(_ => new Estimate(0, Priors.TrackSdNPerKn))];
    private readonly double[] classShiftsNPerKn = new double[WeightClass.All.Length];
    private readonly string[] trackDigests = [.. yard.Routes.Select(YardDigest.OfTrack)];

    public string RollingDigest { get; } = YardDigest.OfRolling(yard);

    public WindEstimate Wind { get; } = new();

    /// <summary>Counts changes in what the retarders may do.</summary>
    public int Revision { get; private set; }

    public ImmutableArray<double> ClassShiftsNPerKn => [.. classShiftsNPerKn];

    public bool AreShoesOpen => Array.TrueForAll(retarders, static model => model.IsOpen);

    public RetarderModel Of(Retarder retarder) => retarders[retarder.Index];

    public string DigestOf(Route route) => trackDigests[route.Index];

    /// <summary>What a track adds to the resistance of every wagon in it.</summary>
    public Estimate TrackResistanceNPerKn(Route route) => tracks[route.Index];

    /// <summary>What to expect of a cut that has not rolled yet.</summary>
    public Estimate ResistanceNPerKn(Consist consist)
    {
        double mean = 0, variance = 0;
        foreach (ref readonly Wagon wagon in consist.Wagons)
        {
            int index = WeightClass.IndexOf(wagon);
            double share = wagon.WeightKn / consist.WeightKn, sd = share * WeightClass.All[index].ResistanceSdNPerKn;
            mean += share * (WeightClass.All[index].MeanResistanceNPerKn + classShiftsNPerKn[index]);
            variance += sd * sd;
        }

        return new Estimate(mean, ClassSpreadFactor * Math.Sqrt(variance));
    }

    /// <summary>
    /// Retarders and tracks go by name, so that a learnt figure outlasts any change to the yard file but one to what it corrects.
    /// </summary>
    public void Restore(CarriedState state)
    {
        Wind.Restore(state.Wind);
        if ((state.RollingDigest ?? RollingDigest) == RollingDigest)
        {
            state.ClassShiftsNPerKn.AsSpan().TryCopyTo(classShiftsNPerKn);
        }

        foreach (CarriedRetarder carried in state.Retarders)
        {
            if (yard.Retarders.FirstOrDefault(retarder => retarder.Id == carried.Id) is { } known)
            {
                Of(known).Restore(carried, state.IsSeamless);
            }
        }

        foreach (CarriedTrack carried in state.Tracks)
        {
            if (yard.RouteTo(carried.Track) is { } route && carried.ResistanceSdNPerKn > 0
                && (carried.Digest ?? DigestOf(route)) == DigestOf(route))
            {
                tracks[route.Index] = new Estimate(carried.ResistanceNPerKn, carried.ResistanceSdNPerKn);
            }
        }
    }

    public void Advance(FieldInputs field, double durationS)
    {
        Wind.Update(field.WeatherIsStale ? null : field.Weather, field.ClockMs, durationS);
        for (int index = 0; index < retarders.Length; index++)
        {
            retarders[index].Advance(field.Retarders[index], durationS, field.AgeMs / 1000.0);
        }
    }

    /// <summary>
    /// At start, or after a gap in which commands may have been lost or the PLC's watchdog may have had the retarders.
    /// </summary>
    public void TakeShoesAsFound(FieldInputs field)
    {
        for (int index = 0; index < retarders.Length; index++)
        {
            retarders[index].TakeAsFound(field.Retarders[index].Step);
        }
    }

    /// <summary>Sets the highest step that plans may ask of a retarder.</summary>
    public void Allow(Retarder retarder, int mostStep)
    {
        Revision += retarders[retarder.Index].MostStep == mostStep ? 0 : 1;
        retarders[retarder.Index].MostStep = mostStep;
    }

    /// <summary>Follows the commands as they finally left, after the guard.</summary>
    public void Follow(ReadOnlySpan<int> steps)
    {
        for (int index = 0; index < retarders.Length; index++)
        {
            retarders[index].Command(steps[index]);
        }
    }

    public void LearnResistance(Consist consist, CutFilter filter)
    {
        double surprise = filter.ResistanceNPerKn.Mean - ResistanceNPerKn(consist).Mean;
        foreach (ref readonly Wagon wagon in consist.Wagons)
        {
            classShiftsNPerKn[WeightClass.IndexOf(wagon)] += ClassGain * surprise * wagon.WeightKn / consist.WeightKn;
        }
    }

    /// <summary>Takes what a cut's run in the bowl showed, apart from what it had been told beforehand.</summary>
    public void LearnTrack(Route route, CutFilter filter)
    {
        (Estimate before, Estimate after) = (filter.BowlShiftPriorNPerKn, filter.BowlShiftNPerKn);
        double beforePrecision = 1 / (before.Sd * before.Sd), afterPrecision = 1 / (after.Sd * after.Sd);
        double gained = afterPrecision - beforePrecision;
        if (gained < beforePrecision / 10)
        {
            return;
        }

        double shownNPerKn = (after.Mean * afterPrecision - before.Mean * beforePrecision) / gained;
        double ownSd = filter.OwnBowlShiftSdNPerKn;
        ref Estimate track = ref tracks[route.Index];
        double variance = track.Sd * track.Sd + TrackDriftSdNPerKn * TrackDriftSdNPerKn;
        double total = variance + 1 / gained + ownSd * ownSd, mostNPerKn = 3 * Math.Sqrt(total);
        double surprise = Math.Clamp(shownNPerKn - track.Mean, -mostNPerKn, mostNPerKn);
        track = new Estimate(track.Mean + variance / total * surprise, Math.Sqrt(variance * (1 - variance / total)));
    }
}
