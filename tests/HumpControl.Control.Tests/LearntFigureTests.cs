using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;
using HumpControl.Recordings.Storage;

namespace HumpControl.Control.Tests;

/// <summary>What one controller has learnt, taken up by the next after the yard file was edited.</summary>
public sealed class LearntFigureTests
{
    private static readonly string Small = Yards.TextOf("small");

    [Theory]
    [InlineData("name: Small hump", "name: Renamed", "")]
    [InlineData("wheel_on_shoe: 1.2", "wheel_on_shoe: 1.4", "")]
    [InlineData(@"\[20, 40, 65, 95\]", "[30, 60, 98, 143]", "strength")]
    [InlineData("shoe_friction: 0.14", "shoe_friction: 0.2", "strength")]
    [InlineData("apply_s: 0.6", "apply_s: 0.7", "lags")]
    [InlineData("270, fall_permille: 0.6", "270, fall_permille: 0.9", "track")]
    [InlineData("fall_permille: 32", "fall_permille: 34", "track classes")]
    public void Learnt_figure_lapses_when_what_it_corrects_changes_and_only_then(string was, string now, string lapsed)
    {
        CarriedState state = Restarted(Learnt(1.58), Small.Edited(was, now)).Carry();

        RetarderCondition retarder = state.Retarders[0].Condition;
        (string Name, bool IsKept)[] figures =
        [
            ("strength", retarder.Strength == 1.58), ("lags", retarder.ReleaseS == 0.55),
            ("track", state.Tracks[0].ResistanceNPerKn == 0.4), ("classes", state.ClassShiftsNPerKn[0] == 0.3),
        ];
        Assert.Equal(lapsed, string.Join(' ', figures.Where(each => !each.IsKept).Select(each => each.Name)));
    }

    [Theory]
    [InlineData(1.1, 0.03)]
    [InlineData(1.58, 0.58)]
    public void Strength_stored_without_a_digest_is_kept_but_doubted_if_it_called_for_a_correction(double strength, double sd)
    {
        CarriedState state = Learnt(strength);
        state = state with { Retarders = [.. state.Retarders.Select(each => each with { ForcesDigest = null })] };

        RetarderCondition kept = Restarted(state, Small).Carry().Retarders[0].Condition;

        Assert.Equal((strength, sd), (kept.Strength, Math.Round(kept.StrengthSd, 6)));
    }

    [Theory]
    [InlineData(1.15, false)]
    [InlineData(1.5, true)]
    public void Retarder_far_stronger_than_its_file_raises_an_alarm(double strength, bool isRaised)
    {
        var yard = Yards.Parse(Small);
        FieldOutputs commands = new(yard);

        Restarted(Learnt(strength), Small).Tick(new FieldInputs(yard), commands);

        Assert.Equal(isRaised, commands.Events.ToArray().Any(each => each is { Alarm: Alarm.RetarderStrong, Device: 0 }));
    }

    private static CarriedState Learnt(double strength)
    {
        CarriedState fresh = new Controller(Yards.Parse(Small), new ControlSettings()).Carry();
        return fresh with
        {
            Retarders = [.. fresh.Retarders.Select(each => each with { Condition = new(strength, 0.03, 0.65, 0.55) })],
            Tracks = [.. fresh.Tracks.Select(each => each with { ResistanceNPerKn = 0.4 })],
            ClassShiftsNPerKn = [.. fresh.ClassShiftsNPerKn.Select(_ => 0.3)],
        };
    }

    private static Controller Restarted(CarriedState state, string yardText)
    {
        Controller next = new(Yards.Parse(yardText), new ControlSettings());
        next.Restore(StateJson.Read(StateJson.Write(state), "state").AfterRestart());
        return next;
    }
}
