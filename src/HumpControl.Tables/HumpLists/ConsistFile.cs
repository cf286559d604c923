using HumpControl.Tables.Reading;

namespace HumpControl.Tables.HumpLists;

/// <summary>Wagons that stand coupled: a hump list whose tracks, cuts and handling may be left out, and are not read.</summary>
public static class ConsistFile
{
    private static readonly TableForm Form = new(
        [.. HumpListColumns.Form.Required.Except([HumpListColumns.Track])],
        [.. HumpListColumns.Form.Optional, HumpListColumns.Track])
    {
        MaxRows = HumpListColumns.Form.MaxRows,
        Name = HumpListColumns.Form.Name,
        RowName = HumpListColumns.Form.RowName,
        IsExpected = HumpListColumns.Form.IsExpected,
    };

    /// <param name="yard">Gives the wagon types.</param>
    /// <exception cref="InputException">The table has faults.</exception>
    public static ImmutableArray<NumberedWagon> Load(string path, Yard yard, Action<InputFault>? warn = null)
    {
        var faults = new FaultList(path);
        using Table table = Table.Open(path, Form, faults);
        ImmutableArray<NumberedWagon> wagons = new HumpListReader(table, yard, faults).Consist();
        faults.Conclude(warn);
        return wagons;
    }
}
