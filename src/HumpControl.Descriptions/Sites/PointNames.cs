using HumpControl.Field.Registers;
using HumpControl.Modbus.Protocol;

namespace HumpControl.Descriptions.Sites;

/// <summary>What a site file, and the printed register map, call the tables and codings.</summary>
public static class PointNames
{
    internal static Dictionary<string, Table> Tables { get; } = new(StringComparer.OrdinalIgnoreCase)
    {
        ["coil"] = Table.Coil,
        ["discrete_input"] = Table.DiscreteInput,
        ["input_register"] = Table.InputRegister,
        ["holding_register"] = Table.HoldingRegister,
    };

    internal static Dictionary<string, PointType> Types { get; } = new(StringComparer.OrdinalIgnoreCase)
    {
        ["bit"] = PointType.Bit,
        ["u16"] = PointType.U16,
        ["i16"] = PointType.I16,
        ["u32"] = PointType.U32,
        ["i32"] = PointType.I32,
        ["f32"] = PointType.F32,
        ["one_hot"] = PointType.OneHot,
    };

    internal static Dictionary<string, WordOrder> WordOrders { get; } =
        new(StringComparer.OrdinalIgnoreCase) { ["high_first"] = WordOrder.HighFirst, ["low_first"] = WordOrder.LowFirst };

    public static string Of(Table table) => Tables.First(each => each.Value == table).Key;

    public static string Of(PointType type) => Types.First(each => each.Value == type).Key;

    public static string Of(WordOrder order) => WordOrders.First(each => each.Value == order).Key;
}
