namespace HumpControl.Formats.Reading;

/// <summary>Gathers one file's faults, so that the user sees them all at once.</summary>
internal sealed class FaultList(string file)
{
    private const int MostReported = 100;

    private readonly List<InputFault> faults = [];

    public void Add(int line, string cause)
    {
        faults.Add(new InputFault(file, line, cause));
        if (faults.Count == MostReported)
        {
            throw new InputException([.. InOrder(), new InputFault(file, 0, $"stopped reading after {MostReported} faults")]);
        }
    }

    /// <summary>For a fault after which nothing more can be read.</summary>
    public InputException Fatal(int line, string cause)
    {
        Add(line, cause);
        return new InputException([.. InOrder()]);
    }

    public void ThrowIfAny()
    {
        if (faults.Count > 0)
        {
            throw new InputException([.. InOrder()]);
        }
    }

    private IEnumerable<InputFault> InOrder() => faults.Distinct().OrderBy(fault => fault.Line);
}
