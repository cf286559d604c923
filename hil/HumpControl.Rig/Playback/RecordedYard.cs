using HumpControl.Field.Links;
using HumpControl.Field.Registers;
using HumpControl.Modbus.Protocol;
using HumpControl.Recordings.Storage;
using HumpControl.Rig.Wire;

namespace HumpControl.Rig.Playback;

/// <param name="Differences">The ticks in which any command differs.</param>
/// <param name="IsWhole">False if it was stopped before the recording's end.</param>
public sealed record Played(long Ticks, long Differences, PlayedDifference? First, bool IsWhole);

/// <summary>
/// A recording's sensors, as they were, served as the Modbus units of a register map. They do not answer to the commands.
/// </summary>
public sealed class RecordedYard
{
    /// <summary>In real time a command crosses the wire twice, and may wait for a poll and a scan at each end.</summary>
    private const int LateTicks = 250 / IPolicy.ScanMs;

    private readonly RecordingReader recording;
    private readonly Pace pace;
    private readonly ServedRegisters served;
    private readonly RegisterImage image;
    private readonly PlcSide plc;
    private readonly CommandCheck check;
    private readonly FieldInputs field;
    private readonly FieldOutputs recorded;
    private readonly RecordedStaff staff;
    private bool hasTick;

    /// <param name="map">The service's, for a yard with the recording's devices.</param>
    /// <exception cref="RigException">The service refuses a list or an order of the first tick.</exception>
    public RecordedYard(
        RecordingReader recording, RegisterMap map, Pace pace, HttpOfficeClient client, CancellationToken stopping)
    {
        (this.recording, this.pace) = (recording, pace);
        (served, image, plc) =
            (new ServedRegisters(map.AllLive(), pace), new RegisterImage(map.AllLive()), new PlcSide(map.AllLive()));
        (field, recorded, staff) = (new(recording.Yard), new(recording.Yard), new RecordedStaff(client, recording.Yard));
        check = new CommandCheck(recording.Yard, map, pace == Pace.Lockstep ? 0 : LateTicks);
        client.AwaitService(stopping);
        Next();
    }

    public IModbusUnits UnitsOn(int link) => served.UnitsOn(link);

    /// <exception cref="RigException">The service refuses a list or an order.</exception>
    public Played Run(CancellationToken stopping)
    {
        try
        {
            served.AwaitHeartbeat(stopping);
            ScanTimer? beat = pace == Pace.RealTime ? new(TimeSpan.FromMilliseconds(IPolicy.ScanMs), TimeProvider.System) : null;
            while (hasTick)
            {
                if (beat is null)
                {
                    served.AwaitHeartbeat(stopping);
                }

                beat?.Await(stopping);
                served.CopyCommandsTo(image);
                check.Compare(recording.Ticks, field.ClockMs, recorded, image);
                Next();
            }
        }
        catch (OperationCanceledException) when (stopping.IsCancellationRequested)
        {
            // What has been played still counts.
        }

        return new Played(recording.Ticks, check.Differences, check.First, IsWhole: !hasTick);
    }

    /// <summary>
    /// A service in lockstep scans only when the clock moves, so a tick that was run on the same readings is passed over.
    /// </summary>
    private void Next()
    {
        long? shownMs = hasTick ? field.ClockMs : null;
        do
        {
            if (hasTick = recording.Read(field, recorded))
            {
                staff.Act(field);
            }
        }
        while (hasTick && pace == Pace.Lockstep && field.ClockMs == shownMs);

        if (hasTick)
        {
            plc.Write(field, image);
            served.PutUp(image);
        }
    }
}
