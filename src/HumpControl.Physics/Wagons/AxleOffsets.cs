using System.Collections;

namespace HumpControl.Physics.Wagons;

/// <summary>A wagon's axles behind its front coupler, as a list that <c>foreach</c> walks without allocating.</summary>
public readonly struct AxleOffsets(WagonGeometry geometry) : IReadOnlyList<double>
{
    public int Count => geometry.Axles;

    public double this[int index] => geometry.AxleOffsetM(index);

    public Enumerator GetEnumerator() => new(geometry);

    IEnumerator<double> IEnumerable<double>.GetEnumerator() =>
        Enumerable.Range(0, Count).Select(geometry.AxleOffsetM).GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => ((IEnumerable<double>)this).GetEnumerator();

    public struct Enumerator(WagonGeometry geometry)
    {
        private int axle = -1;

        public readonly double Current => geometry.AxleOffsetM(axle);

        public bool MoveNext() => ++axle < geometry.Axles;
    }
}
