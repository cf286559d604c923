using HumpControl.Cli.Frame;

namespace HumpControl.Cli.Summaries;

/// <summary>What was understood from a file, with nothing of its name or of how it was saved.</summary>
internal abstract class FileSummary
{
    public abstract object Json();

    public abstract void Print(string path, Terminal terminal);
}
