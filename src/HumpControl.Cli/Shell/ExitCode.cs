namespace HumpControl.Cli.Shell;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>A stability violation, an unsafe fault, a replay difference or a failed finding. The result is printed.</summary>
    public const int Unsafe = 1;

    /// <summary>Bad usage or input. A command gives it by throwing <see cref="Files.InputException"/>.</summary>
    public const int BadInput = 2;
}
