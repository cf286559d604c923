using HumpControl.Control;
using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;

namespace HumpControl.Service.Tests;

public sealed class RestartedTrainTests
{
    [Fact]
    public async Task As_humped_list_keeps_the_wagons_and_misroutes_from_before_a_restart()
    {
        CarriedWagon[] wagons = [.. "abc".Select(number => new CarriedWagon($"{number}", "tank", 4, 80_000, 5, default, null))];
        CarriedCut[] cuts = [.. Enumerable.Range(1, 3).Select(cut => new CarriedCut(cut, 5, cut, 1, default))];
        CarriedList list = new(1, 1, "2401", [.. wagons]);
        await using Bench bench = await Bench.StartAsync(amend: settings => settings with
        {
            State = new Controller(Bench.Yard, new ControlSettings()).Carry() with
            {
                LastTrain = 1,
                Trains = [new(list, [cuts[2]], 3, 3)],
                Humping = new(1, null),
            },
            OfficeState =
                new(1, [new(list, [.. cuts])], [new(5, false, [new(1, wagons[0])]), new(6, false, [new(1, wagons[1])])]),
        });

        Assert.Equal(
            """{"train":1,"name":"2401","wagons":[{"wagon":"a","cut":1,"listed_track":5,"track":5,"misrouted":false},"""
            + """{"wagon":"b","cut":2,"listed_track":5,"track":6,"misrouted":true}],"not_humped":["c"]}""",
            (await Reply.To(bench.Http, "trains/1/as-humped")).Text);
    }
}
