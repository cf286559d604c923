using HumpControl.Descriptions.Yards;
using HumpControl.Field.Registers;
using HumpControl.Modbus.Protocol;
using HumpControl.Physics.Layout;

namespace HumpControl.Field.Tests;

public class RegisterMapTests
{
    private static readonly RegisterMap Reference = RegisterMap.Default(YardFile.Reference());

    [Fact]
    public void No_address_moves_as_the_yard_grows()
    {
        RegisterMap small = RegisterMap.Default(YardOf(3)), large = RegisterMap.Default(YardOf(200));
        Assert.Empty(Addresses(small).Except(Addresses(large)));
    }

    [Fact]
    public void Largest_yard_has_no_two_signals_at_one_address_and_fits_the_requests()
    {
        RegisterMap map = RegisterMap.Default(YardOf(980));
        RegisterLayout layout = new(map);

        Assert.Distinct(Addresses(map).Select(each => (each.Table, each.Address, each.Bit)));
        Assert.All(layout.Inputs, block => Assert.InRange(block.Count, 1, 125));
        Assert.All(layout.Outputs, block => Assert.InRange(block.Count, 1, 121));
        Assert.All(map.Counters, counter => Assert.Contains(layout.Inputs, block =>
            block.Holds(1, Table.InputRegister, counter.Count.Address)
            && block.Holds(1, Table.InputRegister, counter.LastAxleMs.Address + 1)));
    }

    [Fact]
    public void Yard_beyond_the_limits_is_refused_with_the_limit() => Assert.Equal(
        "the yard has 981 radars, and the default register map holds 980",
        Assert.Throws<NotSupportedException>(() => RegisterMap.Default(YardOf(981))).Message);

    [Fact]
    public void Reference_yard_is_polled_clock_first_and_written_heartbeat_last()
    {
        RegisterLayout layout = new(Reference);
        Assert.Equal([0, 1000, 3000, 4000, 5000, 5123, 5246], layout.Inputs.Select(block => (int)block.Address));
        Assert.Equal([(1, 97), (0, 1)], layout.Outputs.Select(block => ((int)block.Address, (int)block.Count)));
    }

    [Fact]
    public void Units_serve_a_request_across_blocks_and_refuse_what_the_map_lacks()
    {
        ImageUnits units = new(new RegisterImage(Reference));
        ushort[] held = new ushort[3];

        Assert.Equal(ExceptionCode.None, units.Write(1, Table.HoldingRegister, 0, [7, 1, 900]));
        Assert.Equal(ExceptionCode.IllegalDataAddress, units.Write(1, Table.HoldingRegister, 0, new ushort[123]));
        Assert.Equal(ExceptionCode.IllegalDataAddress, units.Write(1, Table.InputRegister, 0, [1]));
        Assert.Equal(ExceptionCode.IllegalDataAddress, units.Read(1, Table.InputRegister, 999, held));
        Assert.Equal(ExceptionCode.GatewayTargetSilent, units.Read(2, Table.InputRegister, 0, held));
        Assert.Equal(ExceptionCode.None, units.Read(1, Table.HoldingRegister, 0, held));
        Assert.Equal([7, 1, 900], held);
    }

    private static IEnumerable<(string Device, string Signal, Table Table, int Address, int Bit)> Addresses(RegisterMap map) =>
        map.Inputs.Concat(map.Commands).Append(map.Heartbeat).SelectMany(point =>
            Enumerable.Range(point.Address, point.Width).Select(address => (point.Device, point.Signal, point.Table, address, point.Bit)));

    /// <summary>Each section has one device of every kind. Nothing could roll on it, which the map does not mind.</summary>
    private static Yard YardOf(int sections) => new(0, [.. Enumerable.Range(1, sections).Select(number => new Section
    {
        Id = $"{number}",
        FromM = 0,
        Profile = [new Grade(100, 10)],
        Track = number,
        Retarders = [new Retarder { Id = $"R{number}", Type = YardFile.Reference().Retarders[0].Type, Position = 1, FromM = 10 }],
        Radars = [new Radar { Id = $"V{number}", FromM = 0, ToM = 30 }],
        Counters = [new AxleCounter { Id = $"A{number}", AtM = 5 }],
        Switch = new RailSwitch { Id = $"S{number}", LockedFromM = 90, LockedToM = 99 },
    })])
    { Name = "Any", HumpingSpeedMps = 1, Limits = YardFile.Reference().Limits };
}
