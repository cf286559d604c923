using HumpControl.Control.Tick;
using HumpControl.Field.Links;
using HumpControl.Field.Registers;

namespace HumpControl.Field.Tests;

internal static class Rounds
{
    /// <summary>After a pause, makes every request that is due. False if one of them closed the link.</summary>
    public static bool Round(this LinkPoller poller, FakeClock clock, FakePlc plc)
    {
        clock.Advance((long)LinkPoller.BetweenPolls.TotalMilliseconds);
        int closings = plc.Closings;
        while (plc.Closings == closings && poller.Step())
        {
        }

        return plc.Closings == closings;
    }

    public static void Give(this LinkPoller poller, FieldOutputs commands, FakeClock clock, RegisterMap map = null)
    {
        commands.BeginTick();
        new ControllerSide(map ?? FakePlc.Map).Write(commands, poller.Commands.Scans.Filling);
        poller.Commands.Scans.Give(clock.GetTimestamp(), clock.GetTimestamp());
    }
}
