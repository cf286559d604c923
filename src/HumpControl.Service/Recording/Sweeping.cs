using System.Runtime.InteropServices;

namespace HumpControl.Service.Recording;

/// <summary>
/// Gives freed memory back to the system. That holds up every thread for about half a scan, so it is done while the hump
/// rests, and not left for the runtime to do under a cut.
/// </summary>
internal static class Sweeping
{
    /// <summary>Only glibc has it. Without it, what the compiler and the compressor have freed stays resident.</summary>
    private static readonly MallocTrim? Trim =
        NativeLibrary.TryGetExport(NativeLibrary.GetMainProgramHandle(), "malloc_trim", out nint address)
            ? Marshal.GetDelegateForFunctionPointer<MallocTrim>(address)
            : null;

    private delegate int MallocTrim(nuint keptBytes);

    public static void Begin() => ThreadPool.QueueUserWorkItem(_ =>
    {
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        Trim?.Invoke(0);
    });
}
