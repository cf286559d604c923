namespace HumpControl.Journal.Reports;

public enum WearVerdict
{
    /// <summary>It brakes harder than the yard file says, so a step that seems safe can lift a wagon.</summary>
    Strong,
    Wearing,
    Sound,

    /// <summary>Too few cuts have been braked in it to tell.</summary>
    Unknown,
}

/// <summary>
/// Tells a retarder that needs looking at, well before the controller raises its alarms at 55% of the nominal strength or
/// 0.15 s beyond the longest lag. The thresholds are our own, and the same for every yard.
/// </summary>
internal static class Wear
{
    /// <summary>A strength is known once its standard deviation is this small.</summary>
    public const double KnownSd = 0.06;

    /// <summary>Worn if surely below this share of the nominal strength.</summary>
    private const double LeastStrength = 0.95;

    /// <summary>Too strong if surely above this share, or if at the controller's alarm however unsure that is.</summary>
    private const double MostStrength = 1.15;

    /// <summary>A loss of this much strength is wear, even in a retarder that began stronger than nominal.</summary>
    private const double MostLoss = 0.1;

    /// <summary>Sound shoes are within 15% of their nominal lag, and a lag is timed to a few scans.</summary>
    private const double MostLagFactor = 1.15, LagToleranceS = 0.05;

    /// <param name="before">Its mean condition at an earlier time, if that is known.</param>
    public static (WearVerdict Verdict, Message? Why) Judge(
        RetarderCondition now, RetarderCondition? before, double nominalApplyS, double nominalReleaseS)
    {
        double highest = now.Strength + 2 * now.StrengthSd;
        bool isStrong = now.Strength - 2 * now.StrengthSd > MostStrength || now.Strength > RetarderCondition.DangerousStrength;
        Message?[] signs =
        [
            isStrong ? Message.Of("wear.strength", now.Strength)
            : before?.Strength is { } was && was - now.Strength >= MostLoss && highest < was && now.StrengthSd <= KnownSd
                ? Message.Of("wear.fallen", was, now.Strength)
                : highest < LeastStrength ? Message.Of("wear.strength", now.Strength) : null,
            Slowness(Message.Of("wear.apply"), now.ApplyS, before?.ApplyS, nominalApplyS),
            Slowness(Message.Of("wear.release"), now.ReleaseS, before?.ReleaseS, nominalReleaseS),
        ];
        return signs.Any(sign => sign is not null)
            ? (isStrong ? WearVerdict.Strong : WearVerdict.Wearing, Message.Joined("also", signs.OfType<Message>()))
            : now.StrengthSd > KnownSd ? (WearVerdict.Unknown, Message.Of("wear.too_few"))
            : (WearVerdict.Sound, null);
    }

    private static Message? Slowness(Message move, double nowS, double? beforeS, double nominalS) =>
        nowS > beforeS * MostLagFactor + LagToleranceS ? Message.Of("wear.slower", nowS, move, beforeS)
        : nowS > nominalS * MostLagFactor + LagToleranceS ? Message.Of("wear.slow", nowS, move, nominalS)
        : null;
}
