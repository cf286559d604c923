using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Serialization;
using System.Text.Unicode;
using HumpControl.Files;
using Spectre.Console;
using Spectre.Console.Rendering;

namespace HumpControl.Reporting;

/// <summary>Where a command prints: results to the output, all else to the error stream. Text is never read as markup.</summary>
public sealed class Terminal(TextWriter output, TextWriter error)
{
    /// <summary>Wide enough that a table sent to a file or a pipe is not wrapped.</summary>
    private const int RedirectedWidth = 400;

    private static readonly JsonSerializerOptions JsonOptions = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower,
        Converters = { new JsonStringEnumConverter(JsonNamingPolicy.SnakeCaseLower) },
        Encoder = JavaScriptEncoder.Create(UnicodeRanges.All),
        WriteIndented = true,
    };

    public TextWriter Output => output;

    public TextWriter Error => error;

    /// <summary>Where a question's answer is read from.</summary>
    public TextReader Input { get; init; } = TextReader.Null;

    /// <summary>A person is watching the output, so colour and progress may be shown.</summary>
    public bool IsInteractive { get; init; }

    /// <summary>Spectre's view of <see cref="Output"/>.</summary>
    public IAnsiConsole Screen => field ??= OpenScreen();

    /// <summary>One JSON document, with names and enums in snake_case.</summary>
    public void Json<T>(T document) => output.WriteLine(JsonSerializer.Serialize(document, JsonOptions));

    public void Line(string text = "") => output.WriteLine(Wording.Printable(text));

    /// <summary>A column whose cells are all numbers, or dashes, is set to the right.</summary>
    public void Table(string[] headings, IEnumerable<string[]> rows)
    {
        string[][] cells = [.. rows];
        var table = new Table { Border = TableBorder.Rounded };
        foreach ((int column, string heading) in headings.Index())
        {
            Justify alignment = IsNumeric(cells, column) ? Justify.Right : Justify.Left;
            table.AddColumn(new TableColumn(Plain(heading)) { Alignment = alignment });
        }

        foreach (string[] row in cells)
        {
            table.AddRow(row.Select(Plain));
        }

        Screen.Write(table);
    }

    public static bool IsNumeric(string[][] rows, int column) =>
        rows.All(row => row[column] is "" or "-" || double.TryParse(row[column], out _));

    /// <summary>A line on the error stream.</summary>
    public void Problem(string text) => error.WriteLine(Wording.Printable(text));

    public void Warn(InputFault warning) => Problem((warning with { Cause = $"warning: {warning.Cause}" }).ToString());

    public void Report(InputException refused)
    {
        foreach (InputFault fault in refused.Faults)
        {
            Problem(fault.ToString());
        }
    }

    private static IRenderable Plain(string text) => new Text(Wording.Printable(text));

    private IAnsiConsole OpenScreen()
    {
        IAnsiConsole screen = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(output),
            Ansi = IsInteractive ? AnsiSupport.Detect : AnsiSupport.No,
            Interactive = IsInteractive ? InteractionSupport.Detect : InteractionSupport.No,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        if (!IsInteractive || screen.Profile.Width <= 0)
        {
            screen.Profile.Width = RedirectedWidth;
        }

        return screen;
    }
}
