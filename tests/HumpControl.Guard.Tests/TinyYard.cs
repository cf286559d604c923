using System.Collections.Immutable;
using HumpControl.Physics.Layout;

namespace HumpControl.Guarding.Tests;

/// <summary>
/// The top of the reference hump: counters C4, C20 and C32 (named by their metres), a scale at 12 m and a switch at 32 m.
/// Each branch has a retarder from 60 to 72.5 m, and counters L57 and L89, or R57 and R89.
/// </summary>
internal sealed record TinyYard
{
    public double[] CrestCountersM { get; init; } = [4, 20, 32];

    public double[] BranchCountersM { get; init; } = [57, 89];

    public double? ScaleM { get; init; } = 12;

    public double RetarderM { get; init; } = 60;

    public double ReleaseS { get; init; } = 0.7;

    public double RightEntrySpeedMps { get; init; } = 8;

    public bool HasSwitch { get; init; } = true;

    public Yard Build()
    {
        var crest = new Section
        {
            Id = "C",
            FromM = -10,
            Profile = [new Grade(38, 30)],
            Counters = Counters("C", CrestCountersM),
            Scale = ScaleM is { } atM ? new Scale { Id = "W", AtM = atM } : null,
            Switch = HasSwitch ? new RailSwitch { Id = "S", LockedFromM = 32, LockedToM = 44 } : null,
        };
        Section left = Branch(crest, "L", Side.Left, 8), right = Branch(crest, "R", Side.Right, RightEntrySpeedMps);
        return new Yard(90, HasSwitch ? [crest, left, right] : [crest, left])
        {
            Name = "Tiny",
            HumpingSpeedMps = 1.4,
            Limits = new Limits(CouplingSpeedMps: 1.38, WheelOnRail: 1.3, WheelOnShoe: 1.2),
        };
    }

    private static ImmutableArray<AxleCounter> Counters(string line, double[] placesM) =>
        [.. placesM.Select(atM => new AxleCounter { Id = $"{line}{atM}", AtM = atM })];

    private Section Branch(Section crest, string line, Side side, double entrySpeedMps)
    {
        var beam = new RetarderType(shoeHeightM: 0.08, shoeFriction: 0.135)
        {
            Name = "hump-beam",
            LengthM = 12.5,
            StepForceN = [30e3, 60e3, 90e3, 120e3],
            ApplyS = 0.8,
            ReleaseS = ReleaseS,
            MaxEntrySpeedMps = entrySpeedMps,
        };
        return new Section
        {
            Id = line,
            After = crest,
            Branch = HasSwitch ? side : null,
            Track = side == Side.Left ? 1 : 2,
            FromM = 38,
            Profile = [new Grade(150, 10)],
            Counters = Counters(line, BranchCountersM),
            Retarders = [new Retarder { Id = line, Type = beam, Position = 1, FromM = RetarderM }],
        };
    }
}
