using System.Diagnostics;

namespace HumpControl.Tests;

/// <summary>Another program, run by a test until it is disposed. A test that lacks one is skipped, and says which.</summary>
internal sealed class Peer : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(60);

    private readonly Process process;
    private readonly Task<string> errors;

    public Peer(string program, params string[] arguments)
    {
        Skip.If(PathOf(program) is null, $"{program} is not installed; .ci/run installs it on Debian.");
        process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true, RedirectStandardError = true });
        errors = process.StandardError.ReadToEndAsync();
    }

    /// <summary>Null if it is not installed.</summary>
    public static string PathOf(string program) => Environment.GetEnvironmentVariable("PATH").Split(Path.PathSeparator)
        .Select(folder => Path.Join(folder, program)).Prepend(program).FirstOrDefault(File.Exists);

    public static (int ExitCode, string Text) Run(string program, params string[] arguments)
    {
        using Peer peer = new(program, arguments);
        string output = peer.process.StandardOutput.ReadToEndAsync().WaitAsync(Patience).Result;
        peer.process.WaitForExit();
        return (peer.process.ExitCode, output + peer.errors.Result);
    }

    public static void Await(Func<bool> done) => Assert.True(SpinWait.SpinUntil(done, Patience));

    public string ReadLine() =>
        process.StandardOutput.ReadLineAsync().WaitAsync(Patience).Result ?? throw new InvalidOperationException(errors.Result);

    public void Dispose()
    {
        process.Kill();
        process.WaitForExit();
        process.Dispose();
    }
}

/// <summary>Two pseudo-terminals joined by socat, which can be pulled out and plugged in like an adapter.</summary>
internal sealed class SerialPair : IDisposable
{
    private readonly string folder = Path.Join(Path.GetTempPath(), Path.GetRandomFileName());
    private Peer socat;

    public SerialPair() => PlugIn();

    public string Near => Path.Join(folder, "near");

    public string Far => Path.Join(folder, "far");

    public void PlugIn()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows has no pseudo-terminals.");
        Directory.CreateDirectory(folder);
        socat = new Peer("socat", $"pty,raw,echo=0,link={Near}", $"pty,raw,echo=0,link={Far}");
        Peer.Await(() => File.Exists(Near) && File.Exists(Far));
    }

    /// <summary>The names go first, so that nobody opens a terminal number that has passed to another program.</summary>
    public void Dispose()
    {
        if (socat is not null)
        {
            Directory.Delete(folder, recursive: true);
            socat.Dispose();
            socat = null;
        }
    }
}
