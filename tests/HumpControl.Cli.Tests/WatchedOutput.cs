namespace HumpControl.Cli.Tests;

/// <summary>Interrupts a command when it prints a line with the awaited ending.</summary>
internal sealed class WatchedOutput(string awaited, CancellationTokenSource interrupt) : StringWriter
{
    public override void WriteLine(string value)
    {
        base.WriteLine(value);
        if (value.EndsWith(awaited, StringComparison.Ordinal))
        {
            interrupt.Cancel();
        }
    }
}
