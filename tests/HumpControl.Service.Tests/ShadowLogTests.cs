using HumpControl.Control;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Rig;
using HumpControl.Rig.Scoring;
using HumpControl.Rig.Setup;
using HumpControl.Rig.Truth;
using HumpControl.Service.Sharing;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Tests;

public sealed class ShadowLogTests
{
    [Fact]
    public void Each_train_gets_one_line_with_all_its_cuts()
    {
        var yard = YardFile.Load(Repository.PathOf("config/yards/small.yaml"));
        (LogLines log, List<CutResult> truth) = (new(), []);
        using LoggerFactory logging = new([log]);
        Simulation simulation = new(yard, new RigSettings { Day = Day.Ideal, Trains = 2 }, new Controller(yard, new ControlSettings()));
        simulation.Office.Published += new ShadowLog(logging.CreateLogger<ShadowLog>()).Hear;
        simulation.Ticked += simulation.Office.Watch;
        simulation.Rig.CutEnded += truth.Add;

        simulation.Run();

        Assert.Equal(
            truth.CountBy(cut => cut.Train).Select(train => $"Information: Shadow: train {train.Key} had {train.Value} of {train.Value} cuts tracked"),
            log.Lines.Select(line => line.Split('.')[0]));
    }
}
