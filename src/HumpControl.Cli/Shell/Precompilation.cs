using System.Reflection;
using System.Runtime.CompilerServices;
using HumpControl.Control;
using HumpControl.Field.Links;
using HumpControl.Modbus;

namespace HumpControl.Cli.Shell;

/// <summary>
/// Compiles the scan's code before the first scan. Left to its first use, that work would stall the scan just as the first
/// train is planned, the first cut is braked, or a fault is first met.
/// </summary>
internal static class Precompilation
{
    private const BindingFlags Declared =
        BindingFlags.DeclaredOnly | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.Instance | BindingFlags.Static;

    public static void Run()
    {
        IEnumerable<MethodBase> methods = new[] { typeof(Yard), typeof(Controller), typeof(IField), typeof(IModbusMaster) }
            .SelectMany(known => known.Assembly.GetTypes())
            .SelectMany(type => type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors(Declared)));
        foreach (MethodBase method in methods.Where(
            method => !method.ContainsGenericParameters && method.GetMethodBody() is not null))
        {
            RuntimeHelpers.PrepareMethod(method.MethodHandle);
        }
    }
}
