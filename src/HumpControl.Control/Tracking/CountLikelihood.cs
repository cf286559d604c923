using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Physics;

namespace HumpControl.Control.Tracking;

/// <summary>An axle that a counter has yet to count.</summary>
/// <param name="Counter">The counter's place on the cut's route.</param>
internal readonly record struct DueAxle(Cut Cut, int Counter, int Axle)
{
    public double CounterM =>
        Cut.Route.Counters[Counter].AtM + Cut.Filter.Figures[Cut.Filter.Figures.Route.CounterOffsets[Counter]];

    public double CounterSdM => Cut.Filter.Figures.Sd(Cut.Filter.Figures.Route.CounterOffsets[Counter]);

    /// <summary>Where the cut's front is as the axle passes.</summary>
    public double FrontM => CounterM + Cut.Consist.AxleOffsetsM[Axle];

    /// <summary>The counter has timed the axle before this one in its bogie.</summary>
    public bool EndsTimedPair => Cut.Consist.IsInBogie(Axle) && Cut.Progress.LastTimed[Counter]?.Axle == Axle - 1;

    /// <summary>It begins an articulated wagon's third bogie, for which only the list vouches so far.</summary>
    public bool BeginsUnseenBogie =>
        Cut.Consist.WagonOf(Axle) is var (wagon, place) && place == 2 * Cut.Consist[wagon].Geometry.AxlesPerBogie
        && !Cut.Progress.AxlesCounted.AsSpan().ContainsAnyExceptInRange(0, Axle);

    /// <summary>How far the estimate has carried the axle past the counter.</summary>
    public double OverrunM => Cut.FrontM - FrontM;

    /// <summary>The same at the moment of a count.</summary>
    public double LateM(in AxleMark mark) => OverrunM - (Cut.Progress.Odometer.RolledM - mark.Odometer.RolledM);

    /// <summary>Were it the axle of a count that has just come, or that is held.</summary>
    public AxleMark MarkAt(long atMs, long nowMs)
    {
        (Odometer now, double agoS) = (Cut.Progress.Odometer, (nowMs - atMs) / 1000.0);
        double sinceM = (Cut.SpeedMps - Cut.Filter.AccelerationMps2 * agoS / 2) * agoS;
        return Cut.Progress.Held[Counter] is { } held && held.AtMs == atMs
            ? held with { Axle = Axle }
            : new AxleMark(Axle, atMs, now with { RolledM = now.RolledM - sinceM });
    }
}

/// <summary>How well a count fits an axle, as a density for each metre of the cut's travel.</summary>
/// <param name="Sound">If the estimate and the wagon's dimensions are as good as they claim.</param>
/// <param name="Upset">If the cut has been slowed, or a radar has misled the estimate.</param>
/// <param name="Parted">If the axle's wagon has parted from those ahead of it, which the estimate follows.</param>
internal readonly record struct Fit(double Sound, double Upset, double Parted = 0)
{
    public double Density => Sound + Upset + Parted;

    public bool IsSound => Sound > Upset + Parted;
}

/// <summary>The sensor model of the counters.</summary>
internal sealed class CountLikelihood(Yard yard, Traffic traffic, Crest crest, Calibration calibration)
{
    // The chance that an estimate is upset, when nothing has said so and when something has.
    private const double UpsetChance = 0.003, DisputedUpsetChance = 0.3;

    /// <summary>The chance that a dimension is not near what is expected, with no reading and with one.</summary>
    private const double OtherModelChance = 0.5, OtherBogieChance = 0.05, MisreadChance = 0.02;

    private const double PartedChance = 0.01, CoupledChance = 0.01, PartedScaleM = 15, SlowestPartedMps = 0.5;

    // A coupling that seems this much longer than expected makes a parting this many times likelier.
    private const double LongCouplingM = 1.5, LongCouplingFactor = 20;

    // A cut may be late for many reasons, but little brings it early.
    private const double LateScaleM = 10, EarlyScaleM = 3, EarliestM = 20;

    /// <summary>What the filter's own errors leave out.</summary>
    private const double GapSdM = 0.06, PlaceSdM = 0.2;

    /// <summary>A train that no counter has found may be anywhere in this length.</summary>
    private const double UnlocatedM = 30;

    /// <summary>How far slack may move an axle within its cut.</summary>
    public double SlackM(Cut cut) => yard.Condition.SlackM * (cut.Consist.Count - 1);

    /// <summary>By the distance rolled since the counter's last axle of the same cut, or else by the estimated place.</summary>
    public Fit Of(in DueAxle due, in AxleMark mark, AxleMark? before) =>
        !crest.Knows(due.Cut) ? new Fit(due.Counter == 0 ? 1 / UnlocatedM : 0, 1 / UnlocatedM / UnlocatedM)
        : before is { } last ? OfGap(due.Cut, last, mark)
        : OfPlace(due, mark);

    /// <summary>For a gap that may be anything plausible of its kind.</summary>
    public static double OfAny(Spacing spacing, in AxleMark last, in AxleMark mark)
    {
        (double leastM, double mostM) = PlausibleWagon.RangeOf(spacing);
        return Within(mark.Odometer.RolledM - last.Odometer.RolledM, leastM, mostM, GapSdM);
    }

    public static bool IsInQuestion(Cut cut) => cut.IsDisputed || !cut.Progress.IsSeen;

    private static double UpsetChanceOf(Cut cut) => IsInQuestion(cut) ? DisputedUpsetChance : UpsetChance;

    private static double Normal(double offM, double sdM) => Portable.NormalDensity(offM / sdM) / sdM;

    private static double Within(double valueM, double leastM, double mostM, double sdM) =>
        mostM - leastM < sdM
            ? Normal(valueM - (leastM + mostM) / 2, sdM)
            : Math.Max(0, Portable.NormalTail((leastM - valueM) / sdM) - Portable.NormalTail((mostM - valueM) / sdM))
                / (mostM - leastM);

    /// <summary>It falls off so slowly that no wait is impossible.</summary>
    private static double LongTail(double beyondM, double scaleM) =>
        beyondM < 0 ? 0 : scaleM / ((scaleM + beyondM) * (scaleM + beyondM));

    private Fit OfGap(Cut cut, in AxleMark last, in AxleMark mark)
    {
        double expectedM = 0, leastM = 0, mostM = 0, variance = 0, otherChance = 0;
        bool crossesCoupling = false;
        for (int axle = last.Axle + 1; axle <= mark.Axle; axle++)
        {
            ref readonly Dimension gap = ref cut.Consist.GapBefore(axle);
            (expectedM, variance) = (expectedM + gap.MeanM, variance + gap.SdM * gap.SdM);
            leastM += gap.IsConfirmed ? gap.MeanM : gap.LeastM;
            mostM += gap.IsConfirmed ? gap.MeanM : gap.MostM;
            double unseenChance = gap.Spacing == Spacing.Wheelbase ? OtherBogieChance : OtherModelChance;
            otherChance = Math.Max(otherChance, gap.IsConfirmed ? 0 : gap.Readings == 0 ? unseenChance : MisreadChance);
            crossesCoupling |= gap.Spacing == Spacing.Coupling;
        }

        double gapM = mark.Odometer.RolledM - last.Odometer.RolledM, driftM = mark.Odometer.DriftM - last.Odometer.DriftM;
        double countM = calibration.CounterSdM(cut.SpeedMps);
        double sdM =
            Math.Sqrt(variance + driftM * driftM + 2 * countM * countM) + GapSdM + Math.Min(SlackM(cut), 0.03 * expectedM);

        // With a wrong speed, the gap seems from about half its length to any multiple of it.
        return new Fit(
            (1 - otherChance) * Normal(gapM - expectedM, sdM) + otherChance * Within(gapM, leastM, mostM, sdM),
            UpsetChanceOf(cut) * LongTail(gapM - 0.55 * leastM * SlowerShare(cut, mark.Axle), expectedM),
            PartedChance
                * (crossesCoupling ? LongTail(gapM - expectedM, PartedScaleM) : IfParted(cut, mark.Axle, gapM, expectedM)));
    }

    /// <summary>A wagon that has parted moves no faster than the cut's front and no slower than the train.</summary>
    private double IfParted(Cut cut, int axle, double gapM, double expectedM)
    {
        int wagon = cut.Consist.WagonOf(axle).Wagon;
        double longestM = 1.2 * expectedM * cut.SpeedMps / Math.Max(crest.PushingSpeedMps, SlowestPartedMps);
        ref readonly Dimension coupling = ref cut.Consist.DimensionsOf(wagon)[Spacing.Coupling];
        return wagon > 0 && cut.Consist.IsInBogie(axle) && !coupling.IsConfirmed
            ? Within(gapM, expectedM, Math.Max(longestM, 1.2 * expectedM), GapSdM)
                * (coupling.MeanM > coupling.ExpectedM + LongCouplingM ? LongCouplingFactor : 1)
            : 0;
    }

    /// <summary>A cut's first bogie may be pulled along by the cut ahead, at that one's speed.</summary>
    private double SlowerShare(Cut cut, int axle) =>
        axle == 1 && traffic.CoupledBefore(cut) is { IsRolling: true } ahead && ahead.SpeedMps > cut.SpeedMps
            ? cut.SpeedMps / ahead.SpeedMps
            : 1;

    private Fit OfPlace(in DueAxle due, in AxleMark mark)
    {
        Cut cut = due.Cut;
        double lateM = due.LateM(mark), doubtM = cut.Consist.OffsetDoubtM(due.Axle);
        double earliestM = (cut.Progress.RestsOnRadar ? 2 : 1) * EarliestM + doubtM;
        double upset = lateM < -earliestM ? 0 : lateM < 0 ? LongTail(-lateM, EarlyScaleM) : LongTail(lateM, LateScaleM);
        return new Fit(
            Normal(lateM, PlaceSdM + 1.5 * cut.Filter.PlaceSdM + due.CounterSdM + (SlackM(cut) + doubtM) / 2),
            UpsetChanceOf(cut) * upset + CoupledChance * IfCoupled(due, mark));
    }

    /// <summary>A cut that was not uncoupled comes right behind the one ahead, however early that is for the train.</summary>
    private double IfCoupled(in DueAxle due, in AxleMark mark)
    {
        (double leastM, double mostM) = PlausibleWagon.RangeOf(Spacing.Coupling);
        return due.Axle == 0 && traffic.CoupledBefore(due.Cut) is { IsRolling: true } ahead
            && ahead.Route.Counters.IndexOf(due.Cut.Route.Counters[due.Counter]) == due.Counter
            && ahead.Progress.LastTimed[due.Counter] is { } last && last.Axle == ahead.Consist.Axles - 1
                ? Within(ahead.SpeedMps * (mark.AtMs - last.AtMs) / 1000, leastM, mostM, PlaceSdM)
                : 0;
    }
}
