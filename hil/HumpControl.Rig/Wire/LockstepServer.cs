using System.Net;
using HumpControl.Control.Tick;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Modbus;
using HumpControl.Modbus.Tcp;

namespace HumpControl.Rig.Wire;

/// <summary>The rig as a PLC on Modbus TCP. It shows one scan's readings, and stands still until the heartbeat moves.</summary>
public sealed class LockstepServer : IModbusUnits, IDisposable
{
    /// <summary>A poll for the next clock is answered late rather than in vain, which spares the master from spinning.</summary>
    private const int LongestHoldMs = 100;

    private readonly HumpRig rig;
    private readonly RegisterImage working;
    private readonly RegisterImage served;
    private readonly ImageUnits units;
    private readonly ModbusTcpServer server;
    private readonly object turn = new();

    /// <summary>The heartbeat has moved since the served readings were put up.</summary>
    private bool answered;

    /// <summary>The first scan's readings are served at once.</summary>
    public LockstepServer(HumpRig rig, RegisterMap map, IPEndPoint endpoint)
    {
        (this.rig, working, served) = (rig, new RegisterImage(map), new RegisterImage(map));
        units = new ImageUnits(served);
        Advance();
        server = new ModbusTcpServer(endpoint, this);
    }

    /// <summary>Raised within <see cref="Run"/> with a scan's readings and the commands that answered them.</summary>
    public event Action<RegisterImage>? Scanned;

    public IPEndPoint Endpoint => server.Endpoint;

    /// <summary>Moves the yard on the caller's thread, until every train is humped or it is told to stop.</summary>
    /// <param name="speed">At most this many times real time; null for no limit.</param>
    /// <exception cref="RigException">The humping cannot go on.</exception>
    public void Run(double? speed, CancellationToken stopping)
    {
        Metronome? pace = speed is { } times ? new(TimeSpan.FromMilliseconds(IPolicy.ScanMs / times), TimeProvider.System) : null;
        try
        {
            while (!rig.IsFinished)
            {
                pace?.Await(stopping);
                AwaitCommands(stopping);
                Scanned?.Invoke(working);
                Advance();
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            // Stopping between scans is a normal end, and leaves the rig's score whole.
        }
    }

    public void Dispose() => server.Dispose();

    ExceptionCode IModbusUnits.Read(byte unit, Table table, ushort address, Span<ushort> values)
    {
        lock (turn)
        {
            bool readsClock = served.Layout.Inputs[0].Holds(unit, table, address);
            if (readsClock && answered)
            {
                Monitor.Wait(turn, LongestHoldMs);
            }

            return units.Read(unit, table, address, values);
        }
    }

    ExceptionCode IModbusUnits.Write(byte unit, Table table, ushort address, ReadOnlySpan<ushort> values)
    {
        lock (turn)
        {
            Block heartbeat = served.Layout.Outputs[^1];
            ushort before = served[heartbeat][0];
            ExceptionCode refusal = units.Write(unit, table, address, values);
            if (served[heartbeat][0] != before)
            {
                answered = true;
                Monitor.PulseAll(turn);
            }

            return refusal;
        }
    }

    private void AwaitCommands(CancellationToken stopping)
    {
        lock (turn)
        {
            while (!answered && !stopping.IsCancellationRequested)
            {
                Monitor.Wait(turn, LongestHoldMs);
            }

            stopping.ThrowIfCancellationRequested();
            served.Outputs.CopyTo(working.Outputs);
        }
    }

    /// <summary>The staff's requests go out before the new clock does, so each reaches the same scan on every run.</summary>
    private void Advance()
    {
        rig.Advance(working);
        lock (turn)
        {
            working.Inputs.CopyTo(served.Inputs);
            answered = false;
            Monitor.PulseAll(turn);
        }
    }
}
