using System.CommandLine;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Commissioning.FieldTests;
using HumpControl.Field.Links;
using HumpControl.Field.Sites;
using HumpControl.Office.Orders;
using HumpControl.Reporting;
using HumpControl.Service.Restart;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl exercise</c>: steps one retarder on a clear hump, and reports how it followed.</summary>
internal static class ExerciseCommand
{
    public static Command Create(Terminal terminal)
    {
        var config = new SiteOption { Required = true };
        var id = new Option<string>("--retarder")
        {
            Description = "Its id in the yard file; it need not be live",
            HelpName = "id",
            Required = true,
        };
        var yes = new Option<bool>("--yes") { Description = "Do not ask for confirmation" };
        var countsDiffer = new Option<bool>("--counts-differ")
        {
            Description = "The axle counters were not zeroed together, so do not compare them",
        };
        var json = new JsonOption();
        var command = new Command(
            "exercise", "Step one retarder on a clear hump. Example: humpctl exercise --config site.yaml --retarder R-T1-1")
        {
            config, id, yes, countsDiffer, json,
        };
        command.SetAction((parsed, stopping) => Task.Run(() =>
        {
            Site site = config.Load(parsed);
            Retarder retarder = Find(site, parsed.GetRequiredValue(id));
            Func<bool> confirmed = () => parsed.GetValue(yes) || Confirm(retarder, terminal, stopping);
            ExerciseResult result = ExerciseProcedure.Run(
                site, retarder, parsed.GetValue(countsDiffer), () => Lockout(site, retarder), confirmed, stopping);
            Print(result, parsed.GetValue(json), terminal);
            return result.Fault is null ? ExitCode.Done : ExitCode.Unsafe;
        }));
        return command;
    }

    private static Retarder Find(Site site, string id) =>
        site.Pace == Pace.Lockstep
            ? throw new InputException("--config", 0, "a retarder's lag can be measured only with pace: real-time")
        : site.Yard.Retarders.FirstOrDefault(retarder => retarder.Id == id)
            ?? throw new InputException(
                "--retarder", 0, Wording.Unknown("retarder", id, site.Yard.Retarders.Select(each => each.Id)));

    private static string? Lockout(Site site, Retarder retarder) =>
        (site.StatePath is { } path ? StateFile.Load(path, site.Yard) : [])
        .FirstOrDefault(ticket => ticket.Order == Order.LockOut && ticket.Detail.Retarder == retarder.Index)
            is { Signature: Signature signed }
            ? $"it is locked out by {signed.Name}: {signed.Reason}"
            : null;

    private static bool Confirm(Retarder retarder, Terminal terminal, CancellationToken stopping)
    {
        terminal.Problem(
            $"{retarder.Id} will close through steps 1 to {retarder.Type.TopStep}, and then open. The counters and radars "
            + $"show no wagon.");
        terminal.Problem("Have you seen that no person, tool or wagon is in it? Type yes to go on.");
        Task<string?> answer = Task.Run(terminal.Input.ReadLine, CancellationToken.None);
        return WaitHandle.WaitAny([stopping.WaitHandle, ((IAsyncResult)answer).AsyncWaitHandle]) == 1
            && answer.Result?.Trim().ToUpperInvariant() is "Y" or "YES";
    }

    private static void Print(ExerciseResult result, bool asJson, Terminal terminal)
    {
        if (asJson)
        {
            terminal.Json(result);
        }
        else if (result.Released is { } released)
        {
            terminal.Table(
                ["Step", "Read back", "Lag, s", "Yard file's lag, s"],
                result.Steps.Select(
                    step => (string[])[$"{step.Step}", $"{step.ReadBack}", $"{step.LagS:0.00}", $"{step.ExpectedLagS:0.00}"]));
            terminal.Line(
                released ? $"{result.Retarder} is released." : $"{result.Retarder} DID NOT REPORT RELEASE. Treat it as closed.");
        }

        if (result.Fault is { } fault)
        {
            terminal.Problem($"{result.Retarder} {(result.Released is null ? "was not moved" : "did not pass")}: {fault}.");
        }
    }
}
