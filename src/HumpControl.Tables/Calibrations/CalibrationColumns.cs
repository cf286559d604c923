using HumpControl.Tables.Reading;

namespace HumpControl.Tables.Calibrations;

internal static class CalibrationColumns
{
    private const decimal LargestFigure = 999;

    public static readonly Column Kind = new("figure", "параметр", "величина") { MayBeMerged = true };

    public static readonly Column Owner = new("device", "устройство", "объект") { MayBeMerged = true };

    public static readonly Column Step = new("step", "ступень");

    public static readonly Column From = new("from_m", "from", "от", "начало") { Unit = Unit.Metres, Largest = 20_000 };

    public static readonly Column To = new("to_m", "to", "до", "конец") { Unit = Unit.Metres, Largest = 20_000 };

    public static readonly Column Value = new("value", "значение") { Largest = LargestFigure };

    public static readonly Column Sd = new("sd", "standard deviation", "ско") { Largest = LargestFigure };

    public static readonly Column Corrects = new("corrects") { Largest = 20_000 };

    public static readonly Column[] All = [Kind, Owner, Step, From, To, Value, Sd, Corrects];

    /// <summary>These two are for people, and are not read.</summary>
    public static readonly string[] Remarks = ["drawn", "cuts"];

    public static readonly TableForm Form = new([Kind, Value], [Owner, Step, From, To, Sd, Corrects])
    {
        MaxRows = 20_000,
        Name = "calibration",
        RowName = "figure",
        IsExpected = heading => Remarks.Append("note").Contains(heading, StringComparer.OrdinalIgnoreCase),
    };
}
