global using V = System.Runtime.Intrinsics.Vector256<float>;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace HumpControl.Physics.Wide;

/// <summary>
/// The operations that give the same bits on every processor. The native minimum and maximum differ only for NaN, which
/// the roller never gives them, and in the sign of a zero, which is + everywhere for <see cref="Positive"/>.
/// </summary>
internal static class Lanewise
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V All(float value) => Vector256.Create(value);

    /// <summary>a·b + c, rounded once.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V MulAdd(V a, V b, V c) => Vector256.FusedMultiplyAdd(a, b, c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V MulAdd(V a, float b, V c) => Vector256.FusedMultiplyAdd(a, All(b), c);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Min(V a, V b) => Vector256.MinNative(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Max(V a, V b) => Vector256.MaxNative(a, b);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Positive(V value) => Vector256.MaxNative(value, V.Zero);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Clamp(V value, float limit) => Min(Max(value, All(-limit)), All(limit));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static V Where(V mask, V then, V otherwise) => Vector256.ConditionalSelect(mask, then, otherwise);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void SetWhere(V mask, ref V target, float value) => target = Where(mask, All(value), target);
}
