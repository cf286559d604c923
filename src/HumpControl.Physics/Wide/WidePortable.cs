using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using static HumpControl.Physics.Portable;
using static HumpControl.Physics.Wide.Lanewise;

namespace HumpControl.Physics.Wide;

/// <summary>The twins of <see cref="Portable"/>'s angles, with the shorter series that the wind needs.</summary>
internal static class WidePortable
{
    /// <summary>Taylor series on half the angle, doubled; good to 1e-4.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (V Sin, V Cos) SinCos(V radians)
    {
        V x = MulAdd(Vector256.Round(radians * (1 / float.Tau)), -float.Tau, radians) * 0.5f, xx = x * x;
        V sin = x * Series(xx, 1, -1f / 6, 1f / 120, -1f / 5040, 1f / 362880);
        V cos = Series(xx, 1, -1f / 2, 1f / 24, -1f / 720, 1f / 40320);
        V twiceSin = sin + sin;
        return (twiceSin * cos, MulAdd(-twiceSin, sin, V.One));
    }

    /// <summary>The angle of (x, y) for x, y ≥ 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V FirstQuadrantAngle(V x, V y)
    {
        V t = Min(x, y) / Max(Max(x, y), All(float.Epsilon));
        V angle = t * Series(t * t, (float)Atan1, (float)Atan3, (float)Atan5, (float)Atan7, (float)Atan9);
        return Where(Vector256.LessThanOrEqual(y, x), angle, All(float.Pi / 2) - angle);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static V Series(V x, float c0, float c1, float c2, float c3, float c4) =>
        MulAdd(x, MulAdd(x, MulAdd(x, MulAdd(x, c4, All(c3)), All(c2)), All(c1)), All(c0));
}
