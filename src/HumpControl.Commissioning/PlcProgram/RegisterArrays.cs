using HumpControl.Field.Registers;
using HumpControl.Modbus.Protocol;

namespace HumpControl.Commissioning.PlcProgram;

/// <summary>Neighbouring registers as one array of the PLC's program. Its indexes are their addresses.</summary>
internal sealed record RegisterArray(bool IsCommand, Table Table, int From, int Last)
{
    public string Name => $"{(IsCommand ? "commands" : "readings")}_{Abbreviation}_{From}";

    public string Type => $"ARRAY[{From}..{Last}] OF {(Table is Table.Coil or Table.DiscreteInput ? "BOOL" : "WORD")}";

    private string Abbreviation =>
        Table switch { Table.Coil => "co", Table.DiscreteInput => "di", Table.InputRegister => "ir", _ => "hr" };
}

/// <summary>Every address that the service asks of the PLC, and the statements that move tags into and out of them.</summary>
internal sealed class RegisterArrays
{
    private const int WordBits = 16;

    private readonly HashSet<(string Device, string Signal)> inputs;

    public RegisterArrays(RegisterMap map)
    {
        RegisterLayout layout = new(map);
        inputs = [.. map.Inputs.Select(point => (point.Device, point.Signal))];
        List<RegisterArray> arrays = [];
        foreach ((bool isCommand, Block block) in layout.Inputs.Select(block => (IsCommand: false, Block: block))
            .Concat(layout.Outputs.Concat(layout.Unwritten).Select(block => (IsCommand: true, Block: block)))
            .Where(each => (each.Block.Link, each.Block.Unit) == (0, map.ClockMs.Unit))
            .OrderBy(each => (each.IsCommand, each.Block.Table, each.Block.Address)))
        {
            RegisterArray next = new(isCommand, block.Table, block.Address, block.Address + block.Count - 1);
            if (arrays is [.., var last] && (last.IsCommand, last.Table, last.Last + 1) == (isCommand, next.Table, next.From))
            {
                arrays[^1] = last with { Last = next.Last };
            }
            else
            {
                arrays.Add(next);
            }
        }

        All = arrays;
    }

    public IReadOnlyList<RegisterArray> All { get; }

    public RegisterArray Of(Point point) => All.First(array => array.IsCommand != inputs.Contains((point.Device, point.Signal))
        && array.Table == point.Table && array.From <= point.Address && point.Address <= array.Last);

    /// <summary>Devices that are coded alike and evenly spaced share a loop.</summary>
    public IEnumerable<string> Statements(PlcTag tag, bool ofCommands)
    {
        (int Index, Point Point)[] own = [.. tag.Elements.Index()
            .Where(each => each.Item.Point is { } point && Of(point).IsCommand == ofCommands)
            .Select(each => (each.Index, each.Item.Point!))];
        for (int from = 0, count; from < own.Length; from += count)
        {
            (int first, Point point) = own[from];
            int strideBits = from + 1 < own.Length ? BitOf(own[from + 1].Point) - BitOf(point) : 0;
            string[] InLoop(Point each) => Move(tag, each, "n", past => $"{past}", "bit");
            count = own.Skip(from).TakeWhile((each, step) => each.Index == first + step && strideBits > 0
                && BitOf(each.Point) == BitOf(point) + step * strideBits
                && InLoop(each.Point).SequenceEqual(InLoop(point))).Count();
            if (count < 3)
            {
                count = 1;
                yield return string.Join('\n', Move(tag, point, $"{first}", past => $"{point.Address + past}", $"{point.Bit}"));
                continue;
            }

            string steps = first == 0 ? "n" : $"(n - {first})", bits = $"({point.Bit} + {strideBits} * {steps})";
            (string words, string bit) = strideBits % WordBits != 0 ? ($"{bits} / {WordBits}", $"{bits} MOD {WordBits}")
                : (strideBits == WordBits ? steps : $"{strideBits / WordBits} * {steps}", $"{point.Bit}");
            string[] body = Move(tag, point, "n", past => $"{point.Address + past} + {words}", bit);
            yield return $"FOR n := {first} TO {first + count - 1} DO\n    {string.Join("\n    ", body)}\nEND_FOR;";
        }
    }

    private static int BitOf(Point point) => point.Address * WordBits + point.Bit;

    /// <param name="address">Of the word so many past the point's first.</param>
    private string[] Move(PlcTag tag, Point point, string index, Func<int, string> address, string bit)
    {
        (RegisterArray array, string value, string not) = (Of(point), tag.NameOf(index), point.Inverted ? "NOT " : "");
        string Word(int past) => $"{array.Name}[{address(past)}]";
        string Get(int past, string place) => point.IsInBitTable ? Word(past) : $"HC_BIT({Word(0)}, {place})";
        string Put(int past, string place, string flag) =>
            point.IsInBitTable ? $"{Word(past)} := {flag};" : $"{Word(0)} := HC_WITH_BIT({Word(0)}, {place}, {flag});";
        IEnumerable<(int Step, int Bit)> steps = point.StepBits.Select((at, place) => (point.FirstStep + place, at));
        (string high, string low) = point.WordOrder == WordOrder.HighFirst ? (Word(0), Word(1)) : (Word(1), Word(0));
        string number = point.WrapsAt is { } wrap ? $"({value} MOD {wrap} + {wrap}) MOD {wrap}" : value;
        return (array.IsCommand, tag.IsFlag, point.Type == PointType.OneHot, point.Width) switch
        {
            (true, true, _, _) => [$"{value} := {not}{Get(0, bit)};"],
            (true, _, true, _) =>
            [
                $"{value} := 0;",
                .. steps.Select(each => $"IF {Get(each.Bit, $"{each.Bit}")} THEN {value} := {each.Step}; END_IF;"),
            ],
            (true, _, _, 1) => [$"{value} := HC_NUMBER(WORD#0, {Word(0)});"],
            (true, _, _, _) => [$"{value} := HC_NUMBER({high}, {low});"],
            (_, true, _, _) => [Put(0, bit, not + value)],
            (_, _, true, _) => [.. steps.Select(each => Put(each.Bit, $"{each.Bit}", $"{value} = {each.Step}"))],
            (_, _, _, 1) => [$"{Word(0)} := HC_LOW_WORD({number});"],
            _ => [$"{high} := HC_HIGH_WORD({number});", $"{low} := HC_LOW_WORD({number});"],
        };
    }
}
