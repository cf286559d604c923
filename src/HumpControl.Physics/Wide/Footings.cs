using System.Runtime.CompilerServices;
using HumpControl.Physics.Forces;
using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;

namespace HumpControl.Physics.Wide;

/// <summary>One value for each bogie, from the front.</summary>
[InlineArray(WagonGeometry.MostBogies)]
internal struct PerBogie<T>
{
    private T first;
}

/// <summary>One value for each axle, from the front.</summary>
[InlineArray(WagonGeometry.MostAxles)]
internal struct PerAxle<T>
{
    private T first;
}

/// <summary>What is under a wagon until its front passes <see cref="ToM"/>.</summary>
internal struct Footing
{
    public float ToM;
    public float FallPermille;
    public float PlanLoss;

    /// <summary>Curvature at the wagon's centre, positive to the right.</summary>
    public float TurnPerM;

    /// <summary>The wind's direction less the wagon's heading, were this turn carried back to the crest.</summary>
    public float WindOffBowAtCrestRad;
    public PerBogie<float> CurvaturesPerM;

    /// <summary>A retarder is its place in <see cref="Route.Retarders"/> plus one, and 0 is none.</summary>
    public PerAxle<int> Retarders;
}

/// <summary>
/// A route as one wagon meets it. Every lane passes the same footings in the same order, so each is surveyed once, when
/// the leading lane gets there, and the others only copy it.
/// </summary>
internal sealed class Footings(int maxStretches)
{
    /// <summary>The axles, the centre of each bogie, and the wagon's centre.</summary>
    private const int MaxProbes = WagonGeometry.MostAxles + WagonGeometry.MostBogies + 1;

    private readonly Footing[] footings = new Footing[maxStretches * MaxProbes];
    private readonly Probe[] probes = new Probe[MaxProbes];
    private Alignment alignment = null!;
    private int bogies;
    private int axles;
    private double windFromRad;
    private int count;

    /// <summary>Footings are asked for in order: at most one past the last so far.</summary>
    public ref readonly Footing this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            if (index == count)
            {
                SurveyPast(footings[index - 1].ToM);
            }

            return ref footings[index];
        }
    }

    /// <summary>Starts afresh, with footing 0 at or before <paramref name="frontM"/>.</summary>
    public void Start(Route route, in WagonGeometry geometry, in Weather weather, float frontM)
    {
        const float MarginM = 0.01f;
        (alignment, bogies, axles, count) = (route.Alignment, geometry.Bogies, geometry.Axles, 0);
        windFromRad = weather.WindFromDeg * Portable.RadiansPerDegree;
        for (int probe = 0; probe <= axles + bogies; probe++)
        {
            double offsetM = probe < axles ? geometry.AxleOffsetM(probe)
                : probe < axles + bogies ? geometry.BogieOffsetM(probe - axles)
                : geometry.LengthM / 2;
            int before = alignment.IndexAt(frontM - offsetM - MarginM) - 1;
            probes[probe] =
                new Probe(offsetM, FeelsOnlyTurn: probe >= axles) { Stretch = before, ToM = float.NegativeInfinity };
        }

        SurveyPast(float.MinValue);
    }

    private void SurveyPast(float frontM)
    {
        ReadOnlySpan<Stretch> line = alignment.Stretches;
        Span<Probe> all = probes.AsSpan(0, axles + bogies + 1);
        float toM = float.PositiveInfinity;
        foreach (ref Probe probe in all)
        {
            while (probe.ToM <= frontM)
            {
                probe.MoveOn(line);
            }

            toM = float.MinNative(toM, probe.ToM);
        }

        ref Footing footing = ref footings[count++];
        double fall = 0, plan = 0;
        for (int axle = 0; axle < axles; axle++)
        {
            ref readonly Stretch under = ref line[all[axle].Stretch];
            (fall, plan, footing.Retarders[axle]) = (fall + under.FallPermille, plan + under.PlanLoss, under.Retarder + 1);
        }

        for (int bogie = 0; bogie < bogies; bogie++)
        {
            footing.CurvaturesPerM[bogie] = (float)Math.Abs(line[all[axles + bogie].Stretch].TurnPerM);
        }

        ref readonly Stretch centre = ref line[all[^1].Stretch];
        (footing.ToM, footing.FallPermille, footing.PlanLoss) = (toM, (float)(fall / axles), (float)(plan / axles));
        footing.TurnPerM = (float)centre.TurnPerM;
        footing.WindOffBowAtCrestRad =
            (float)(windFromRad - centre.HeadingRad + centre.TurnPerM * (centre.FromM + all[^1].OffsetM));
    }

    /// <summary>A point of the wagon at which the line is read.</summary>
    private record struct Probe(double OffsetM, bool FeelsOnlyTurn)
    {
        public int Stretch;

        /// <summary>Where the wagon's front is when this point leaves its stretch.</summary>
        public float ToM;

        public void MoveOn(ReadOnlySpan<Stretch> line)
        {
            do
            {
                Stretch++;
            }
            while (FeelsOnlyTurn && Stretch + 1 < line.Length && line[Stretch + 1].TurnPerM == line[Stretch].TurnPerM);

            ToM = Stretch + 1 < line.Length ? (float)(line[Stretch].ToM + OffsetM) : float.PositiveInfinity;
        }
    }
}
