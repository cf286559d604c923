namespace HumpControl.Field.Registers;

/// <summary>
/// The default map with the devices' inputs moved up close, the most urgent first, so that a slow PLC is read in few requests.
/// Adding a device moves all that come after it. The hump's own signals and the commands stay where they are.
/// </summary>
public static class PackedMap
{
    private const int DevicesFrom = 10;
    private const int WordBits = 16;

    /// <inheritdoc cref="DefaultMap.For"/>
    public static RegisterMap For(Yard yard)
    {
        RegisterMap usual = DefaultMap.For(yard);
        int radars = DevicesFrom, steps = radars + usual.RadarMps.Length, states = steps + usual.Retarders.Length;
        int switches = states + WordsOfPairs(usual.Retarders.Length), counters = switches + WordsOfPairs(usual.Switches.Length);
        int gauges = counters + 2 * usual.Counters.Length;
        return usual with
        {
            RadarMps = [.. usual.RadarMps.Select((radar, n) => At(radar, radars + n))],
            Retarders = [.. usual.Retarders.Select((retarder, n) => retarder with
            {
                StepInForce = At(retarder.StepInForce, steps + n),
                Healthy = InPair(retarder.Healthy!, states, n),
                Manual = InPair(retarder.Manual!, states, n),
            })],
            Switches = [.. usual.Switches.Select((each, n) =>
                each with { Left = InPair(each.Left, switches, n), Right = InPair(each.Right, switches, n) })],
            Counters = [.. usual.Counters.Select((counter, n) => new CounterPoints(
                At(counter.Count, counters + 2 * n),
                At(counter.LastAxleMs! with { Type = PointType.U16 }, counters + 2 * n + 1)))],
            FreeLengthM = [.. usual.FreeLengthM.Select((gauge, n) => At(gauge!, gauges + n))],
        };
    }

    private static int WordsOfPairs(int pairs) => (2 * pairs + WordBits - 1) / WordBits;

    private static Point At(Point point, int address) => point with { Address = (ushort)address };

    /// <summary>Bit 0 or 1 of a register of its own becomes that of the nth pair.</summary>
    private static Point InPair(Point flag, int from, int n) =>
        At(flag, from + 2 * n / WordBits) with { Bit = 2 * n % WordBits + flag.Bit };
}
