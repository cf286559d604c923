using HumpControl.Reporting;

namespace HumpControl.Commissioning.Checks;

/// <summary>What was understood from a file, with nothing of its name or of how it was saved.</summary>
public abstract class FileSummary
{
    public abstract object Json();

    public abstract void Print(string path, Terminal terminal);
}
