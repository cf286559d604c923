namespace HumpControl.Rig.Classic.Measured;

/// <summary>Follows the last cut into each track by the gauge, to know where it will stand and how it rolled.</summary>
internal sealed class MeasuredBowl(Yard yard, TrackCorrections corrections, OverspeedMargin margin)
{
    private const int ReadEveryMs = 1000;
    private const double GaugeSdM = 4;
    private const double LongestStepM = 50;
    private const double LostM = 20;
    private const int ClosingUpMs = 20_000;
    private const double DoubtM2PerS3 = 1e-5;

    /// <summary>A reading this near the standing wagons may be of a cut that has already met them.</summary>
    private const double NearM = 12;

    /// <summary>A cut still rolling is expected to stop as if it ran worse than measured by this many σ.</summary>
    private const double ShortSds = 0.7;

    private readonly Track[] tracks = [.. yard.Routes.Select(route => new Track { FreeM = route.EndM - route.BowlFromM })];
    private long readAtMs;
    private double leastChangeM = double.PositiveInfinity;

    /// <summary>Track circuits round down to their length, which is the least change that any gauge has shown.</summary>
    private double StepM => leastChangeM <= LongestStepM ? leastChangeM : 0;

    public void Read(FieldInputs field, in Weather weather, List<MeasuredCut> rolling)
    {
        if (field.ClockMs - readAtMs < ReadEveryMs)
        {
            return;
        }

        readAtMs = field.ClockMs;
        foreach (Route route in yard.Routes)
        {
            Track track = tracks[route.Index];
            double readM = field.FreeLengthM[route.Index], lastM = track.ReadM;
            leastChangeM = Math.Abs(readM - lastM) > 0 ? Math.Min(leastChangeM, Math.Abs(readM - lastM)) : leastChangeM;
            track.ReadM = readM;
            bool isShown = readM >= 0 && !rolling.Exists(cut => cut.Route == route && cut.FrontM > route.BowlFromM - 2);
            if (track.Cut is { } cut)
            {
                Follow(track, cut, isShown ? readM : double.NaN, lastM, weather);
            }

            if (track.Cut is null && isShown)
            {
                // The gauge may still show a cut that is closing up to where it was expected to stand.
                double offM = readM + StepM / 2 - track.FreeM;
                bool isClosingUp = offM < 0 && readAtMs < track.FollowedAtMs + ClosingUpMs;
                track.FreeM += isClosingUp ? 0 : Math.Abs(offM) > 3 * GaugeSdM ? offM : offM / 4;
            }
        }
    }

    /// <summary>The cut has passed its last retarder and counter.</summary>
    public void Enter(MeasuredCut cut, long clockMs, in Weather weather)
    {
        Track track = tracks[cut.Route.Index];
        bool meetsStanding = track.Cut is null;
        if (track.Cut is { } ahead)
        {
            Finish(track, ahead, weather);
        }

        (track.StandingAtM, track.FollowedAtMs) = (cut.Route.BowlFromM + track.FreeM, clockMs);
        track.FreeM -= cut.LengthM;
        if (cut.Forecast is { } forecast)
        {
            cut.ExpectResistance(forecast.ExtraNPerKn, forecast.SdNPerKn);
            (track.Cut, track.MeetsStanding) = (cut, meetsStanding);
        }
    }

    /// <summary>The staff may have moved wagons, and nothing rolls.</summary>
    public void ForgetRolling() => Array.ForEach(tracks, track => track.Cut = null);

    /// <summary>What will be left once the cuts ahead of this one are in.</summary>
    public double FreeLengthM(MeasuredCut cut, List<MeasuredCut> rolling) =>
        tracks[cut.Route.Index].FreeM
            - rolling.TakeWhile(ahead => ahead != cut).Where(ahead => ahead.Route == cut.Route).Sum(ahead => ahead.LengthM);

    private static double StopM(MeasuredCut cut, double standingAtM, in Weather weather)
    {
        const double SumStepM = 10;
        double extraNPerKn = cut.ExtraNPerKn + ShortSds * cut.ExtraSdNPerKn, squared = cut.SpeedMps * cut.SpeedMps;
        for (double atM = cut.FrontM; atM < standingAtM; atM += SumStepM)
        {
            double next = cut.SquaredSpeedAt(atM + SumStepM, atM, Math.Sqrt(squared), weather, extraNPerKn);
            if (next <= 0)
            {
                return Math.Min(standingAtM, atM + (squared > 0 ? SumStepM * squared / (squared - next) : 0));
            }

            squared = next;
        }

        return standingAtM;
    }

    /// <param name="readM">NaN if the gauge does not show this cut.</param>
    private void Follow(Track track, MeasuredCut cut, double readM, double lastM, in Weather weather)
    {
        cut.FreeAccelerationMps2 = cut.AccelerationMps2(cut.FrontM, cut.SpeedMps, weather);
        cut.Roll((readAtMs - track.FollowedAtMs) / 1000.0, 0, DoubtM2PerS3);
        track.FollowedAtMs = readAtMs;

        // A reading is half a period old on average. One that has changed is of a rear at the edge between two steps.
        double rearM = cut.FrontM - cut.LengthM - cut.Route.BowlFromM - cut.SpeedMps * ReadEveryMs / 2000;
        double seenM =
            double.IsNaN(readM) ? rearM : Math.Clamp(Math.Abs(readM - lastM) > 0 ? lastM : rearM, readM, readM + StepM);
        if (Math.Abs(seenM - rearM) > LostM)
        {
            // It has met wagons that stopped sooner than expected, or has been hit from behind.
            (track.Cut, track.FreeM) = (null, seenM);
            return;
        }

        if (seenM != rearM)
        {
            cut.SeeFront(cut.FrontM + seenM - rearM, GaugeSdM * GaugeSdM);
        }

        track.FreeM = StopM(cut, track.StandingAtM, weather) - cut.LengthM - cut.Route.BowlFromM;
        if (cut.SpeedMps == 0 || cut.FrontM > track.StandingAtM - NearM - StepM / 2)
        {
            Finish(track, cut, weather);
        }
    }

    private void Finish(Track track, MeasuredCut cut, in Weather weather)
    {
        double squared =
            cut.SquaredSpeedAt(Math.Max(track.StandingAtM, cut.FrontM), cut.FrontM, cut.SpeedMps, weather, cut.ExtraNPerKn);

        // Behind a cut that was still rolling, neither the gauge's trace nor the closing speed is this cut's own.
        margin.Count(isTooFast: track.MeetsStanding && squared > yard.Limits.CouplingSpeedMps * yard.Limits.CouplingSpeedMps);
        if (track.MeetsStanding)
        {
            corrections.Learn(cut, cut.Forecast!);
        }

        track.Cut = null;
    }

    private sealed class Track
    {
        /// <summary>To where the last cut's rear stands, or will.</summary>
        public double FreeM { get; set; }

        public double ReadM { get; set; } = double.NaN;

        /// <summary>The last cut in, while it rolls.</summary>
        public MeasuredCut? Cut { get; set; }

        /// <summary>Where that cut will meet wagons, from the crest.</summary>
        public double StandingAtM { get; set; }

        /// <summary>No other cut was rolling in the track when that one came in.</summary>
        public bool MeetsStanding { get; set; }

        public long FollowedAtMs { get; set; }
    }
}
