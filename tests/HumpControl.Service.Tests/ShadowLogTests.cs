using HumpControl.Control;
using HumpControl.Control.Tick;
using HumpControl.Office;
using HumpControl.Recordings.Replays;
using HumpControl.Recordings.Storage;
using HumpControl.Service.Sharing;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Tests;

public sealed class ShadowLogTests
{
    [Fact]
    public void Train_gets_one_line_once_all_its_cuts_are_braked()
    {
        using RecordingReader recording = RecordingReader.Open(Repository.PathOf("hil/recordings/mixed-cut.humprec"));
        (LogLines log, HumpOffice office) = (new(), new(recording.Yard));
        using LoggerFactory logging = new([log]);
        office.Published += new ShadowLog(logging.CreateLogger<ShadowLog>()).Hear;
        Replay replay = new(recording, _ => new Controller(recording.Yard, recording.Control));
        replay.Reading += field =>
        {
            _ = field.NewTrain is { } train ? office.Queue(train.List) : null;
            _ = field.Order != Order.None && office.Give(field.Order, field.OrderDetail);
            office.Deliver(field, replay.Commands);
        };

        while (replay.Tick())
        {
            office.File(replay.Commands.Events);
            office.Watch(replay.Field, replay.Commands);
        }

        int cuts = office.PlanOf(1).Cuts.Length;
        Assert.True(cuts > 1);
        Assert.StartsWith($"Information: Shadow: train 1 had {cuts} of {cuts} cuts tracked.", Assert.Single(log.Lines));
    }
}
