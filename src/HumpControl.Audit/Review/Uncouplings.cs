using System.Collections.Immutable;
using HumpControl.Control.Tick;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;

namespace HumpControl.Audit.Review;

/// <summary>
/// Where each train was really uncoupled, by the gaps between its wagons at the last counter that all of them pass unbraked.
/// Those who humped it may never have seen the controller's plan.
/// </summary>
internal sealed class Uncouplings(Yard yard)
{
    /// <summary>More than slack and a change of speed can explain.</summary>
    private const double PartedM = 1.2;

    /// <summary>
    /// A wagon's speed changes less than this as it passes, so the axles that seem to say otherwise are miscounted.
    /// </summary>
    private const double MostSpeedRatio = 2;

    /// <summary>A count that jumps by more has restarted.</summary>
    private const int MostAxlesAtOnce = 8;

    private readonly AxleCounter counter = yard.Routes[0].Counters.Last(each =>
        each.AtM > 0 && yard.Routes.All(route => route.Counters.Contains(each) && each.AtM < route.Retarders[0].FromM));

    /// <summary>Only the last axle of a scan has its time.</summary>
    private readonly List<(long Tick, long? AtMs)> axles = [];

    private readonly Dictionary<int, int> firstAxles = [];
    private int? lastCount;
    private int axlesMatched;

    public int Axles => axles.Count;

    public void Read(long tick, FieldInputs field)
    {
        (int count, long lastAxleMs) = field.Counters[counter.Index];
        int passed = Math.Abs(count - (lastCount ?? count)) <= MostAxlesAtOnce ? count - (lastCount ?? count) : 0;
        for (lastCount = count; passed > 0; passed--)
        {
            axles.Add((tick, passed == 1 ? lastAxleMs : null));
        }

        int rolledBack = Math.Min(-passed, axles.Count);
        axles.RemoveRange(axles.Count - rolledBack, rolledBack);
    }

    /// <summary>
    /// Trains must be given in their order. Each is taken to bring the first axles that no train before it explains.
    /// </summary>
    public void Expect(Train train, long listedAtTick)
    {
        int first = firstAxles[train.Id] = Math.Max(axlesMatched, axles.Count(axle => axle.Tick <= listedAtTick));
        axlesMatched =
            first + Humped(train.List, 0).TakeWhile(each => Fits(each.Type, first + each.Axle))
                .Sum(each => each.Type.Geometry.Axles);
    }

    /// <summary>A train has been taken off the hump, so the axles still to come belong to those after it.</summary>
    public void Withdraw(long atTick, IEnumerable<Train> waiting)
    {
        axlesMatched = 0;
        foreach (Train train in waiting)
        {
            Expect(train, atTick);
        }
    }

    /// <summary>
    /// The wagons that rolled as one from the one at this index, within its group; null if the counts do not tell.
    /// </summary>
    public int? CutLength(Train train, int firstWagon)
    {
        if (!firstAxles.TryGetValue(train.Id, out int start) || train.List.Wagons[firstWagon].Handling == Handling.NoHump)
        {
            return null;
        }

        (WagonType Type, int Axle)[] wagons = [.. Humped(train.List, firstWagon).Take(train.List.GroupLength(firstWagon))];
        for (int next = 1; Fits(wagons[next - 1].Type, start + wagons[next - 1].Axle); next++)
        {
            if (next == wagons.Length || GapM(wagons[next - 1].Type, wagons[next].Type, start + wagons[next].Axle) > PartedM)
            {
                return next;
            }
        }

        return null;
    }

    /// <summary>The wagons from one on that go over the hump, each with the number of such axles before it.</summary>
    private static IEnumerable<(WagonType Type, int Axle)> Humped(HumpList list, int firstWagon)
    {
        int axle = 0;
        foreach ((int index, ListedWagon listed) in list.Wagons.Index().Where(each => each.Item.Handling != Handling.NoHump))
        {
            if (index >= firstWagon)
            {
                yield return (listed.Wagon.Type, axle);
            }

            axle += listed.Wagon.Axles;
        }
    }

    private bool Fits(WagonType type, int firstAxle)
    {
        AxleOffsets offsetsM = type.Geometry.AxleOffsetsM;
        double[] speedsMps =
            [.. Enumerable.Range(1, type.Geometry.Axles - 1)
                .Select(axle => (offsetsM[axle] - offsetsM[axle - 1]) / SinceLastS(firstAxle + axle))];
        return speedsMps.All(double.IsFinite) && speedsMps.Max() < MostSpeedRatio * speedsMps.Min();
    }

    /// <summary>
    /// How far the wagon ahead had drawn away when the first axle of the one behind passed; NaN if that is unknown.
    /// </summary>
    private double GapM(WagonType ahead, WagonType behind, int axle) =>
        ahead.Geometry.WheelbaseM / SinceLastS(axle - 1) * SinceLastS(axle) - ahead.Geometry.OverhangM
        - behind.Geometry.OverhangM;

    private double SinceLastS(int axle) =>
        axle < axles.Count ? (axles[axle].AtMs - axles[axle - 1].AtMs) / 1000.0 ?? double.NaN : double.NaN;
}
