using System.Runtime.InteropServices;
using System.Text;

namespace HumpControl.Files;

/// <summary>
/// The user whom the service runs as. What root writes for the service must be theirs, since nobody else may read it.
/// </summary>
public readonly record struct FileOwner(uint User, uint Group)
{
    /// <summary>Root's, to whom nothing needs giving, unless this is root on Linux and one of these is another's.</summary>
    public static FileOwner Of(params string?[] paths) => OperatingSystem.IsLinux() && Environment.IsPrivilegedProcess
        ? paths.OfType<string>().Select(Read).FirstOrDefault(owner => owner.User != 0)
        : default;

    /// <summary>A link is not followed.</summary>
    public void Give(string path)
    {
        if (User != 0 && LChown(Terminated(path), User, Group) != 0)
        {
            throw new IOException($"{path} cannot be given to the user {User}: {Marshal.GetLastPInvokeErrorMessage()}");
        }
    }

    /// <summary>.NET does not tell a file's owner. Of Linux's calls that do, statx has one layout on every processor.</summary>
    private static FileOwner Read(string path)
    {
        const int CurrentFolder = -100, UserAndGroup = 0x18;
        uint[] status = new uint[64];
        return Statx(CurrentFolder, Terminated(path), 0, UserAndGroup, status) == 0 ? new(status[5], status[6]) : default;
    }

    private static byte[] Terminated(string path) => Encoding.UTF8.GetBytes($"{path}\0");

    [DllImport("libc", EntryPoint = "statx")]
    private static extern int Statx(int folder, byte[] path, int flags, uint mask, [Out] uint[] status);

    [DllImport("libc", EntryPoint = "lchown", SetLastError = true)]
    private static extern int LChown(byte[] path, uint user, uint group);
}
