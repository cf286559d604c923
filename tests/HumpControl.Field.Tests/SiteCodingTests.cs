using HumpControl.Control.Tick;
using HumpControl.Descriptions.Sites;
using HumpControl.Field.Registers;
using HumpControl.Field.Sites;
using HumpControl.Modbus.Protocol;

namespace HumpControl.Field.Tests;

/// <summary>The codings of older equipment, as the shipped serial site has them.</summary>
public class SiteCodingTests
{
    private static readonly Site Site = SiteFile.Load(Repository.PathOf("config/sites/serial.yaml"));

    private readonly RegisterImage image = new(Site.Map);
    private readonly ControllerSide controller = new(Site.Map);
    private readonly FieldInputs seen = new(Site.Yard);

    [Theory]
    [InlineData(1242, 5)]
    [InlineData(0, double.NaN)]
    [InlineData(0xFFFF, double.NaN)]
    public void Period_gives_the_speed_or_no_signal(ushort period, double speedMps)
    {
        Read(Site.Map.RadarMps[1], period);
        Assert.Equal(speedMps, seen.RadarMps[1]);
    }

    [Fact]
    public void Wagon_too_slow_for_the_period_register_is_no_signal()
    {
        FieldInputs truth = new(Site.Yard);
        (truth.RadarMps[0], truth.RadarMps[1], truth.RadarMps[2]) = (0.05, 0, 3);
        new PlcSide(Site.Map).Write(truth, image);
        Assert.Equal([0, 0, 2070, 0], Site.Map.RadarMps.Select(radar => (int)image.WordsOf(radar)[0]));
    }

    [Fact]
    public void Count_is_followed_both_ways_through_its_wrap()
    {
        int CountAfter(ushort shown) => Read(Site.Map.Counters[0].Count, shown).Counters[0].Count;
        int first = CountAfter(9998);
        Assert.Equal([1, 2, 5, 2, 0], ((ushort[])[9999, 0, 3, 0, 9998]).Select(shown => CountAfter(shown) - first));
    }

    [Fact]
    public void One_hot_command_sets_exactly_one_coil_with_release_first()
    {
        FieldOutputs commands = new(Site.Yard);
        foreach (int step in (int[])[4, 2])
        {
            commands.Steps[0] = step;
            controller.Write(commands, image);
        }

        ushort[] coils = new ushort[10];
        new ImageUnits(image).Read(1, Table.Coil, 1, coils);
        Assert.Equal([0, 0, 1, 0, 0, 1, 0, 0, 0, 0], coils);
    }

    [Fact]
    public void One_hot_read_back_takes_the_highest_of_several_bits_and_holds_through_none()
    {
        int StepAfter(params ushort[] bits) => Read(Site.Map.Retarders[0].StepInForce, bits).Retarders[0].Step;
        Assert.Equal([3, 3, 0], [StepAfter(0, 1, 0, 1, 0), StepAfter(0, 0, 0, 0, 0), StepAfter(1, 0, 0, 0, 0)]);
    }

    [Fact]
    public void One_hot_bits_in_a_register_leave_its_other_bits_alone()
    {
        BoundPoint bound = new(new Point("R", "step", Table.HoldingRegister, 0, PointType.OneHot) { StepBits = [11, 8, 9, 10] }, 0);
        ushort[] words = [0x0F01];
        bound.SetStep(words, 2);
        Assert.Equal((0x0201, 2), ((int)words[0], bound.Step(words) ?? 0));
    }

    [Fact]
    public void Open_contact_of_an_inverted_stop_button_says_stop()
    {
        Point button = Assert.Single(Site.Map.StopInputs);
        Assert.Equal([true, false], [Read(button, 0).StopInput, Read(button, 1).StopInput]);
    }

    [Fact]
    public void Retarder_that_is_not_live_reads_as_manual_and_gets_no_step()
    {
        RegisterMap map = Site.Map with { Retarders = Site.Map.Retarders.SetItem(1, Site.Map.Retarders[1] with { IsLive = false }) };
        (RegisterImage own, FieldOutputs commands, PlcCommands heard) = (new(map), new(Site.Yard), new(Site.Yard));
        Array.Fill(commands.Steps, 3);

        new ControllerSide(map).Read(own, seen);
        new ControllerSide(map).Write(commands, own);
        new PlcSide(map).Read(own, heard);

        Assert.Equal([false, true, false, false], seen.Retarders.Select(retarder => retarder.Manual));
        Assert.Equal([3, 0, 3, 3], heard.Steps);
    }

    private FieldInputs Read(Point point, params ushort[] words)
    {
        words.CopyTo(image.WordsOf(point));
        controller.Read(image, seen);
        return seen;
    }
}
