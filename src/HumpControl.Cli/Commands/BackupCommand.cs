using System.CommandLine;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Reporting;
using HumpControl.Service.Backup;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl backup</c> and <c>restore</c>: a whole site into one file, and out of it again.</summary>
internal sealed class BackupCommand(Terminal terminal)
{
    private readonly Argument<string> file = new("file") { Description = "The backup, a zip file" };
    private readonly SiteOption config = new() { Required = true };
    private readonly JsonOption json = new();

    public static Command CreateBackup(Terminal terminal)
    {
        var self = new BackupCommand(terminal);
        Option<bool> noRecordings = new("--no-recordings") { Description = "Leave out the recordings, which may take gigabytes" };
        return self.Create(
            "backup", "Copy a whole site, even while it runs. Example: humpctl backup north.zip --config site.yaml", noRecordings,
            "Backed up",
            (parsed, path, site, stopping) =>
                SiteBackup.Write(self.config.Load(parsed), site, path, !parsed.GetValue(noRecordings), stopping));
    }

    public static Command CreateRestore(Terminal terminal)
    {
        var self = new BackupCommand(terminal);
        self.config.Description = "Where the site file is to be; its other files go where it says";
        Option<bool> force = new("--force") { Description = "Rename the files that are in the way, instead of refusing" };
        return self.Create(
            "restore", "Put a backup's site in place. Example: humpctl restore north.zip --config north/site.yaml", force,
            "Restored", (parsed, path, site, stopping) => SiteRestore.Run(path, site, parsed.GetValue(force), stopping));
    }

    private Command Create(
        string name, string description, Option own, string done,
        Func<ParseResult, string, string, CancellationToken, BackupResult> work)
    {
        Command command = new(name, description) { file, config, own, json };
        command.SetAction((parsed, stopping) => Task.Run(() =>
        {
            try
            {
                string path = Named(parsed.GetRequiredValue(file), file.Name);
                Print(work(parsed, path, Named(parsed.GetRequiredValue(config), config.Name), stopping), done, parsed);
                return ExitCode.Done;
            }
            catch (OperationCanceledException)
            {
                terminal.Problem($"humpctl {name}: interrupted; no file was changed");
                return ExitCode.Unsafe;
            }
        }));
        return command;
    }

    private static string Named(string path, string source) =>
        string.IsNullOrWhiteSpace(path) ? throw new InputException(source, 0, "needs a file name") : path;

    private void Print(BackupResult result, string done, ParseResult parsed)
    {
        if (parsed.GetValue(json))
        {
            terminal.Json(result);
            return;
        }

        terminal.Line($"{done}, as of {result.MadeAt.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC:");
        result.Files.Where(part => !part.IsRecording).ToList().ForEach(part => terminal.Line($"  {part.Path}"));
        terminal.Line($"Recordings: {result.Files.Count(part => part.IsRecording)}.");
        result.Notes.ToList().ForEach(terminal.Problem);
    }
}
