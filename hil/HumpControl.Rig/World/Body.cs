using HumpControl.Physics.Rolling;

namespace HumpControl.Rig.World;

/// <summary>Wagons that move as one: a cut, or several that have met and joined.</summary>
internal sealed class Body
{
    private const int CoupledSteps = 5;

    /// <summary>More than any radar's delay.</summary>
    private const int RememberedScans = 64;

    private readonly double[] earlierMps = new double[RememberedScans];
    private int moves;

    public Body(Cut cut)
    {
        (Cuts, Wagons, Route) = ([cut], cut.Wagons, cut.Route);
        Wheelsets = [.. cut.Wagons.Select(wagon => new Wheelsets(cut, wagon))];
    }

    public List<Cut> Cuts { get; }

    public RollingWagon[] Wagons { get; private set; }

    public Wheelsets[] Wheelsets { get; private set; }

    public Route Route { get; private set; }

    public double FrontM { get; private set; }

    public double RearM { get; private set; }

    public double SpeedMps { get; private set; }

    /// <summary>Its run is over.</summary>
    public bool Stands { get; private set; }

    /// <summary>It has drawn clear of the train since it last left it.</summary>
    public bool DrewClear { get; set; }

    public double FirstAxleM => FrontM - Wagons[0].Wagon.AxleOffsetsM[0];

    public double LastAxleM => RearM + Wagons[^1].Wagon.AxleOffsetsM[0];

    public bool IsSlowing => SpeedMps <= ScansAgoMps(1);

    /// <summary>Some of it is short of the bowl, where it would block the cuts behind.</summary>
    public bool Fouls => RearM < Route.BowlFromM;

    public bool IsPastRetarders => LastAxleM >= Route.Retarders[^1].ToM;

    /// <param name="agoMs">At least one scan.</param>
    public double SpeedAgoMps(double agoMs)
    {
        int scans = (int)(agoMs / Scan.Ms);
        double share = agoMs / Scan.Ms - scans;
        return ScansAgoMps(scans) * (1 - share) + ScansAgoMps(scans + 1) * share;
    }

    public bool HasAxleInRetarder()
    {
        foreach (RollingWagon wagon in Wagons)
        {
            foreach (double offsetM in wagon.Wagon.AxleOffsetsM)
            {
                if (Route.Alignment.At(wagon.FrontM - offsetM).Retarder >= 0)
                {
                    return true;
                }
            }
        }

        return false;
    }

    /// <summary>Places it in the train, with every coupler bunched.</summary>
    public void Push(double frontM, double speedMps, Condition condition)
    {
        foreach (RollingWagon wagon in Wagons)
        {
            (wagon.FrontM, wagon.SpeedMps) = (frontM, speedMps);
            frontM = wagon.RearM + condition.SlackM / 2;
        }

        Moved(speedMps);
    }

    public void Roll(Condition condition, in Weather weather, ReadOnlySpan<double> shoeForceN)
    {
        if (!IsPastRetarders)
        {
            Roller.RollCoupled(Wagons, condition, weather, shoeForceN, Scan.S / CoupledSteps, CoupledSteps);
            Moved(Roller.SpeedMps(Wagons));
        }
        else
        {
            Roller.RollRigid(Wagons, condition, weather, shoeForceN, Scan.S);
            Moved(Wagons[0].SpeedMps);
        }
    }

    /// <summary>The train bears on its last wagon, as it does while the slack of a leaving cut runs out.</summary>
    public void Prop(double rearM, double speedMps)
    {
        RollingWagon last = Wagons[^1];
        (last.FrontM, last.SpeedMps) = (last.FrontM + rearM - last.RearM, Math.Max(last.SpeedMps, speedMps));
        (FrontM, RearM) = (Wagons[0].FrontM, rearM);
    }

    public void Divert(Route route)
    {
        Route = route;
        foreach (Cut cut in Cuts)
        {
            cut.Route = route;
        }
    }

    /// <summary>Both take their common speed at once, with no coupler squeezed, so that the blow is not judged.</summary>
    public void Join(Body behind)
    {
        behind.BackTo(RearM);
        behind.Divert(Route);
        Cuts.AddRange(behind.Cuts);
        (Wagons, Wheelsets, RearM) = ([.. Wagons, .. behind.Wagons], [.. Wheelsets, .. behind.Wheelsets], behind.RearM);
        SetSpeed(Stands ? 0 : Roller.SpeedMps(Wagons));
    }

    /// <summary>Moves it up the line, as to take back what it ran past an obstacle within the scan.</summary>
    public void BackTo(double frontM)
    {
        foreach (RollingWagon wagon in Wagons)
        {
            wagon.FrontM -= FrontM - frontM;
        }

        (FrontM, RearM) = (frontM, Wagons[^1].RearM);
    }

    /// <summary>Takes speed from every wagon alike, as dragging brakes do.</summary>
    public void Slow(double byMps)
    {
        SpeedMps = Math.Max(0, SpeedMps - byMps);
        foreach (RollingWagon wagon in Wagons)
        {
            wagon.SpeedMps = Math.Max(0, wagon.SpeedMps - byMps);
        }
    }

    public void Stand()
    {
        Stands = true;
        Array.Clear(earlierMps);
        SetSpeed(0);
    }

    private double ScansAgoMps(int scans) => earlierMps[(moves + RememberedScans - scans) % RememberedScans];

    private void SetSpeed(double speedMps)
    {
        SpeedMps = speedMps;
        foreach (RollingWagon wagon in Wagons)
        {
            wagon.SpeedMps = speedMps;
        }
    }

    private void Moved(double speedMps)
    {
        earlierMps[moves++ % RememberedScans] = SpeedMps;
        (FrontM, RearM, SpeedMps) = (Wagons[0].FrontM, Wagons[^1].RearM, speedMps);
    }
}
