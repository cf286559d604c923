namespace HumpControl.Rig.World;

/// <summary>The pushing engine, and with it the front of the train.</summary>
internal sealed class Locomotive(Yard yard)
{
    public const double StoppingMps2 = 0.3;

    private const double FollowingMps2 = 0.1;

    private readonly double fastestMps = Math.Max(yard.MaxHumpingSpeedMps, yard.HumpingSpeedMps);

    /// <summary>The foremost coupler that is still being pushed.</summary>
    public double FrontM { get; set; }

    public double SpeedMps { get; private set; }

    public double AccelerationMps2 { get; private set; }

    public void Advance(double advisedMps, bool stop)
    {
        double wantedMps = stop || !(advisedMps > 0) ? 0 : Math.Min(advisedMps, fastestMps);
        double mostChangeMps = (stop ? StoppingMps2 : FollowingMps2) * Scan.S;
        double speedMps = Math.Clamp(wantedMps, SpeedMps - mostChangeMps, SpeedMps + mostChangeMps);
        (AccelerationMps2, SpeedMps) = ((speedMps - SpeedMps) / Scan.S, speedMps);
        FrontM += SpeedMps * Scan.S;
    }

    public void HaltAt(double frontM) => (FrontM, SpeedMps, AccelerationMps2) = (frontM, 0, 0);
}
