using System.CommandLine;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Unicode;
using HumpControl.Reporting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Console;

namespace HumpControl.Cli.Options;

/// <summary>How the service's log is written to the error stream.</summary>
internal sealed partial class LogFormatOption : Option<string>
{
    private const string Text = "text", Json = "json";

    public LogFormatOption()
        : base("--log-format")
    {
        Description = "Lines for people, or one JSON object a line";
        DefaultValueFactory = _ => Text;
        AcceptOnlyFromAmong(Text, Json);
    }

    /// <summary>The scan and the links log too, and must not wait for a terminal that is not being read.</summary>
    public Action<ILoggingBuilder> Logging(ParseResult parsed) => logging =>
        (parsed.GetValue(this) == Json ? logging.AddJsonConsole(AsJson) : logging.AddSimpleConsole(AsText)).AddConsole(console =>
            (console.LogToStandardErrorThreshold, console.QueueFullMode) =
                (LogLevel.Trace, ConsoleLoggerQueueFullMode.DropWrite));

    /// <summary>For a warning of the command's own, which must not put a plain line into a JSON log.</summary>
    public void Warn(ParseResult parsed, Terminal terminal, string warning)
    {
        if (parsed.GetValue(this) != Json)
        {
            terminal.Problem(warning);
            return;
        }

        using ILoggerFactory logs = LoggerFactory.Create(Logging(parsed));
        LogWarning(logs.CreateLogger("HumpControl.Cli"), warning);
    }

    private static void AsText(SimpleConsoleFormatterOptions format) =>
        (format.SingleLine, format.TimestampFormat) = (true, "HH:mm:ss.fff ");

    /// <summary>Letters of any script stay readable; markup, quotes and line breaks are escaped.</summary>
    private static void AsJson(JsonConsoleFormatterOptions format)
    {
        (format.UseUtcTimestamp, format.TimestampFormat) = (true, "yyyy-MM-dd'T'HH:mm:ss.fff'Z'");
        format.JsonWriterOptions = new JsonWriterOptions { Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };
    }

    [LoggerMessage(LogLevel.Warning, "{Warning}")]
    private static partial void LogWarning(ILogger log, string warning);
}
