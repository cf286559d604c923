using HumpControl.Securing.Profiles;

namespace HumpControl.Securing.Norms;

/// <summary>The station act's table for one track: the most axles that each number of shoes holds.</summary>
public sealed class NormTable
{
    /// <param name="locoLengthM">Comes off the end away from where the wagons start.</param>
    /// <param name="wagonLengthM">The length of four axles.</param>
    public NormTable(
        TrackProfile profile, WindForce wind = WindForce.Ordinary, double locoLengthM = 0,
        double wagonLengthM = NormRule.WagonLengthM)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(locoLengthM);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(locoLengthM, profile.LengthM);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(wagonLengthM);
        (Profile, Wind, LocoLengthM, WagonLengthM) = (profile, wind, locoLengthM, wagonLengthM);
        double usableM = profile.LengthM - locoLengthM, axlesPerM = NormRule.WagonAxles / wagonLengthM;
        CapacityAxles = NormRule.WholeAxles(usableM * axlesPerM);
        Columns =
        [
            .. from start in Enum.GetValues<TrackEnd>()
               from norm in Enum.GetValues<Norm>()
               select new NormColumn(profile, start, new NormRule(norm, wind), axlesPerM, usableM),
        ];
    }

    public TrackProfile Profile { get; }

    public WindForce Wind { get; }

    public double LocoLengthM { get; }

    public double WagonLengthM { get; }

    public int CapacityAxles { get; }

    /// <summary>From A and then from B, each by the optimal norm and then the extreme.</summary>
    public ImmutableArray<NormColumn> Columns { get; }

    public NormColumn From(TrackEnd start, Norm norm) => Columns.First(column => column.Start == start && column.Norm == norm);

    /// <summary>Where a group of so many axles ends, in metres from A.</summary>
    public double ReachM(TrackEnd start, int axles)
    {
        double lengthM = axles * WagonLengthM / NormRule.WagonAxles;
        return start == TrackEnd.A ? lengthM : Profile.LengthM - lengthM;
    }
}
