using System.Diagnostics;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Modbus;
using HumpControl.Modbus.Protocol;

namespace HumpControl.Commissioning.FieldTests;

/// <param name="Polls">Rounds in which every input was read.</param>
/// <param name="PollMs">Their mean time.</param>
/// <param name="Faults">Each different error so far.</param>
public sealed record LinkHealth(
    string Name, string Address, int Polls, int Errors, double? PollMs, double? WorstPollMs, string[] Faults)
{
    /// <summary>The mean time of a poll with its commands, which are read in place of being written.</summary>
    public double? CycleMs { get; init; }
}

/// <summary>
/// Reads one link over and over on its own thread, commands included. Unlike the service it goes on past a request that
/// fails, so that one wrong address does not hide the rest.
/// </summary>
public sealed class LinkWatch : IDisposable
{
    private const int MostFaults = 8;
    private const int BetweenRoundsMs = 5;
    private const int AfterFailureMs = 100;

    private readonly SiteLink link;
    private readonly CommandWriter writer;
    private readonly Block[] inputs;
    private readonly Block[] commands;
    private readonly Action<Block, ushort[]> heard;
    private readonly Lock onWire = new();
    private readonly Thread thread;
    private IModbusMaster? master;
    private volatile LinkHealth health;
    private volatile int rounds;
    private volatile bool closing;

    /// <param name="heard">Told of each block that is read, or written and read back.</param>
    public LinkWatch(SiteLink link, int index, RegisterLayout layout, Action<Block, ushort[]> heard)
    {
        (this.link, this.heard, writer) = (link, heard, new CommandWriter(link.Access));
        inputs = [.. layout.Inputs.Where(block => block.Link == index)];
        commands = [.. layout.Outputs.Concat(layout.Unwritten).Where(block => block.Link == index)];
        health = new LinkHealth(link.Name, link.Address, 0, 0, null, null, []);
        thread = new Thread(Watch) { Name = $"Watching {link.Name}", IsBackground = true };
        thread.Start();
    }

    public LinkHealth Health => health;

    /// <summary>Those finished, well or badly.</summary>
    public int Rounds => rounds;

    /// <summary>Writes an image's commands, the heartbeat last. False unless all of them read back.</summary>
    public bool TryCommand(RegisterImage image) => image.Layout.Outputs.All(block => Try(block, wire =>
    {
        writer.Write(wire, block, image);
        return [.. image[block]];
    }));

    public void Dispose()
    {
        closing = true;
        thread.Join();
        master?.Dispose();
    }

    private void Watch()
    {
        while (!closing)
        {
            long startedAt = Stopwatch.GetTimestamp();
            int answered = Read(inputs);
            double ms = Stopwatch.GetElapsedTime(startedAt).TotalMilliseconds;
            Read(answered > 0 ? commands : []);
            if (answered == inputs.Length)
            {
                Count(ms, Stopwatch.GetElapsedTime(startedAt).TotalMilliseconds);
            }

            rounds++;
            Thread.Sleep(answered > 0 ? BetweenRoundsMs : AfterFailureMs);
        }
    }

    private void Count(double pollMs, double cycleMs)
    {
        lock (onWire)
        {
            health = health with
            {
                Polls = health.Polls + 1,
                PollMs = ((health.PollMs ?? 0) * health.Polls + pollMs) / (health.Polls + 1),
                CycleMs = ((health.CycleMs ?? 0) * health.Polls + cycleMs) / (health.Polls + 1),
                WorstPollMs = Math.Max(health.WorstPollMs ?? 0, pollMs),
            };
        }
    }

    /// <summary>Returns how many were answered. A link that is down is tried only once a round.</summary>
    private int Read(Block[] blocks) =>
        blocks.TakeWhile((_, index) => !closing && (index == 0 || master is not null))
            .Count(block => Try(block, wire => LinkAccess.Fetch(wire, block)));

    private bool Try(Block block, Func<IModbusMaster, ushort[]> transfer)
    {
        lock (onWire)
        {
            try
            {
                heard(block, transfer(master ??= link.Connect()));
                return true;
            }
            catch (Exception failed) when (failed is IOException or TimeoutException)
            {
                health = health with
                {
                    Errors = health.Errors + 1,
                    Faults = [.. health.Faults.Union([failed.Message]).TakeLast(MostFaults)],
                };
                if (failed is IOException and not ModbusRefusedException
                    || (failed is TimeoutException && link.Kind != LinkKind.Serial))
                {
                    master?.Dispose();
                    master = failed is TimeoutException ? Reconnected() : null;
                }

                return false;
            }
        }
    }

    /// <summary>A silent unit behind a gateway looks like a half-open connection, and must not hide the other units.</summary>
    private IModbusMaster? Reconnected()
    {
        try
        {
            return link.Connect();
        }
        catch (Exception failed) when (failed is IOException or TimeoutException)
        {
            return null;
        }
    }
}
