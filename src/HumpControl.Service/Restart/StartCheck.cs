using HumpControl.Field.Links;
using HumpControl.Office;
using HumpControl.Office.Orders;
using HumpControl.Service.Settings;
using HumpControl.Service.Sharing;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Restart;

/// <summary>
/// Holds what was saved against what the PLC was last told. If the service cannot tell how it was left, it stops the humping,
/// and until an operator resumes closes no retarder further than the PLC had it: a locomotive or a fitter may be in it.
/// </summary>
/// <param name="losses">What the start could not take up.</param>
internal sealed partial class StartCheck(
    ImmutableArray<string> losses, ServiceSettings settings, SavedShift saved, SharedOffice shared, ILogger<StartCheck> log)
{
    private readonly int[] lockedOut =
    [
        .. shared.Use(office => office.Orders.Restrictions).Where(ticket => ticket.Order == Order.LockOut)
            .Select(ticket => ticket.Detail.Retarder),
    ];

    private volatile string? doubt = saved.Doubt;
    private volatile bool hasLeft;
    private bool isCompared;
    private bool isStopGiven;
    private bool isRaised;

    /// <summary>Null where the PLC's commands are not an earlier service's.</summary>
    public HeldCommands? Held { get; } =
        settings.IsShadow || !settings.ChecksStart ? null : new HeldCommands(settings.Map, settings.Yard);

    public string? Doubt => doubt;

    public ImmutableArray<string> Warnings => doubt is { } cause ? [cause, .. losses] : losses;

    /// <summary>Until the PLC has been read, a command would destroy what it holds.</summary>
    public bool MayWrite => Held is null || isCompared;

    /// <summary>Until a scan has ended, the hump is as it was left.</summary>
    public (Mode? Mode, bool WasShutDown) ToSave => shared.Scans == 0 ? (saved.Mode, saved.WasShutDown) : (shared.Mode, hasLeft);

    public void LogLosses() => losses.ToList().ForEach(LogLoss);

    /// <summary>For the scan, before it takes its order.</summary>
    public void BeforeTick()
    {
        if (!isCompared && Held is { IsSettled: true })
        {
            (doubt, isCompared) = (doubt ?? Disagreement(Held), true);
        }

        if (doubt is { } cause && !isStopGiven)
        {
            isStopGiven = shared.Give(new OrderTicket(Order.Stop));
            LogDoubt(cause);
        }
    }

    /// <summary>It only ever lowers what the guard has let through.</summary>
    public void AfterTick(FieldOutputs commands)
    {
        if (doubt is null || (isRaised && commands.ShownMode == Mode.Humping))
        {
            doubt = null;
            return;
        }

        if (!isRaised)
        {
            commands.Report(new ControlEvent(EventKind.Alarm, 0, 0) { Alarm = Alarm.RestartStateUnknown });
            isRaised = true;
        }

        for (int index = 0; Held is not null && index < commands.Steps.Length; index++)
        {
            int most = isCompared ? Held.Found?.FallbackSteps[index] ?? 0 : 0;
            commands.Steps[index] = Math.Min(commands.Steps[index], most);
            commands.FallbackSteps[index] = Math.Min(commands.FallbackSteps[index], most);
        }
    }

    /// <summary>The scan has written its last commands.</summary>
    public void Left() => hasLeft = true;

    /// <summary>A PLC that has restarted too remembers nothing, and so contradicts nothing.</summary>
    private string? Disagreement(HeldCommands held) =>
        held.AreBlank ? null
        : saved.Mode is null ? "the PLC may have been commanded before, and no mode was saved"
        : held.Found is not { } found || saved.WasShutDown ? null
        : saved.Mode == Mode.Humping && found.Stop ? "the PLC was told to show stop, and no stop was saved"
        : saved.Mode != Mode.Shunting && settings.Yard.Retarders
            .FirstOrDefault(each => found.FallbackSteps[each.Index] == 0 && ShouldClose(each)) is { } open
            ? $"the PLC holds {open.Id} open, and neither shunting nor its lockout was saved"
        : null;

    private bool ShouldClose(Retarder retarder) => settings.Map.Retarders[retarder.Index].IsLive
        && settings.Yard.EmptyFallbackStep(retarder) > 0 && !lockedOut.Contains(retarder.Index);

    [LoggerMessage(LogLevel.Warning, "Starting from what was saved: {Loss}.")]
    private partial void LogLoss(string loss);

    [LoggerMessage(
        LogLevel.Error,
        "The service cannot tell how it was left: {Cause}. Humping is stopped, and the retarders stay as the PLC holds them. "
        + "Check the lockouts, the closures and the lists before resuming.")]
    private partial void LogDoubt(string cause);
}
