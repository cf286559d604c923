namespace HumpControl.Files;

/// <summary>Gathers one file's faults, so that the user sees them all at once.</summary>
public sealed class FaultList(string file)
{
    public const int MostReported = 1000;

    private readonly List<InputFault> faults = [];
    private readonly HashSet<InputFault> noted = [];
    private readonly List<InputFault> warnings = [];
    private int untoldWarnings;

    public string File => file;

    public void Add(int line, Message cause)
    {
        var fault = InputFault.Of(file, line, cause);
        if (!noted.Add(fault))
        {
            return;
        }

        faults.Add(fault);
        if (faults.Count == MostReported)
        {
            throw new InputException([.. InOrder(), InputFault.Of(file, 0, Message.Of("table.too_many_faults", MostReported))]);
        }
    }

    /// <summary>For a fault after which nothing more can be read.</summary>
    public InputException Fatal(int line, Message cause)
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

    /// <summary>For what is read, but is doubtful or left out.</summary>
    public void Warn(int line, Message cause)
    {
        // What is said of the header comes last, and is not to be crowded out by the rows.
        if (warnings.Count < MostReported || line < warnings[^1].Line)
        {
            warnings.Add(InputFault.Of(file, line, cause));
        }
        else
        {
            untoldWarnings++;
        }
    }

    /// <summary>Throws the faults, or if there are none, passes on the warnings.</summary>
    public void Conclude(Action<InputFault>? warn)
    {
        ThrowIfAny();
        foreach (InputFault warning in warnings.OrderBy(warning => warning.Line))
        {
            warn?.Invoke(warning);
        }

        if (untoldWarnings > 0)
        {
            warn?.Invoke(InputFault.Of(file, 0, Message.Of("table.more_warnings", untoldWarnings)));
        }
    }

    private IEnumerable<InputFault> InOrder() => faults.OrderBy(fault => fault.Line);
}
