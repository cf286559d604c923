using System.Text.Json;
using HumpControl.Reporting;

namespace HumpControl.Cli.Tests;

/// <summary>One run of the program, in this process.</summary>
internal sealed record Humpctl(int ExitCode, string Output, string Error)
{
    /// <summary>Fails unless the whole output is one JSON document.</summary>
    public JsonElement Json => JsonElement.Parse(Output);

    public static async Task<Humpctl> RunAsync(params string[] args)
    {
        using StringWriter output = new(), error = new();
        int exitCode = await Program.RunAsync(args, new Terminal(output, error));
        return new Humpctl(exitCode, output.ToString(), error.ToString());
    }
}
