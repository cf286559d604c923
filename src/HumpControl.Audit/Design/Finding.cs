namespace HumpControl.Audit.Design;

/// <summary>What the audit checks, in the order of its report.</summary>
public enum Check
{
    Height,
    BrakingPower,
    EntrySpeed,
    Separation,
    HumpingSpeed,
    CurveRadius,
    FirstSwitch,
    RetarderAfterCurve,
    LongestCut,
}

/// <summary>One figure held against its limit, at one place.</summary>
/// <param name="Unit">Of both the value and the limit.</param>
/// <param name="Detail">In sentences: what gives the figure.</param>
public sealed record Finding(Check Check, bool Passed, double Value, double Limit, string Unit, string Where, string Detail)
{
    private const int Decimals = 2;

    /// <summary>Sums of lengths from a yard file miss their decimal value by this much at most.</summary>
    private const double Rounding = 1e-9;

    /// <summary>The search ended at this value without finding a bound.</summary>
    public bool OrMore { get; init; }

    /// <summary>How far the value is from its limit, negative if on the wrong side.</summary>
    public double Margin() => (Passed ? 1 : -1) * Math.Abs(Value - Limit);

    // A value is rounded towards failing, so that the printed figures never contradict the verdict.
    internal static Finding AtLeast(Check check, double value, double limit, string unit, string where, string detail)
    {
        (value, limit) =
            (Math.Round(value + Rounding, Decimals, MidpointRounding.ToNegativeInfinity), Math.Round(limit, Decimals));
        return new Finding(check, value >= limit, value, limit, unit, where, detail);
    }

    internal static Finding AtMost(Check check, double value, double limit, string unit, string where, string detail)
    {
        (value, limit) =
            (Math.Round(value - Rounding, Decimals, MidpointRounding.ToPositiveInfinity), Math.Round(limit, Decimals));
        return new Finding(check, value <= limit, value, limit, unit, where, detail);
    }
}
