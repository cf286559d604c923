using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using HumpControl.Control.Cuts;
using HumpControl.Control.Estimation;
using HumpControl.Control.Regulation;
using V = System.Runtime.Intrinsics.Vector256<float>;

namespace HumpControl.Control.Speeds;

/// <summary>
/// Forecasts a rigid cut's run down its course under eight sharings of the braking at once, braking as the regulator
/// would. It steps in distance, so all lanes read the same cell, and it carries the growth of its own error.
/// </summary>
internal sealed class Rollout(BufferSizes sizes)
{
    /// <summary>A stalled lane creeps on at this energy, so that its times stay finite and very late.</summary>
    private const float CreepEnergy = 0.02f;

    /// <summary>What is left of the energy's error after a position has regulated it, and what that does to the time.</summary>
    private const float RegulatedEnergySd = 0.1f;
    private const float RegulatedTimeSdS = 0.1f;

    /// <summary>Errors in the losses of several sections partly cancel.</summary>
    private const float PlanLossSdShare = 0.6f * (float)Priors.PlanLossSdShare;

    private readonly V[] timesS = new V[Course.CellsFor(sizes) + 1];
    private readonly V[] timeSdsS = new V[Course.CellsFor(sizes) + 1];
    private readonly V[] shares = new V[sizes.Positions];
    private readonly V[] left = new V[sizes.Positions];
    private int firstEdge;
    private int lastEdge;

    /// <summary>Set before a run for each hump position: the work still to do. The run sets the last position's.</summary>
    public V[] Work { get; } = new V[sizes.Positions];

    /// <summary>Set before a run for each position: the friction as a share of nominal.</summary>
    public double[] Friction { get; } = new double[sizes.Positions];

    public V[] EntryMps { get; } = new V[sizes.Positions];

    public V[] ExitMps { get; } = new V[sizes.Positions];

    /// <summary>
    /// The energy that the last position must take off to meet the aim; negative if the cut is too slow already.
    /// </summary>
    public V Surplus { get; private set; }

    public V SurplusSd { get; private set; }

    /// <summary>The least energy on the way to the last position, less a margin for its error.</summary>
    public V LeastEnergy { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Run(Cut cut, double fromM, double speedMps, double resistanceNPerKn, double resistanceSdNPerKn, double exitMps)
    {
        Course course = cut.Course;
        (firstEdge, lastEdge) = (course.CellAt(fromM), course.Cells);
        double shiftNPerKn = cut.Filter.BowlShiftNPerKn;
        float resistanceSd = (float)(resistanceSdNPerKn * cut.Consist.Mps2PerPermille);
        V energy = Vector256.Create((float)Math.Max(speedMps * speedMps / 2, CreepEnergy)),
            speed = Vector256.Sqrt(energy + energy);
        V energySd = V.Zero, timeS = V.Zero, timeSdS = Vector256.Create(0.05f), least = Vector256.Create(float.MaxValue);
        V lent = V.Zero;
        float stepM = (float)((firstEdge + 1) * Course.CellM - fromM);
        (timesS[firstEdge], timeSdsS[firstEdge]) = (Vector256.Create((float)(stepM - Course.CellM)) / speed, timeSdS);

        int entered = 0, passed = 0, last = cut.LastPosition;
        int entryCell = course.CellAt(cut.EntryM(0)), exitCell = course.CellAt(cut.ExitM(0));
        for (int index = firstEdge; index < lastEdge; index++, stepM = (float)Course.CellM)
        {
            for (; index >= entryCell; entryCell = ++entered > last ? int.MaxValue : course.CellAt(cut.EntryM(entered)))
            {
                (LeastEnergy, SurplusSd) = (least, energySd);
                Enter(cut, entered, passed, Math.Max(fromM, index * Course.CellM), speed, lent, exitMps);
            }

            ref readonly Cell cell = ref course[index];
            V planMps2 = speed * speed * cell.PlanPerMpsSquared;
            energy += (Vector256.Create((float)course.SteadyMps2(index, resistanceNPerKn, shiftNPerKn))
                - (Vector256.Create(cell.Drag1) + speed * cell.Drag2) * speed - planMps2) * stepM;
            for (int position = passed; position < entered; position++)
            {
                energy -= Brake(course, position, index, stepM, energy, position == last);
            }

            energySd += (Vector256.Create(resistanceSd + 0.1f * cell.DragPerWind) + planMps2 * PlanLossSdShare) * stepM;
            least = entered == 0 ? least : Vector256.MinNative(least, energy - lent - energySd * 3f);

            // What keeps a stalled lane creeping is owed, or braking a cut that will stall anyway would cost nothing.
            lent += Vector256.MaxNative(V.Zero, Vector256.Create(CreepEnergy) - energy);
            energy = Vector256.MaxNative(energy, Vector256.Create(CreepEnergy));
            V next = Vector256.Sqrt(energy + energy), pace = Vector256.Create(2f) / (speed + next);
            timeS += pace * stepM;
            timeSdS += energySd * pace * pace * Vector256.MinNative(pace, V.One) * stepM;
            (speed, timesS[index + 1], timeSdsS[index + 1]) = (next, timeS, timeSdS);

            for (; index >= exitCell; exitCell = ++passed > last ? int.MaxValue : course.CellAt(cut.ExitM(passed)))
            {
                V done = Work[passed] - left[passed];
                ExitMps[passed] = speed;
                energySd = Vector256.MaxNative(
                    energySd - done * 0.5f, Vector256.MinNative(energySd, Vector256.Create(RegulatedEnergySd)));
                timeSdS += Vector256.MinNative(done, V.One) * RegulatedTimeSdS;
            }

            // Inside the last position the regulator holds the error down.
            energySd = entered > last ? Vector256.MinNative(energySd, Vector256.Create(RegulatedEnergySd)) : energySd;
        }
    }

    /// <summary>From the last position, with every position at its ceiling, for a cut that has not rolled yet.</summary>
    /// <param name="frictionShare">Of what is expected.</param>
    /// <param name="betterBySds">How much better it runs than is expected.</param>
    public double SlowestExitMps(Cut cut, Yard yard, double frictionShare = 1, double betterBySds = 0)
    {
        for (int position = 0; position <= cut.LastPosition; position++)
        {
            Friction[position] = FrictionMargin.ExpectedFriction(cut, position) * frictionShare;
            Work[position] = Vector256.Create((float)(Friction[position] * cut.Course.WorkLeft(position, sizes.Steps, 0)));
        }

        (double resistance, double sd) = cut.Filter.ResistanceNPerKn;
        Run(cut, cut.Course.PartingM, yard.MaxHumpingSpeedMps, resistance - betterBySds * sd, 0, 0);
        return ExitMps[cut.LastPosition][0];
    }

    /// <summary>When each lane's front reaches a place, from the start of the run.</summary>
    public (V AtS, V SdS) At(double frontM)
    {
        double place = Math.Max(frontM / Course.CellM, firstEdge);
        int edge = Math.Max(firstEdge, Math.Min((int)place, lastEdge - 1));
        return (timesS[edge] + (timesS[edge + 1] - timesS[edge]) * (float)(place - edge), timeSdsS[edge]);
    }

    /// <summary>Makes one lane's timetable the cut's.</summary>
    public void Adopt(int lane, Cut cut)
    {
        SpeedPlan plan = cut.Plan;
        (plan.FirstEdge, plan.LastEdge) = (firstEdge, lastEdge);
        for (int edge = firstEdge; edge <= lastEdge; edge++)
        {
            (plan.TimesS[edge], plan.TimeSdsS[edge]) = (timesS[edge][lane], timeSdsS[edge][lane]);
        }

        for (int position = 0; position <= cut.LastPosition; position++)
        {
            plan.ExitMps[position] = ExitMps[position][lane];
            plan.Work[position] = cut.Braking[position].Done + Work[position][lane];
        }
    }

    private void Enter(Cut cut, int position, int firstActive, double atM, V speed, V lent, double exitMps)
    {
        EntryMps[position] = speed;
        if (position == cut.LastPosition)
        {
            double gain = cut.Course.Gain(atM, Math.Max(atM, cut.ExitM(position)), speed[0], exitMps, cut.Filter);
            V surplus = speed * speed * 0.5f - lent + Vector256.Create((float)(gain - exitMps * exitMps / 2));
            for (int earlier = firstActive; earlier < position; earlier++)
            {
                surplus -= left[earlier];
            }

            (Surplus, Work[position]) = (surplus, Vector256.MaxNative(surplus, V.Zero));
        }

        // The regulator takes the lowest step that does the work with some in hand, and none is below the first.
        double most = Math.Max(1e-6, cut.Course.WorkLeft(position, sizes.Steps, atM));
        V wanted = Work[position] * (float)(1 / (0.85 * PositionRegulator.PlannedUse * most));
        V gentlest = Vector256.Create((float)(Friction[position] * cut.Course.WorkLeft(position, 1, atM) / most));
        shares[position] =
            Vector256.MinNative(Vector256.MaxNative(wanted, gentlest), Vector256.Create((float)Friction[position]));
        left[position] = Work[position];
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private V Brake(Course course, int position, int cell, float stepM, V energy, bool isLast)
    {
        ReadOnlySpan<float> workLeft = course.WorkLeft(position, sizes.Steps);
        double slowestMps = PositionRegulator.SlowestMps(isLast);
        V spare = Vector256.MaxNative(V.Zero, energy - Vector256.Create((float)(slowestMps * slowestMps / 2)));
        V offered = shares[position] * ((workLeft[cell] - workLeft[cell + 1]) * stepM * (float)(1 / Course.CellM));
        V work = Vector256.MinNative(Vector256.MinNative(offered, left[position]), spare);
        left[position] -= work;
        return work;
    }
}
