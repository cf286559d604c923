using HumpControl.Field.Registers;

namespace HumpControl.Descriptions.Sites;

/// <summary>A kind of signal, with the types that can carry it and the keys that its coding may have.</summary>
internal sealed record Signal(PointType[] Types, string[] Keys)
{
    private static readonly PointType[] Words = [PointType.U16, PointType.I16];
    private static readonly PointType[] LongWords = [PointType.U32, PointType.I32];

    public static Signal Flag { get; } = new([PointType.Bit], ["bit", "inverted"]);

    public static Signal Measurement { get; } = new([.. Words, .. LongWords, PointType.F32], ["word_order", "scale"]);

    /// <summary>A measurement that may be missing.</summary>
    public static Signal Reading { get; } = Measurement with { Keys = [.. Measurement.Keys, "no_signal"] };

    public static Signal RadarSpeed { get; } = Reading with { Keys = [.. Reading.Keys, "period_k"] };

    public static Signal Count { get; } = new([.. Words, .. LongWords], ["word_order", "wraps_at"]);

    public static Signal Clock { get; } = new(LongWords, ["word_order"]);

    /// <summary>The clock as it was a moment ago, for which its low word is enough.</summary>
    public static Signal Moment { get; } = Count with { Keys = Clock.Keys };

    public static Signal Heartbeat { get; } = new(Words, []);

    /// <summary>A plain register.</summary>
    public static Signal Ticket { get; } = new([PointType.U16], []);

    /// <summary>A register of 0, 1 or 2, or a bit for left and one for right.</summary>
    public static Signal Request { get; } = Step(topStep: 1);

    /// <summary>A bit, or a register of 0 or 1.</summary>
    public static Signal Stop { get; } = Flag with { Types = [PointType.Bit, .. Words] };

    /// <summary>For a step: how many bits it takes as one-hot.</summary>
    public int StepCount { get; private init; }

    public static Signal Step(int topStep) => new([.. Words, PointType.OneHot], ["bits"]) { StepCount = topStep + 1 };
}
