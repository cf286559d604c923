using System.Runtime.CompilerServices;
using HumpControl.Control.Estimation;
using HumpControl.Control.Figures;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Cuts;

/// <summary>What a cut meets while its front crosses one cell. All are accelerations of the whole cut.</summary>
/// <remarks>The drag is Drag0 + Drag1·v + Drag2·v², as in <see cref="DragCurve"/>.</remarks>
/// <param name="BowlShare">The share of its weight that is past the last retarder.</param>
internal readonly record struct Cell(
    float FallMps2, float PlanPerMpsSquared, float BowlShare, float Drag0, float Drag1, float Drag2, float DragPerWind);

/// <summary>
/// A cut's route as that cut will feel it, tabulated against the place of its front from the crest to the bowl, so
/// that a forecast need not look at wagons or axles. Energies are per kilogram of inertia, J/kg, which is v²/2.
/// </summary>
internal sealed class Course(BufferSizes sizes, CutTables tables)
{
    public const double CellM = 2;

    /// <summary>The speed at which a light wagon's shadow is reckoned, as a share of the highest allowed.</summary>
    private const double UsualSpeedShare = 0.75;

    private const double UsualResistanceNPerKn = 2;
    private const double NotableMoveM = 0.2, UnmeasuredDoubtM = 0.7;

    private readonly Cell[] cells = tables.Cells;

    // By position, step and cell edge: the work that is still to be had at nominal friction.
    private readonly float[] workLeft = tables.WorkLeft;
    private double mps2PerPermille;
    private double surveyedWindMps;
    private double movedM;
    private bool isOutdated;
    private int revision;

    public int Cells { get; private set; }

    /// <summary>Where the front is when the cut starts to outrun a train at steady speed.</summary>
    public double PartingM { get; private set; }

    public ref readonly Cell this[int cell] => ref cells[cell];

    public static int CellsFor(BufferSizes sizes) => (int)(sizes.ReachM / CellM) + 2;

    public static double PartingPlaceM(Route route, Consist consist)
    {
        double frontM = 0;
        while (frontM < route.BowlFromM
            && Sense(route, null, consist, frontM).FallMps2 < UsualResistanceNPerKn * consist.Mps2PerPermille)
        {
            frontM += CellM / 4;
        }

        return frontM;
    }

    public void Outdate() => isOutdated = true;

    /// <summary>Measuring has moved an axle. That matters less while wagons behind are still of unknown length.</summary>
    public void AllowForMove(double axleMovedM, Consist consist)
    {
        int unmeasured = 0;
        for (int wagon = 0; wagon < consist.Count; wagon++)
        {
            unmeasured += consist.IsMeasured(wagon) ? 0 : 1;
        }

        movedM += axleMovedM;
        isOutdated |= movedM > NotableMoveM + UnmeasuredDoubtM * Math.Max(0, unmeasured - 1);
    }

    public bool IsOutdated(Calibration calibration) =>
        isOutdated || revision != calibration.Revision
            || Math.Abs(calibration.Wind.Mean.WindMps - surveyedWindMps) > 0.1 + 0.03 * surveyedWindMps;

    /// <summary>
    /// Whether even a poor runner gains speed all the way. A long cut's light wagons on the fall may not pull its heavy ones up.
    /// </summary>
    public bool FallsAway(double fromM, double toM)
    {
        bool falls = true;
        for (int cell = CellAt(fromM); cell <= CellAt(toM); cell++)
        {
            falls &= SteadyMps2(cell, 2 * UsualResistanceNPerKn, 0) > 0;
        }

        return falls;
    }

    public int CellAt(double frontM) => Math.Clamp((int)(frontM / CellM), 0, Cells - 1);

    public void Survey(Cut cut, Calibration calibration)
    {
        (Route route, Consist consist) = (cut.Route, cut.Consist);
        (isOutdated, surveyedWindMps, mps2PerPermille) = (false, calibration.Wind.Mean.WindMps, consist.Mps2PerPermille);
        (revision, movedM) = (calibration.Revision, 0);
        Cells = Math.Min(cells.Length, (int)((route.BowlFromM + consist.LengthM) / CellM) + 1);
        PartingM = PartingPlaceM(route, consist);
        RouteFigures figures = calibration.Of(route);
        double perMps = mps2PerPermille * figures.Figures[RouteFigures.ResistancePerMps].Mean;
        DragCurve drag = default;
        double fittedRad = double.PositiveInfinity;
        for (int index = 0; index < Cells; index++)
        {
            double frontM = (index + 0.5) * CellM, headingRad = route.Alignment.HeadingRad(frontM - consist.LengthM / 2);
            if (Math.Abs(headingRad - fittedRad) > 0.03)
            {
                (drag, fittedRad) = (DragCurve.Fit(consist, calibration.Wind, headingRad, 3.5, 2), headingRad);
            }

            cells[index] = Sense(route, figures, consist, frontM) with
            {
                Drag0 = (float)(drag.StillMps2 - perMps * Figure.UsualSpeedMps),
                Drag1 = (float)(drag.PerMps + perMps),
                Drag2 = (float)drag.PerMpsSquared,
                DragPerWind = (float)Math.Abs(drag.PerWindMps2),
            };
        }

        SurveyBraking(cut, calibration);
    }

    /// <summary>Enough after new ceilings, if the cut itself has not changed.</summary>
    public void SurveyBraking(Cut cut, Calibration calibration)
    {
        for (int position = 0; position < cut.Route.Positions.Length; position++)
        {
            SurveyBraking(cut, position, calibration);
        }
    }

    /// <summary>The work that a position can still do at a step, within the ceiling and at nominal friction.</summary>
    public double WorkLeft(int position, int step, double frontM)
    {
        int cell = CellAt(frontM);
        ReadOnlySpan<float> left = WorkLeft(position, step);
        return left[cell] + Math.Clamp(frontM / CellM - cell, 0, 1) * (left[cell + 1] - left[cell]);
    }

    /// <summary>The same at each cell's edge.</summary>
    public Span<float> WorkLeft(int position, int step) =>
        workLeft.AsSpan((position * sizes.Steps + Math.Min(step, sizes.Steps) - 1) * (cells.Length + 1), cells.Length + 1);

    /// <summary>The acceleration in a cell that does not depend on speed.</summary>
    public double SteadyMps2(int cell, double resistanceNPerKn, double bowlShiftNPerKn) =>
        cells[cell].FallMps2 - cells[cell].Drag0 - mps2PerPermille * (resistanceNPerKn + cells[cell].BowlShare * bowlShiftNPerKn);

    /// <summary>
    /// The energy that rolling from one place to another gains, if the speed is held between two values on the way.
    /// </summary>
    public double Gain(double fromM, double toM, double fromMps, double toMps, CutFilter filter)
    {
        (double resistance, double shift) = (filter.ApparentResistanceNPerKn.Mean, filter.BowlShiftNPerKn);
        double gain = 0;
        for (double atM = fromM; atM < toM;)
        {
            int cell = CellAt(atM);
            double endM = cell == Cells - 1 ? toM : Math.Min(toM, (cell + 1) * CellM);
            double left = (toM - atM) / (toM - fromM);

            // Braking comes early in a passage, so most of it is rolled near the final speed.
            gain += AccelerationMps2(cell, toMps + (fromMps - toMps) * left * left, resistance, shift) * (endM - atM);
            atM = endM;
        }

        return gain;
    }

    /// <summary>Rolls unbraked from one place to another.</summary>
    public (double SpeedMps, double DurationS) Coast(double fromM, double toM, double speedMps, double resistanceNPerKn)
    {
        double durationS = 0;
        for (double atM = fromM; atM < toM; atM += CellM / 4)
        {
            double stepM = Math.Min(CellM / 4, toM - atM);
            double accelerationMps2 = AccelerationMps2(CellAt(atM), speedMps, resistanceNPerKn, 0);
            double nextMps = Math.Sqrt(Math.Max(0.01, speedMps * speedMps + 2 * accelerationMps2 * stepM));
            durationS += 2 * stepM / (speedMps + nextMps);
            speedMps = nextMps;
        }

        return (speedMps, durationS);
    }

    /// <param name="figures">Null for the line as drawn.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static Cell Sense(Route route, RouteFigures? figures, Consist consist, double frontM)
    {
        double fall = 0, plan = 0, bowl = 0;
        for (int index = 0; index < consist.Count; index++)
        {
            ref readonly Wagon wagon = ref consist[index];
            double axleKn = wagon.WeightKn / wagon.Axles;
            foreach (double offsetM in wagon.AxleOffsetsM)
            {
                double atM = frontM - consist.OffsetM(index) - offsetM;
                ref readonly Stretch under = ref route.Alignment.At(atM);
                (double steadyNPerKn, double planLoss) = figures?.LossAt(under, atM) ?? (0, under.PlanLoss);
                fall += axleKn * (under.FallPermille - steadyNPerKn);
                plan += axleKn * planLoss;
                bowl += under.InBowl ? axleKn : 0;
            }
        }

        return new Cell(
            (float)(fall / consist.InertiaKg), (float)(plan / consist.InertiaKg), (float)(bowl / consist.WeightKn), 0, 0, 0, 0);
    }

    private double AccelerationMps2(int cell, double speedMps, double resistanceNPerKn, double bowlShiftNPerKn) =>
        SteadyMps2(cell, resistanceNPerKn, bowlShiftNPerKn)
        - (cells[cell].Drag1 + (cells[cell].Drag2 + cells[cell].PlanPerMpsSquared) * speedMps) * speedMps;

    private void SurveyBraking(Cut cut, int position, Calibration calibration)
    {
        for (int step = 1; step <= sizes.Steps; step++)
        {
            WorkLeft(position, step).Clear();
        }

        foreach (Retarder retarder in cut.Route.Positions[position].Retarders)
        {
            double leadM = UsualSpeedShare * retarder.Type.MaxEntrySpeedMps * CeilingZone.LeadS(retarder.Type);
            double perForceM = 2 * retarder.Type.BrakingPerForce / cut.Consist.InertiaKg;
            for (int cell = CellAt(retarder.FromM); cell <= CellAt(retarder.ToM + cut.Consist.LengthM); cell++)
            {
                // The shoes take some metres to come back up behind a light wagon.
                double frontM = (cell + 0.5) * CellM;
                int ceiling = cut.Ceilings[position].StepOver(
                    cut.Consist, frontM - retarder.ToM - leadM / 2, frontM - retarder.FromM + leadM);
                double axleM = cut.Consist.AxleTravelM(retarder, cell * CellM, (cell + 1) * CellM);
                for (int step = 1; step <= sizes.Steps; step++)
                {
                    double forceN = retarder.Type.ForceN(Math.Min(Math.Min(step, ceiling), calibration.Of(retarder).MostStep));
                    WorkLeft(position, step)[cell] += (float)(axleM * perForceM * forceN);
                }
            }
        }

        for (int step = 1; step <= sizes.Steps; step++)
        {
            Span<float> left = WorkLeft(position, step);
            for (int cell = Cells - 1; cell >= 0; cell--)
            {
                left[cell] += left[cell + 1];
            }
        }
    }
}
