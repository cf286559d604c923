using HumpControl.Control.Tick;
using HumpControl.Field.Registers;

namespace HumpControl.Field.Links;

/// <summary>
/// One poll, one scan and one write for each value of the PLC's clock. The yard stands still until the heartbeat moves, so
/// the scan's own thread works the link, and a fault only delays it.
/// </summary>
public sealed class LockstepField(RegisterMap map, Link link) : IField
{
    private readonly RegisterImage image = new(map);
    private readonly ControllerSide coding = new(map);
    private uint? scannedClock;

    public void AwaitScan(CancellationToken stopping)
    {
        ReadOnlySpan<Block> blocks = image.Layout.Inputs.AsSpan();
        while (true)
        {
            stopping.ThrowIfCancellationRequested();
            bool answered = link.TryPoll(blocks[..1], image);
            if (answered && coding.RawClock(image) == scannedClock)
            {
                Thread.Sleep(1);
            }
            else if (answered && link.TryPoll(blocks[1..], image))
            {
                scannedClock = coding.RawClock(image);
                return;
            }
            else
            {
                stopping.WaitHandle.WaitOne(Link.RetryAfter);
            }
        }
    }

    public void Read(FieldInputs field) => coding.Read(image, field);

    public void Write(FieldOutputs commands, CancellationToken stopping)
    {
        coding.Write(commands, image);
        while (!link.TryCommand(image))
        {
            stopping.WaitHandle.WaitOne(Link.RetryAfter);
            stopping.ThrowIfCancellationRequested();
        }
    }

    public void Dispose() => link.Dispose();
}
