using HumpControl.Physics.Layout;
using HumpControl.Physics.Wagons;

namespace HumpControl.Physics.Rolling;

/// <param name="TipN">The greatest of its axles'. Both coefficients fall as it rises, so the others need no judging.</param>
internal readonly record struct RollingBogie(double CurvaturePerM, double TipN);

/// <summary>A wagon on a route: what is true of it, where it is, and the worst it has met so far.</summary>
public sealed class RollingWagon(Wagon wagon, Route route)
{
    private readonly Wagon wagon = wagon;
    private double surveyedFromM = double.PositiveInfinity;
    private double surveyedToM;

    public ref readonly Wagon Wagon => ref wagon;

    public Route Route
    {
        get;
        set => (field, surveyedFromM) = (value, double.PositiveInfinity);
    } = route;

    /// <summary>The place of the front coupler.</summary>
    public double FrontM { get; set; }

    public double RearM => FrontM - wagon.LengthM;

    public double SpeedMps { get; set; }

    public required double ResistanceNPerKn { get; init; }

    /// <summary>Added to the resistance of each axle past the last retarder. Set it before the first gets there.</summary>
    public double BowlShiftNPerKn { get; set; }

    /// <summary>Multiplies the plan loss, by place in <see cref="Route.Sections"/>; null for 1 throughout.</summary>
    public double[]? PlanFactors { get; init; }

    /// <summary>Multiplies the nominal shoe friction, by the yard's retarder index; null for 1 throughout.</summary>
    public double[]? FrictionFactors { get; init; }

    /// <summary>Multiplies that friction again, from the retarder's index and the speed; null for 1 throughout.</summary>
    public Func<int, double, double>? FrictionAtSpeed { get; init; }

    /// <summary>Added to the resistance for each m/s.</summary>
    public double ResistanceNPerKnPerMps { get; init; }

    /// <summary>By place; null for a line that is as drawn. Set it together with the route.</summary>
    public Func<double, Departure>? Departures { get; set; }

    public double LowestWheelOnRail { get; internal set; } = double.PositiveInfinity;

    /// <summary>Infinite if the wagon was never braked.</summary>
    public double LowestWheelOnShoe { get; internal set; } = double.PositiveInfinity;

    /// <summary>At the rear coupler.</summary>
    public double PeakBuffN { get; internal set; }

    internal double FallPermille { get; private set; }

    internal double SteadyResistanceNPerKn { get; private set; }

    internal double PlanLoss { get; private set; }

    internal RollingBogie[] Bogies { get; } = new RollingBogie[wagon.Geometry.Bogies];

    /// <summary>The retarder that each axle is in, if any.</summary>
    internal Retarder?[] AxleRetarders { get; } = new Retarder?[wagon.Axles];

    internal bool InRetarder { get; private set; }

    /// <summary>On all its wheels together.</summary>
    internal double BrakingN { get; private set; }

    internal double DragN { get; set; }

    internal double WindSideN { get; set; }

    internal double RearCouplerN { get; set; }

    /// <summary>Starts the lowest coefficients and the peak buff afresh.</summary>
    public void ForgetExtremes() =>
        (LowestWheelOnRail, LowestWheelOnShoe, PeakBuffN) = (double.PositiveInfinity, double.PositiveInfinity, 0);

    /// <summary>
    /// Reads the line under the wheels. Nothing there changes until an axle or a bogie reaches the next stretch.
    /// </summary>
    internal void Survey(ReadOnlySpan<double> shoeForceN)
    {
        if (FrontM < surveyedFromM || FrontM >= surveyedToM)
        {
            SurveyAgain();
            MeetShoes(shoeForceN);
        }
    }

    /// <summary>Takes up the shoes' forces, by the yard's retarder index, on the axles last surveyed.</summary>
    internal void MeetShoes(ReadOnlySpan<double> shoeForceN)
    {
        BrakingN = 0;
        for (int bogie = 0, axle = 0; InRetarder && bogie < Bogies.Length; bogie++)
        {
            double tipN = 0;
            for (int end = axle + wagon.Geometry.AxlesPerBogie; axle < end; axle++)
            {
                tipN = Math.Max(tipN, Brake(AxleRetarders[axle], shoeForceN));
            }

            Bogies[bogie] = Bogies[bogie] with { TipN = tipN };
        }
    }

    /// <summary>Adds an axle's two wheels to the braking, and returns the load that keeps each off the shoe.</summary>
    private double Brake(Retarder? retarder, ReadOnlySpan<double> shoeForceN)
    {
        if (retarder is null)
        {
            return 0;
        }

        double wheelN = shoeForceN[retarder.Index] * retarder.Type.BrakingPerForce * (FrictionFactors?[retarder.Index] ?? 1);
        wheelN *= FrictionAtSpeed?.Invoke(retarder.Index, SpeedMps) ?? 1;
        BrakingN += 2 * wheelN;
        return wheelN * retarder.Type.TipPerBraking;
    }

    private void SurveyAgain()
    {
        WagonGeometry geometry = wagon.Geometry;
        (surveyedFromM, surveyedToM, InRetarder) = (FrontM, double.MaxValue, false);
        double fall = 0, shift = 0, plan = 0;
        for (int axle = 0; axle < geometry.Axles; axle++)
        {
            ref readonly Stretch under = ref Under(geometry.AxleOffsetM(axle));
            Departure off = DepartureUnder(geometry.AxleOffsetM(axle));
            double planFactor = PlanFactors?[under.Section] ?? 1;
            fall += under.FallPermille + off.FallPermille;
            shift += (under.InBowl ? BowlShiftNPerKn : 0) + off.ResistanceNPerKn + off.PlanNPerKn * planFactor;
            plan += (under.PlanLoss + off.PlanLoss) * planFactor;
            AxleRetarders[axle] = under.Retarder < 0 ? null : Route.Retarders[under.Retarder];
            InRetarder |= under.Retarder >= 0;
        }

        for (int bogie = 0; bogie < Bogies.Length; bogie++)
        {
            Bogies[bogie] = new RollingBogie(Math.Abs(Under(geometry.BogieOffsetM(bogie)).TurnPerM), TipN: 0);
        }

        (FallPermille, PlanLoss) = (fall / geometry.Axles, plan / geometry.Axles);
        SteadyResistanceNPerKn = ResistanceNPerKn + shift / geometry.Axles;
    }

    private Departure DepartureUnder(double offsetM)
    {
        Departure departure = Departures?.Invoke(FrontM - offsetM) ?? new Departure { ToM = double.MaxValue };
        surveyedToM = Math.Min(surveyedToM, departure.ToM + offsetM);
        return departure;
    }

    private ref readonly Stretch Under(double offsetM)
    {
        ref readonly Stretch stretch = ref Route.Alignment.At(FrontM - offsetM);
        surveyedToM = Math.Min(surveyedToM, stretch.ToM + offsetM);
        return ref stretch;
    }
}
