using HumpControl.Control.Cuts;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tests;

public sealed class StateMachineTests
{
    [Theory]
    [InlineData(Mode.Humping, Mode.Stopped)]
    [InlineData(Mode.Stopped, Mode.Stopped)]
    [InlineData(Mode.Shunting, Mode.Shunting)]
    public void Stop_ends_humping_and_leaves_the_retarders_open_for_a_locomotive(Mode before, Mode after)
    {
        ModeMachine mode = new();
        mode.Restore(before);

        mode.On(ModeTrigger.Stop);

        Assert.Equal(after, mode.Current);
    }

    [Fact]
    public void Ended_cut_stays_ended() =>
        Assert.All(Enum.GetValues<CutTrigger>(), trigger => Assert.Equal(CutState.Ended, CutState.Ended.After(trigger)));

    [Fact]
    public void No_reading_brings_back_a_lost_cut() =>
        Assert.Equal([CutState.Lost, CutState.Ended], ReachedFrom(CutState.Lost).Order());

    [Fact]
    public void Waiting_cut_can_reach_every_state() =>
        Assert.Equal(Enum.GetValues<CutState>(), ReachedFrom(CutState.Waiting).Order());

    private static HashSet<CutState> ReachedFrom(CutState first)
    {
        HashSet<CutState> reached = [first];
        foreach (CutState _ in Enum.GetValues<CutState>())
        {
            reached.UnionWith([.. from state in reached from trigger in Enum.GetValues<CutTrigger>() select state.After(trigger)]);
        }

        return reached;
    }
}
