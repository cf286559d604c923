using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Wagons;
using static HumpControl.Physics.Wide.Lanewise;

namespace HumpControl.Physics.Wide;

/// <summary>The twin of <see cref="Air"/>, for one wagon. A drag table fits in a vector, so a look-up is one shuffle.</summary>
internal readonly struct WideAir
{
    private const float FineColumnsPerRad = (float)(Air.FineColumnsPerDeg / Portable.RadiansPerDegree);
    private const float CoarseColumnsPerRad = (float)(Air.CoarseColumnsPerDeg / Portable.RadiansPerDegree);

    private readonly V dragFromAhead;
    private readonly V dragFromBehind;
    private readonly float windMps;
    private readonly float sideNPerCrossSquared;

    public WideAir(in Wagon wagon, bool isFirst, bool isLast, in Weather weather)
    {
        WagonType type = wagon.Type;
        double halfDensity = weather.AirDensityKgPerM3 / 2;
        dragFromAhead = Table(isFirst ? type.Cx : type.Cxx, halfDensity * type.FrontAreaM2);
        dragFromBehind = Table(isLast ? type.Cx : type.Cxx, -halfDensity * type.FrontAreaM2);
        windMps = (float)weather.WindMps;
        sideNPerCrossSquared = (float)(halfDensity * Air.SideCx * wagon.SideAreaM2);
    }

    /// <param name="windOffBowRad">The direction that the wind blows from, less the wagon's heading.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (V DragN, V SideN) Meet(V speedMps, V windOffBowRad)
    {
        if (windMps == 0)
        {
            return (speedMps * speedMps * dragFromAhead.ToScalar(), V.Zero);
        }

        (V sin, V cos) = WidePortable.SinCos(windOffBowRad);
        V alongMps = MulAdd(cos, windMps, speedMps), crossMps = sin * windMps, crossSquared = crossMps * crossMps;
        V angleRad = WidePortable.FirstQuadrantAngle(Vector256.Abs(alongMps), Vector256.Abs(crossMps));
        V place = Min(angleRad * FineColumnsPerRad, MulAdd(angleRad, CoarseColumnsPerRad, All((float)Air.CoarseColumnAtZero)));
        V column = Vector256.Floor(place);
        Vector256<int> index = Vector256.ConvertToInt32Native(column);
        V fromAhead = Vector256.GreaterThanOrEqual(alongMps, V.Zero);
        V below = Drag(fromAhead, index), above = Drag(fromAhead, index + Vector256<int>.One);
        V dragN = MulAdd(above - below, place - column, below) * MulAdd(alongMps, alongMps, crossSquared);
        return (dragN, crossSquared * sideNPerCrossSquared);
    }

    /// <summary>Newtons for each (m/s)², by column. The last column repeats, so that 90° has a neighbour.</summary>
    private static V Table(ImmutableArray<double> coefficients, double scale)
    {
        Span<float> columns = stackalloc float[V.Count];
        for (int column = 0; column < columns.Length; column++)
        {
            columns[column] = (float)(scale * coefficients[Math.Min(column, coefficients.Length - 1)]);
        }

        return Vector256.Create<float>(columns);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private V Drag(V fromAhead, Vector256<int> column) =>
        Where(fromAhead, Vector256.ShuffleNative(dragFromAhead, column), Vector256.ShuffleNative(dragFromBehind, column));
}
