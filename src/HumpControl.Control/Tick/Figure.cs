namespace HumpControl.Control.Tick;

/// <summary>What a figure of the calibration says. Names are stored, so add to them and change none.</summary>
public enum FigureKind
{
    /// <summary>Its reading over the true speed.</summary>
    RadarGain,

    /// <summary>How old a reading is when it first shows.</summary>
    RadarDelayS,

    /// <summary>The scatter from one reading to the next.</summary>
    RadarNoiseMps,

    /// <summary>The part of its error that lasts for many readings.</summary>
    RadarWanderMps,

    /// <summary>How much further down the line it counts than the yard file says.</summary>
    CounterOffsetM,

    /// <summary>Of the whole yard: the scatter in where an axle is at the time given for its count.</summary>
    CounterNoiseM,

    /// <summary>Its reading over the true load.</summary>
    ScaleGain,

    /// <summary>The scatter of one axle's load, as a share of it.</summary>
    ScaleNoise,

    /// <summary>Its reading over the true free length.</summary>
    GaugeGain,

    /// <summary>It rounds down to this; 0 if it reads smoothly.</summary>
    GaugeStepM,

    /// <summary>Force times friction as a share of its type's, at half its highest entry speed.</summary>
    RetarderStrength,

    /// <summary>Multiplies the strength at one step.</summary>
    RetarderStepShare,

    /// <summary>The share of its strength that is lost for each m/s above half its highest entry speed.</summary>
    RetarderFadePerMps,

    /// <summary>As the yard file means it: one and a half times the mean delay of the force.</summary>
    RetarderApplyS,

    /// <inheritdoc cref="RetarderApplyS"/>
    RetarderReleaseS,

    /// <summary>What a stretch of a section adds to every wagon's resistance. A grade that falls too little adds too.</summary>
    ResistanceNPerKn,

    /// <summary>Multiplies the whole loss in a section's curves and switches.</summary>
    CurveShare,

    /// <summary>Of the whole yard: multiplies the loss in curves that grows with the speed's square.</summary>
    CurveSpeedShare,

    /// <summary>Of the whole yard: a curve's resistance at any speed, times its radius.</summary>
    CurveResistanceNmPerKn,

    /// <summary>Of the whole yard: the resistance gained for each m/s above <see cref="Figure.UsualSpeedMps"/>.</summary>
    ResistanceNPerKnPerMps,

    /// <summary>Of the whole yard: what all tracks add past their last retarders, besides their own stretches.</summary>
    BowlResistanceNPerKn,

    /// <summary>Of the whole yard: the wind at the wagons over the weather station's.</summary>
    WindExposure,

    /// <summary>Of the whole yard: the wind's direction at the wagons, less the station's.</summary>
    WindVeerDeg,
}

/// <summary>One figure of the calibration, as learnt, or as a site knows it beforehand.</summary>
/// <param name="Device">
/// The id of a radar, counter, scale or retarder. For a gauge, a resistance or a curve share it is the section's id, and for
/// a figure of the whole yard it is empty.
/// </param>
public sealed record Figure(FigureKind Kind, string Device, double Value, double Sd)
{
    public const double UsualSpeedMps = 4;

    /// <summary>Only for <see cref="FigureKind.RetarderStepShare"/>.</summary>
    public int Step { get; init; }

    /// <summary>Only for <see cref="FigureKind.ResistanceNPerKn"/>. A known one may cover any part of its section.</summary>
    public double FromM { get; init; }

    public double ToM { get; init; }

    /// <summary>What the yard file implies.</summary>
    public double Drawn { get; init; }

    /// <summary>Those that it has been learnt from.</summary>
    public int Cuts { get; init; }

    /// <summary>The track that it is of, if any. A section may share its id with a device.</summary>
    public int? TrackIn(Yard yard) =>
        Kind is FigureKind.GaugeGain or FigureKind.GaugeStepM or FigureKind.ResistanceNPerKn or FigureKind.CurveShare
            ? yard.Sections.FirstOrDefault(section => section.Id == Device)?.Track
            : null;
}
