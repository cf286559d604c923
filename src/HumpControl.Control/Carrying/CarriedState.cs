using System.Text.Json.Serialization;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Carrying;

/// <param name="LastOutlierSide">How many cuts in a row have found it far stronger, or, below zero, far weaker.</param>
/// <param name="LagsDigest">Of the lags that its read-back was timed against. The first release stored none.</param>
public sealed record CarriedRetarder(
    string Id, RetarderCondition Condition, int AppliesTimed, int ReleasesTimed, bool IsSlow, int LastOutlierSide,
    string? LagsDigest = null)
{
    /// <summary>Its read-back's usual time to apply and to release, and how many times that it takes if it is slow.</summary>
    public ImmutableArray<double> ReadBackS { get; init; } = [];

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public bool IsFouled { get; init; }
}

/// <summary>Some figures of the calibration that were learnt together.</summary>
/// <param name="Keys">Each is a digest of a figure's name and of what it corrects.</param>
/// <param name="CovarianceRoot">The lower triangle of the Cholesky factor, by rows. No rounding can spoil it.</param>
public sealed record CarriedFigures(
    ImmutableArray<string> Keys, ImmutableArray<float> Means, ImmutableArray<int> Cuts, ImmutableArray<float> CovarianceRoot);

/// <param name="FreeLengthM">Null if it is unknown.</param>
public sealed record CarriedTrack(int Track, double? FreeLengthM, bool EndsWithCareful)
{
    /// <summary>Only the first release stored it: what the track adds to the resistance of every wagon in it.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingDefault)]
    public double ResistanceNPerKn { get; init; }
}

/// <param name="MeanOfS">The time that the mean is over.</param>
public sealed record CarriedWind(Weather Mean, double MeanOfS, Weather? Typed)
{
    /// <summary>By the PLC's clock.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? TypedAtMs { get; init; }

    public CarriedWind With(Weather typed) => typed == Typed ? this : this with { Typed = typed, TypedAtMs = null };
}

/// <param name="Index">Of the device among its kind, or of the route, in the yard.</param>
public sealed record CarriedFault(Alarm Alarm, int Index);

public sealed record CarriedLockout(string Retarder, bool NobodyWorksThere);

/// <param name="FirstWagon">From 1, in the train.</param>
public sealed record CarriedCut(int Cut, int Track, int FirstWagon, int Wagons, SplitReason Split)
{
    /// <summary>What was foreseen of it when it was let go; null unless it was.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Foresight? LetGoWith { get; init; }
}

/// <summary>A train that is not yet humped.</summary>
/// <param name="Cuts">Those still on it, as far as they are planned.</param>
/// <param name="PlannedWagons">How many of its wagons are planned, or gone.</param>
public sealed record CarriedTrain(CarriedList List, ImmutableArray<CarriedCut> Cuts, int PlannedWagons, int PlannedCuts);

/// <summary>The train that was being humped.</summary>
/// <param name="CrestCount">
/// What the first counter reads just before the first cut still on it; null if that was in doubt.
/// </param>
public sealed record CarriedHumping(int Train, int? CrestCount);

/// <summary>
/// What a controller passes on to the next: in a recording's header, and over a restart. It is stored, so its names are a
/// format: add to them, with a default, and change none.
/// </summary>
public sealed record CarriedState
{
    /// <summary>The hump was at rest and no scan is missed, so the next controller goes on as if it were the same one.</summary>
    public required bool IsSeamless { get; init; }

    /// <summary>Cuts were rolling or in doubt, so axles may be anywhere on the hump.</summary>
    public required bool HadCutsOnHump { get; init; }

    public required Mode Mode { get; init; }

    /// <summary>The last whose list was taken.</summary>
    public required int LastTrain { get; init; }

    public required ImmutableArray<CarriedTrain> Trains { get; init; }

    public required CarriedHumping? Humping { get; init; }

    public required ImmutableArray<CarriedRetarder> Retarders { get; init; }

    public required ImmutableArray<CarriedTrack> Tracks { get; init; }

    public ImmutableArray<CarriedFigures> Figures { get; init; } = [];

    /// <summary>By radar's id: the share by which it has lately read above the counters.</summary>
    public ImmutableSortedDictionary<string, double> RadarShifts { get; init; } = ImmutableSortedDictionary<string, double>.Empty;

    /// <summary>How today's wagons run against the tables, by weight class from the lightest.</summary>
    public required ImmutableArray<double> ClassShiftsNPerKn { get; init; }

    /// <summary>Of what the class shifts correct.</summary>
    public string? RollingDigest { get; init; }

    /// <summary>The numbers of wagons that followed one whose wheels slipped.</summary>
    public ImmutableArray<string> SuspectWagons { get; init; } = [];

    public required CarriedWind Wind { get; init; }

    public required ImmutableArray<CarriedFault> Faults { get; init; }

    public required ImmutableArray<CarriedLockout> Lockouts { get; init; }

    public required ImmutableArray<int> ClosedTracks { get; init; }

    /// <summary>
    /// For when time has passed unseen. Faults are found afresh, lockouts and closures are ordered again from the state file,
    /// and a typed-in wind is given back only by a host that knows its age.
    /// </summary>
    public CarriedState AfterRestart() =>
        this with
        {
            IsSeamless = false,
            Faults = [],
            Lockouts = [],
            ClosedTracks = [],
            Wind = new CarriedWind(Weather.Calm, 0, null),
        };
}
