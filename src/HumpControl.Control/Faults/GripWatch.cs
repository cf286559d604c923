using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Faults;

/// <summary>
/// Holds the braking that each cut really gets against what its retarder has been learnt to give. Far too little is put down to
/// the cut's wheels, which foul every shoe that they touch, or to the air if that is low.
/// </summary>
internal sealed class GripWatch(Yard yard, Traffic traffic, Calibration calibration, AlarmBoard board)
{
    /// <summary>Of the learnt grip. Ordinary greasy wheels on a poor day keep a third.</summary>
    private const double SlippingShare = 0.25;

    /// <summary>Shoes that close late can throw the filter's figure down for a moment, but not the whole account.</summary>
    private const double BorneOutShare = 0.4;

    /// <summary>Shoes that are due to give less than this cannot explain a sudden change of speed.</summary>
    private const double TraceMps2 = 0.1;

    private const double GrippingShare = 0.6;
    private const double LateS = 0.1, LoadedAxleKg = 23_500;

    /// <summary>Less braking than this says too little of the friction.</summary>
    private const double TellingMps = 0.6;

    /// <summary>Wide enough for the next retarder to show that the first was to blame.</summary>
    private const double SlippingSd = 0.3;

    /// <summary>What is counted on as the air's alarm comes, and how much more is lost by the next cut's turn.</summary>
    private const double FirstAirShare = 0.7, AirStillGoing = 0.9;

    private double? airShare;

    /// <summary>In this scan: the cut whose wheels have been found to slip, and whether the last one has been cleared.</summary>
    public (Cut? Slipping, bool IsLastCleared) News { get; private set; }

    public void Check(double durationS, FieldOutputs commands)
    {
        News = default;
        SetAir(board.Stands(Alarm.LowAir) ? airShare ?? FirstAirShare : null);
        Cut? slipping = null;
        foreach (Cut cut in traffic.Moving)
        {
            cut.Progress.MayLoseBraking = airShare is not null
                || (slipping is not null && slipping.Route.Retarders[0] == cut.Route.Retarders[0]);
            slipping = cut.IsOnHump && cut.Progress.SlipsFrom is not null ? cut : slipping;
            if (durationS * 1000 > IPolicy.StaleMs)
            {
                // Nobody knows what the shoes did meanwhile.
                Array.Clear(cut.Progress.Accounts);
                continue;
            }

            double totalMps2 = 0;
            for (int place = 0; cut.IsOnHump && !cut.IsLost && place < cut.Route.Retarders.Length; place++)
            {
                totalMps2 += cut.Filter.BrakingMps2(place);
            }

            for (int place = 0; totalMps2 > 0 && place < cut.Route.Retarders.Length; place++)
            {
                if (cut.Filter.BrakingMps2(place) > 0 && durationS > 0)
                {
                    Watch(cut, place, totalMps2, durationS, commands);
                }
            }
        }

        foreach (Retarder retarder in yard.Retarders)
        {
            board.Set(Alarm.RetarderFouled, calibration.Of(retarder).IsFouled, commands, retarder.Index);
        }
    }

    public void SetFouled(Retarder retarder, bool isFouled)
    {
        if (calibration.Of(retarder).IsFouled != isFouled)
        {
            calibration.Of(retarder).IsFouled = isFouled;
            ExpectAfresh(retarder);
        }
    }

    private void Watch(Cut cut, int place, double totalMps2, double durationS, FieldOutputs commands)
    {
        (Retarder retarder, Progress progress) = (cut.Route.Retarders[place], cut.Progress);
        RetarderModel model = calibration.Of(retarder);
        ref BrakingAccount account = ref progress.Accounts[place];
        double share = cut.Filter.Friction(place) * cut.Filter.MeanGrip / model.Strength.Mean;
        double mps2 = cut.Filter.BrakingMps2(place);
        bool wasTold = account.SurelyDueMps > TellingMps, isWatched = progress.SinceRadarS < 0.5 || progress.SinceCountS < 0.5;
        bool areShoesClosed = cut.Filter.IsSteady && model.ReadBack.Step == model.GrippingStep;
        account.DueMps += mps2 / share * durationS;
        account.SurelyDueMps += isWatched && areShoesClosed ? mps2 / share * durationS : 0;
        account.TakenMps += mps2 * durationS - cut.Filter.SpeedCorrectionMps * mps2 / Math.Max(totalMps2, share * TraceMps2);

        // Wagons that are pushed, or run up to others, do not move by their own forces.
        if (progress.TouchesTrain || traffic.MayTouchAnother(cut))
        {
            return;
        }

        bool isTold = account.SurelyDueMps > TellingMps;
        if (airShare is not null)
        {
            SetAir(isTold && !wasTold && !model.IsFouled ? Math.Clamp(AirStillGoing * share, 0.1, airShare.Value) : airShare);
        }
        else if (progress.SlipsFrom is { } first)
        {
            FollowSlipping(cut, first, place, isTold ? share : double.NaN);
        }
        else if (model.IsFouled)
        {
            SetFouled(retarder, share < GrippingShare || account.SurelyDueMps < 2 * TellingMps);
        }
        else if (!model.IsImpaired && SlippingShareOf(cut) is var slipping
            && ((isTold && share < slipping && account.TakenMps < BorneOutShare * account.DueMps)
                || MostShareShown(cut, retarder.Position, mps2 / share) < slipping))
        {
            if (HasGripped(cut, place))
            {
                BlameRetarder(cut, place);
            }
            else
            {
                BlameWheels(cut, place, commands);
            }
        }
    }

    /// <summary>Wagons that have not been weighed may be fully loaded, and slow so much less for that.</summary>
    private static double SlippingShareOf(Cut cut) => SlippingShare
        * (cut.Mass.IsUnweighed ? Math.Min(1, cut.Consist.MassKg / (cut.Consist.Axles * LoadedAxleKg)) : 1);

    /// <summary>
    /// By the speed lost in a whole position. The filter's own figure starts from clean wheels, and is slow to come so far down.
    /// </summary>
    /// <param name="dueMps2">The braking that is due just now, which shoes that close late would put off.</param>
    private double MostShareShown(Cut cut, int position, double dueMps2)
    {
        (double dueMps, double surelyMps, double takenMps) = (0, 0, 0);
        for (int place = 0; place < cut.Route.Retarders.Length; place++)
        {
            if (cut.Route.Retarders[place] is var retarder && retarder.Position == position
                && !calibration.Of(retarder).IsImpaired)
            {
                BrakingAccount account = cut.Progress.Accounts[place];
                (dueMps, surelyMps, takenMps) =
                    (dueMps + account.DueMps, surelyMps + account.SurelyDueMps, takenMps + account.TakenMps);
            }
        }

        double doubtMps = cut.Progress.RadarSdMps + LateS * dueMps2;
        return dueMps > TellingMps && surelyMps > TellingMps / 3 && cut.Progress.SinceRadarS < 0.2
            ? (takenMps + doubtMps) / dueMps : 1;
    }

    private void BlameWheels(Cut cut, int place, FieldOutputs commands)
    {
        Retarder retarder = cut.Route.Retarders[place];
        board.Raise(cut.Event(Alarm.WheelsSlipping) with { Device = retarder.Index }, commands);
        cut.Filter.Expect(place, calibration.Of(retarder).NextFriction);
        cut.Filter.PutGrip(new Estimate(SlippingShare / 2, SlippingSd));
        (cut.Progress.SlipsFrom, cut.Plan.DueS, cut.Arrival.DueS) = (place, double.NegativeInfinity, double.NegativeInfinity);
        News = (cut, News.IsLastCleared);
        for (int touched = 0; touched <= place; touched++)
        {
            if (cut.Progress.BrakedMps[touched] > 0)
            {
                SetFouled(cut.Route.Retarders[touched], true);
            }
        }
    }

    private void BlameRetarder(Cut cut, int place)
    {
        ref BrakingAccount account = ref cut.Progress.Accounts[place];
        RetarderModel model = calibration.Of(cut.Route.Retarders[place]);
        if (account.DueMps > TellingMps / 2 && account.TakenMps < GrippingShare * account.DueMps)
        {
            model.Weaken(account.TakenMps / account.DueMps);
            cut.Filter.Expect(place, model.NextFriction);
        }

        account = default;
    }

    /// <summary>An earlier retarder has shown its wheels to be sound.</summary>
    private static bool HasGripped(Cut cut, int place)
    {
        bool hasGripped = false;
        for (int earlier = 0; earlier < place; earlier++)
        {
            BrakingAccount account = cut.Progress.Accounts[earlier];
            hasGripped |= account.DueMps > TellingMps && account.TakenMps > GrippingShare * account.DueMps;
        }

        return hasGripped;
    }

    /// <param name="share">NaN until the braking has told it.</param>
    private void FollowSlipping(Cut cut, int first, int place, double share)
    {
        if (share > GrippingShare && place > first)
        {
            (cut.Progress.SlipsFrom, News) = (null, (News.Slipping, true));
            cut.Filter.Expect(place, new Estimate(share * calibration.Of(cut.Route.Retarders[place]).Strength.Mean, SlippingSd));
            cut.Filter.PutGrip(new Estimate(1, Priors.GripSd));
            for (int touched = 0; touched <= place; touched++)
            {
                if (cut.Progress.BrakedMps[touched] > 0)
                {
                    SetFouled(cut.Route.Retarders[touched], false);
                    BlameRetarder(cut, touched);
                }
            }
        }
        else
        {
            SetFouled(cut.Route.Retarders[place], true);
        }
    }

    private void SetAir(double? share)
    {
        foreach (Retarder retarder in share == airShare ? [] : yard.Retarders.AsSpan())
        {
            calibration.Of(retarder).AirShare = share;
            ExpectAfresh(retarder);
        }

        airShare = share;
    }

    /// <summary>For the cuts that have yet to meet it.</summary>
    private void ExpectAfresh(Retarder retarder)
    {
        foreach (Cut cut in traffic.Moving)
        {
            if (cut.IsOnHump && cut.Route.Retarders.IndexOf(retarder) is >= 0 and int place && cut.Progress.BrakedMps[place] == 0)
            {
                cut.Filter.Expect(place, calibration.Of(retarder).NextFriction);
                cut.ForesightDueS = double.NegativeInfinity;
            }
        }
    }
}
