namespace HumpControl.Control.Estimation;

/// <summary>A cut's wagons as best known, and what follows from them for the cut as one body.</summary>
internal sealed class Consist(int mostWagons, int mostAxles)
{
    // A list is taken to be within 2%, with as much again in hand.
    private const double LightestShareOfListed = 0.96;
    private const double LightestShareOfTare = 0.98;

    private readonly Wagon[] wagons = new Wagon[mostWagons];
    private readonly double[] lightestKg = new double[mostWagons];
    private readonly double[] listedWheelLoadsN = new double[mostWagons];
    private readonly double[] wagonOffsetsM = new double[mostWagons];
    private readonly WagonDimensions[] dimensions = new WagonDimensions[mostWagons];
    private readonly AxleLayout axles = new(mostAxles);
    private readonly double[] dragFromAheadM2 = new double[Air.AnglesDeg.Length];
    private readonly double[] dragFromBehindM2 = new double[Air.AnglesDeg.Length];

    public int Count { get; private set; }

    public int Axles => axles.OffsetsM.Length;

    public double LengthM { get; private set; }

    public double InertiaKg { get; private set; }

    public double WeightKn { get; private set; }

    public double MassKg => WeightKn * 1000 / Wagon.GravityMps2;

    /// <summary>The acceleration that 1 N/kN of resistance, or 1 ‰ of fall, is worth.</summary>
    public double Mps2PerPermille => WeightKn / InertiaKg;

    public double FirstAxleM => axles.OffsetsM[0];

    public double LastAxleM => axles.OffsetsM[^1];

    public ref readonly Wagon this[int wagon] => ref wagons[wagon];

    public ReadOnlySpan<Wagon> Wagons => wagons.AsSpan(0, Count);

    /// <summary>Behind the cut's front, with every coupler at mid-slack.</summary>
    public ReadOnlySpan<double> AxleOffsetsM => axles.OffsetsM;

    public double OffsetM(int wagon) => wagonOffsetsM[wagon];

    public double FirstAxleOfM(int wagon) => wagonOffsetsM[wagon] + wagons[wagon].AxleOffsetsM[0];

    public double LastAxleOfM(int wagon) => wagonOffsetsM[wagon] + wagons[wagon].AxleOffsetsM[^1];

    /// <summary>From the axle before this one.</summary>
    public double AxleGapM(int axle) => GapBefore(axle).MeanM;

    public ref Dimension GapBefore(int axle)
    {
        (int wagon, int place) = WagonOf(axle);
        return ref dimensions[wagon][dimensions[wagon].Before(place)];
    }

    public int FirstAxleOf(int wagon)
    {
        int axle = 0;
        foreach (ref readonly Wagon ahead in Wagons[..wagon])
        {
            axle += ahead.Axles;
        }

        return axle;
    }

    /// <summary>The axle is in the same bogie as the one before it.</summary>
    public bool IsInBogie(int axle) => axle < Axles && GapBefore(axle).Spacing is Spacing.Wheelbase or Spacing.Middle;

    /// <inheritdoc cref="AxleLayout.WagonOf"/>
    public (int Wagon, int Axle) WagonOf(int axle) => axles.WagonOf(axle);

    /// <inheritdoc cref="AxleLayout.SdM"/>
    public double? OffsetSdM(int axle) => axles.SdM(axle);

    /// <inheritdoc cref="AxleLayout.DoubtM"/>
    public double OffsetDoubtM(int axle) => axles.DoubtM(axle);

    /// <summary>Call <see cref="Reshape"/> after changing them.</summary>
    public ref WagonDimensions DimensionsOf(int wagon) => ref dimensions[wagon];

    public bool IsMeasured(int wagon) => dimensions[wagon].IsMeasured;

    public bool HasListedAxles(int wagon) => wagons[wagon].Axles == dimensions[wagon].ListedAxles;

    /// <summary>How much shorter and longer it may be, for the wagons that are not yet measured.</summary>
    public (double ShorterM, double LongerM) LengthDoubt()
    {
        (double shorterM, double longerM2) = (0, 0);
        for (int wagon = 0; wagon < Count; wagon++)
        {
            double longerM = IsMeasured(wagon) ? 0 : Math.Max(0, PlausibleWagon.Longest.LengthM - wagons[wagon].LengthM);
            shorterM += IsMeasured(wagon) ? 0 : Math.Max(0, wagons[wagon].LengthM - PlausibleWagon.Shortest.LengthM);
            longerM2 += longerM * longerM;
        }

        // Any one may be the longest there is, but few wagons are.
        return (shorterM, Math.Sqrt(longerM2));
    }

    public bool HasAxleBetween(int wagon, double fromM, double toM) => LastAxleOfM(wagon) >= fromM && FirstAxleOfM(wagon) <= toM;

    /// <summary>
    /// The metres that all axles together travel inside a retarder while the front goes from one place to another.
    /// </summary>
    public double AxleTravelM(Retarder retarder, double fromM, double toM)
    {
        double travelM = 0;
        for (int wagon = 0; wagon < Count; wagon++)
        {
            travelM += AxleTravelM(wagon, retarder, fromM, toM);
        }

        return travelM;
    }

    /// <summary>The same for one wagon's axles.</summary>
    public double AxleTravelM(int wagon, Retarder retarder, double fromM, double toM)
    {
        double travelM = 0;
        foreach (double offsetM in wagons[wagon].AxleOffsetsM)
        {
            double behindM = wagonOffsetsM[wagon] + offsetM;
            travelM += double.MaxNative(
                0, double.MinNative(toM - behindM, retarder.ToM) - double.MaxNative(fromM - behindM, retarder.FromM));
        }

        return travelM;
    }

    /// <summary>The wagon at the least mass it may have, which is what stability is judged on.</summary>
    public Wagon Lightest(int wagon) => wagons[wagon].WithMass(lightestKg[wagon]);

    public double ListedWheelLoadN(int wagon) => listedWheelLoadsN[wagon];

    /// <summary>What an error of each wagon's own comes to in the cut's mean, as a share of it.</summary>
    public double SpreadOfMean()
    {
        double squares = 0;
        foreach (ref readonly Wagon wagon in Wagons)
        {
            squares += wagon.WeightKn * wagon.WeightKn;
        }

        return Math.Sqrt(squares) / WeightKn;
    }

    public void Clear()
    {
        (Count, LengthM) = (0, 0);
        axles.Clear();
    }

    public void Add(in Wagon listed)
    {
        dimensions[Count] = new WagonDimensions(listed.Geometry, Count > 0 ? wagons[Count - 1].Geometry.OverhangM : 0);
        (wagons[Count], listedWheelLoadsN[Count], lightestKg[Count]) = (listed, listed.WheelLoadN, double.PositiveInfinity);
        Revise(Count++, listed.MassKg, listed.MassKg * LightestShareOfListed);
        Reshape();
    }

    /// <summary>
    /// Adds another cut's wagons from the given one on. They were measured at that cut's speed, which was not theirs.
    /// </summary>
    public void Append(Consist other, int first)
    {
        for (int wagon = first; wagon < other.Count; wagon++)
        {
            Add(other.wagons[wagon]);
            Dimension coupling = dimensions[Count - 1][Spacing.Coupling];
            (lightestKg[Count - 1], listedWheelLoadsN[Count - 1]) = (other.lightestKg[wagon], other.listedWheelLoadsN[wagon]);
            dimensions[Count - 1] = other.dimensions[wagon];
            dimensions[Count - 1].Doubt();
            if (wagon == first)
            {
                dimensions[Count - 1][Spacing.Coupling] = coupling;
            }
        }

        Reshape();
    }

    public void Shorten(int toWagons)
    {
        Count = toWagons;
        Reshape();
    }

    /// <summary>Builds the wagons anew from their dimensions, and returns the farthest that an axle has moved.</summary>
    public double Reshape()
    {
        Span<double> overhangsM = stackalloc double[Count];
        AxleLayout.ShareCouplings(dimensions.AsSpan(0, Count), overhangsM);
        double movedM = axles.Lay(dimensions.AsSpan(0, Count), overhangsM[0]);
        for (int wagon = 0, axle = 0; wagon < Count; axle += wagons[wagon++].Axles)
        {
            WagonGeometry geometry = dimensions[wagon].Geometry(overhangsM[wagon]);
            lightestKg[wagon] *= (double)geometry.Axles / wagons[wagon].Axles;
            wagons[wagon] = wagons[wagon].WithGeometry(geometry);
            wagonOffsetsM[wagon] = AxleOffsetsM[axle] - overhangsM[wagon];
        }

        LengthM = LastAxleM + overhangsM[^1];
        Sum();
        return movedM;
    }

    /// <summary>The least mass can only fall here. Returns whether it did.</summary>
    public bool Revise(int wagon, double massKg, double leastKg)
    {
        double beforeKg = lightestKg[wagon];
        wagons[wagon] = wagons[wagon].WithMass(massKg);
        double emptyKg = Math.Min(massKg, wagons[wagon].LeastTareKg) * LightestShareOfTare;
        lightestKg[wagon] = Math.Min(beforeKg, Math.Max(leastKg, emptyKg));
        Sum();
        return lightestKg[wagon] < beforeKg;
    }

    /// <summary>Raises each least mass to a share of the best estimate.</summary>
    public void TrustEstimates(double shareOfEstimate)
    {
        for (int wagon = 0; wagon < Count; wagon++)
        {
            lightestKg[wagon] = Math.Max(shareOfEstimate * wagons[wagon].MassKg, lightestKg[wagon]);
        }
    }

    /// <summary>The drag on the whole cut, with every wagon taken to head the same way.</summary>
    public double DragMps2(double speedMps, double aheadMps, double crossMps, double densityKgPerM3)
    {
        var air = new Air(speedMps + aheadMps, crossMps, densityKgPerM3);
        return air.DragN(air.FromAhead ? dragFromAheadM2 : dragFromBehindM2) / InertiaKg;
    }

    private void Sum()
    {
        (InertiaKg, WeightKn) = (0, 0);
        Array.Clear(dragFromAheadM2);
        Array.Clear(dragFromBehindM2);
        for (int index = 0; index < Count; index++)
        {
            WagonType type = wagons[index].Type;
            InertiaKg += wagons[index].InertiaKg;
            WeightKn += wagons[index].WeightKn;
            for (int angle = 0; angle < dragFromAheadM2.Length; angle++)
            {
                dragFromAheadM2[angle] += type.FrontAreaM2 * (index == 0 ? type.Cx : type.Cxx)[angle];
                dragFromBehindM2[angle] += type.FrontAreaM2 * (index == Count - 1 ? type.Cx : type.Cxx)[angle];
            }
        }
    }
}
