namespace HumpControl.Journal.Reading;

/// <summary>What is unknown of a row of <c>cuts</c>, as conditions that reports and the history share.</summary>
internal static class CutSql
{
    public const string CouplingIsUnknown = "(coupling_mps IS NULL AND gap_m IS NULL)";

    /// <summary>Format 1 stored the coefficients of as much of a lost cut's run as was seen.</summary>
    public const string StabilityIsUnknown = "(below_limit_s IS NULL OR (lost AND below_limit_s = 0))";
}
