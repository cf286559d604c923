using HumpControl.Recordings.Storage;
using HumpControl.Rig.Playback;

namespace HumpControl.Rig.Tests;

public sealed class FittingTests
{
    [Fact]
    public void Fitted_list_leaves_the_controller_free_to_make_other_cuts_than_were_recorded()
    {
        // Its list has no column of cuts.
        using RecordingReader recording = RecordingReader.Open(Repository.PathOf("hil/recordings/mixed-cut.humprec"));

        Assert.All(Fitting.SettingsFor(recording).Fitted.Trains.Single().List.Wagons, wagon => Assert.Null(wagon.Cut));
    }
}
