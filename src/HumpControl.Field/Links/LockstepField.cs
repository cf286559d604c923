using HumpControl.Field.Registers;

namespace HumpControl.Field.Links;

/// <summary>
/// One poll of every link, one scan and one write for each value of the PLC's clock. The yard stands still until the heartbeat
/// moves, so a fault only delays the scan.
/// </summary>
public sealed class LockstepField : IField
{
    private readonly IReadOnlyList<Link> links;
    private readonly HeldCommands? held;
    private readonly RegisterImage image;
    private readonly ControllerSide coding;
    private readonly Block[] clock;

    /// <summary>All other blocks, by link and poll.</summary>
    private readonly Block[][][] polls;

    private uint? scannedClock;

    /// <param name="links">The PLC's first.</param>
    public LockstepField(RegisterMap map, IReadOnlyList<Link> links, HeldCommands? held = null)
    {
        (this.links, this.held, image, coding) = (links, held, new RegisterImage(map), new ControllerSide(map));
        clock = [image.Layout.Inputs[0]];
        polls =
        [
            .. links.Select((_, link) =>
                image.Layout.Polls.Where(poll => poll.Link == link).Select(poll => poll.Blocks.Except(clock).ToArray())
                    .ToArray()),
        ];
    }

    private Link Plc => links[0];

    public void AwaitScan(CancellationToken stopping)
    {
        Insist(Plc, () => Plc.TryPoll(clock, image) && held?.TryRead(Plc) != false, stopping);
        while (coding.RawClock(image) == scannedClock)
        {
            Thread.Sleep(1);
            Insist(Plc, () => Plc.TryPoll(clock, image), stopping);
        }

        scannedClock = coding.RawClock(image);

        void Poll(int link) =>
            Array.ForEach(polls[link], blocks => Insist(links[link], () => links[link].TryPoll(blocks, image), stopping));

        // Each link fills its own blocks of the image. Even for one link, Parallel would wake a second thread in every scan.
        if (links.Count == 1)
        {
            Poll(0);
        }
        else
        {
            Parallel.For(0, links.Count, new ParallelOptions { CancellationToken = stopping }, Poll);
        }
    }

    public void Read(FieldInputs field) => coding.Read(image, field);

    public void Write(FieldOutputs commands, CancellationToken stopping)
    {
        coding.Write(commands, image);
        Insist(Plc, () => Plc.TryCommand(image), stopping);
    }

    public bool WriteLast(FieldOutputs commands)
    {
        coding.Write(commands, image);
        return Plc.TryCommand(image);
    }

    public void Dispose() => links.ToList().ForEach(link => link.Dispose());

    private static void Insist(Link link, Func<bool> attempt, CancellationToken stopping)
    {
        stopping.ThrowIfCancellationRequested();
        while (!attempt())
        {
            link.Dispose();
            stopping.WaitHandle.WaitOne(Link.RetryAfter);
            stopping.ThrowIfCancellationRequested();
        }
    }
}
