using HumpControl.Control.Tick;

namespace HumpControl.Control.Faults;

/// <param name="Id">Its name in scenario files and scores.</param>
/// <param name="Stopping">The alarms of this fault that stop the humping until the operator resumes it.</param>
/// <param name="Warning">Those under which humping goes on.</param>
public sealed record FaultRow(
    string Id, string Fault, string Response, ImmutableArray<Alarm> Stopping, ImmutableArray<Alarm> Warning);

/// <summary>
/// Every fault and its response, the gravest first. Neither an open nor a closed retarder is safe by itself, so the safe
/// state is to stop humping and to brake the cuts already rolling as well as stability allows.
/// </summary>
public static class FaultTable
{
    public static ImmutableArray<FaultRow> Rows { get; } =
    [
        new("runaway-wagons", "Wagons head out of their track, or back towards the hump",
            "Stop humping; raise the top alarm, and sound the siren.", [Alarm.RunningOut, Alarm.RunningBack], []),
        new("runaway-train", "The train does not stop", "Keep showing stop.", [Alarm.TrainNotStopping], []),
        new("retarder-stuck", "A retarder is stuck closed", "Stop humping.", [Alarm.RetarderStuck], []),
        new("switch", "A switch does not answer in time or moves under a wagon, or the route memory takes no route",
            "Stop humping.", [Alarm.SwitchMoved, Alarm.SwitchFailed, Alarm.RouteNotTaken], []),
        new(
            "tick", "The tick hangs or throws",
            "Stop the heartbeat, and exit so that the service is restarted.", [Alarm.TickFailed], []),
        new("link", "A link is lost, or inputs are older than 0.25 s", "Stop humping; keep reconnecting.",
            [Alarm.StaleInputs], []),
        new("restart", "The service starts with cuts rolling, or cannot tell how it was left",
            "Show stop; axles are unknown until the hump is clear.",
            [Alarm.RestartWithCutsRolling, Alarm.RestartStateUnknown], []),
        new("unknown-axles", "Axles that no list explains, or a listed wagon that is missing",
            "Stop humping; brake them by the radars, at steps safe for the axles weighed.",
            [Alarm.UnknownAxle, Alarm.MissingWagon], []),
        new("way-blocked",
            "A cut stops or rolls back on the hump, a catch-up is foreseen, a track is full or closed, a no-hump wagon nears "
            + "the crest, or the air is low",
            "Stop humping.",
            [Alarm.CutStalled, Alarm.CutRollingBack, Alarm.CatchUpForeseen, Alarm.TrackFull, Alarm.TrackClosed,
                Alarm.NoHumpWagon, Alarm.LowAir], []),
        new("no-safe-coupling", "Wheels slip in a retarder, or no stable braking gives a safe coupling",
            "Stop humping for slipping wheels, and short of a cut that is held; else warn with the expected speed.",
            [Alarm.WheelsSlipping, Alarm.CutHeld], [Alarm.NoSafeCoupling]),
        new("stop-input", "The hump signal or a field button says stop", "Stop humping.", [Alarm.StopInput], []),
        new(
            "overrun", "A scan is late", "Count it and catch up; past 0.25 s, stop humping.",
            [Alarm.ScanStalled], [Alarm.ScanOverrun]),
        new("retarder", "A retarder is weak, fouled, too strong, slow or on manual",
            "Move its work to the others on the route; stop humping if they cannot take it.",
            [Alarm.BrakingShort],
            [Alarm.RetarderWeak, Alarm.RetarderFouled, Alarm.RetarderStrong, Alarm.RetarderSlow, Alarm.RetarderManual]),
        new(
            "coupling", "Wagons did not uncouple, or parted",
            "Plan again for the real cuts.", [], [Alarm.NotUncoupled, Alarm.CutParted]),
        new("wrong-switch", "A cut takes a wrong switch, or is sent out of harm's way",
            "Plan again for the real track; record which it was.", [], [Alarm.Misroute, Alarm.ProtectiveDiversion]),
        new("counter", "A counter misses or adds an axle, or restarts",
            "Outvote it by its neighbours and the axle pattern; flag it.",
            [], [Alarm.CounterFailed]),
        new("wagon", "A wagon has other axles than listed", "Go on with the wagon as measured; name it.",
            [], [Alarm.AxlesMismatch]),
        new("radar", "A radar is silent, frozen, or at odds with the counters",
            "Go on by counters and the model, with wider margins.",
            [], [Alarm.RadarFailed]),
        new("stale-reading", "The scale, the weather or a free length is stale or in doubt", "Use the cautious default; flag it.",
            [], [Alarm.ScaleStale, Alarm.WeatherStale, Alarm.FreeLengthStale, Alarm.MassMismatch]),
        new("storage", "The journal or the disk fails", "Keep controlling; raise the alarm.", [], [Alarm.StorageFailed]),
    ];

    private static readonly int[] Ranks =
        [.. Enum.GetValues<Alarm>().Select(alarm =>
            Rows.TakeWhile(row => !row.Stopping.Contains(alarm) && !row.Warning.Contains(alarm)).Count())];

    private static readonly bool[] Stopping =
        [.. Enum.GetValues<Alarm>().Select(alarm => Rows.Any(row => row.Stopping.Contains(alarm)))];

    /// <summary>The alarm's place in <see cref="Rows"/>; 0 is the gravest.</summary>
    public static int RankOf(Alarm alarm) => Ranks[(int)alarm];

    public static bool Stops(Alarm alarm) => Stopping[(int)alarm];
}
