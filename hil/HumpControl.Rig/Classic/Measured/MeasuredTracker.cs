using HumpControl.Rig.World;

namespace HumpControl.Rig.Classic.Measured;

/// <summary>Follows cuts by their equation of motion, and corrects it at each counter and under each radar.</summary>
internal sealed class MeasuredTracker(Yard yard, MeasuredRetarders retarders) : CountingTracker<MeasuredCut>(yard)
{
    private const double RadarDelayS = 0.12;

    /// <summary>A radar's errors last for many scans, so one reading counts for far less than its noise suggests.</summary>
    private const double RadarVariance = 0.12;

    private const double ZoneDoubtM = 4.5;
    private const double FirstAxleSdM = 0.2, OtherAxleSdM = 0.6;
    private const double LostM = 3;
    private const double SurveyEveryM = 0.5;

    /// <summary>A wagon that is longer than its type may keep a counter waiting for this far.</summary>
    private const double LongerByM = 15;

    /// <summary>Each of these, times the square of its acceleration, is how fast that force blurs the speed.</summary>
    private const double CurveDoubtS = 4, WindDoubtS = 1, ShoeDoubtS = 0.002, MovingShoeDoubtS = 0.02;

    /// <summary>The same for all else: in plain rolling, and on the crest, where the moment of uncoupling is not known.</summary>
    private const double RollingDoubtM2PerS3 = 1e-5, CrestDoubtM2PerS3 = 5e-3;

    /// <summary>No radar can still be showing it in place of the next cut.</summary>
    public static bool HasLeftRadars(MeasuredCut cut) =>
        cut.SpeedMps == 0 || cut.Route.Radars.All(radar => cut.FrontM - cut.LengthM > radar.ToM + ZoneDoubtM);

    protected override void Reckon(MeasuredCut cut, FieldInputs field)
    {
        if (Math.Abs(cut.FrontM - cut.SurveyedAtM) >= SurveyEveryM)
        {
            double aheadM = (cut.SurveyedAtM = cut.FrontM) + SurveyEveryM / 2;
            cut.FreeAccelerationMps2 = cut.AccelerationMps2(aheadM, cut.SpeedMps, field.Weather);
            cut.WindMps2 =
                cut.FreeAccelerationMps2 - cut.AccelerationMps2(aheadM, cut.SpeedMps, field.Weather with { WindMps = 0 });
        }

        (double brakingMps2, bool shoesMove) = retarders.NominalBraking(cut);
        cut.Roll(Scan.S, brakingMps2, Doubt(cut) + (shoesMove ? MovingShoeDoubtS : ShoeDoubtS) * brakingMps2 * brakingMps2);
        if (cut.FrontM < cut.LengthM && (cut.AccelerationNowMps2(brakingMps2) < 0 || cut.SpeedMps < field.PushingSpeedMps))
        {
            cut.Push(field.PushingSpeedMps);
        }

        if (RadarMps(cut, field) is var radarMps and > 0)
        {
            cut.SeeSpeed(radarMps + cut.AccelerationNowMps2(brakingMps2) * RadarDelayS, RadarVariance);
        }

        bool isLate = cut.FrontM > cut.FarthestM + LongerByM;
        cut.OverdueMs = (isLate || cut.SpeedMps == 0) && !IsOnCrest(cut) ? cut.OverdueMs + Scan.Ms : 0;
        if (isLate)
        {
            cut.MoveTo(cut.FarthestM + LongerByM);
        }
    }

    protected override void Fix(MeasuredCut cut, int place, FieldInputs field)
    {
        AxleCounter counter = cut.Route.Counters[place];
        long atMs = field.Counters[counter.Index].LastAxleMs;
        double agoS = (field.ClockMs - atMs) / 1000.0;
        bool measuresLength = counter.AtM < cut.Route.Retarders[0].FromM;
        if (place == 0)
        {
            cut.Time(atMs);
        }

        if (measuresLength)
        {
            cut.MeasureWagon(place, agoS);
        }

        int axle = cut.Counted[place]++;
        double frontM = counter.AtM + cut.AxleOffsetsM[axle] + cut.SpeedMps * agoS;
        (cut.OverdueMs, cut.FarthestM) = (0, FarthestM(cut));
        if (place == 0 && axle == 0)
        {
            cut.Begin(frontM);
        }
        else if (axle == 0 || !measuresLength)
        {
            double sdM = axle == 0 ? FirstAxleSdM : OtherAxleSdM;
            if (Math.Abs(frontM - cut.FrontM) > LostM && (axle > 0 || measuresLength))
            {
                cut.MoveTo(frontM);
            }
            else
            {
                cut.SeeFront(frontM, sdM * sdM);
            }
        }

        // The first measuring stretch lies between the last two counters above the retarders, by when the scale has spoken.
        if (axle == 0 && place == cut.Route.Counters.Count(each => each.AtM < cut.Route.Retarders[0].FromM) - 2)
        {
            cut.ExpectResistance(cut.Tabled.ExtraNPerKn, cut.Tabled.SdNPerKn);
        }
    }

    private static double Doubt(MeasuredCut cut)
    {
        double planLoss = cut.Route.Alignment.At(cut.FrontM - cut.LengthM / 2).PlanLoss;
        double curveMps2 = planLoss * cut.SpeedMps * cut.SpeedMps * cut.Mps2PerNPerKn;
        return (cut.Counted[0] < cut.Axles ? CrestDoubtM2PerS3 : RollingDoubtM2PerS3)
            + CurveDoubtS * curveMps2 * curveMps2 + WindDoubtS * cut.WindMps2 * cut.WindMps2;
    }

    /// <summary>NaN unless a radar shows this cut, wherever its zone may really end.</summary>
    private double RadarMps(MeasuredCut cut, FieldInputs field)
    {
        double speedMps = double.NaN, rearM = cut.FrontM - cut.LengthM;
        foreach (Radar radar in cut.Route.Radars)
        {
            if (cut.FrontM > radar.FromM - ZoneDoubtM && rearM < radar.ToM + ZoneDoubtM && !RadarTaken[radar.Index])
            {
                RadarTaken[radar.Index] = true;
                double readMps = field.RadarMps[radar.Index];
                speedMps = readMps > 0 && (rearM < radar.ToM - ZoneDoubtM || !IsFollowedInto(radar, cut)) ? readMps : speedMps;
            }
        }

        return speedMps;
    }

    private bool IsFollowedInto(Radar radar, MeasuredCut cut) =>
        Rolling.Skip(Rolling.IndexOf(cut) + 1)
            .Any(behind => behind.FrontM > radar.FromM - ZoneDoubtM && behind.Route.Radars.Contains(radar));
}
