using HumpControl.Service.Journalling;

namespace HumpControl.Service.Tests.Journal;

public sealed class RelapseTests
{
    /// <summary>A write every 5 s: x failed, and a dot worked.</summary>
    [Theory]
    [InlineData(".xx..", ".xx..")]
    [InlineData("x.x.x.....", "x.xxxxxx..")]
    [InlineData("x.....x.", "x.....x.")]
    public void Failure_that_comes_back_stands_until_writes_have_worked_for_20_s(string writes, string alarm)
    {
        FailureDebounce debounce = new();

        Assert.Equal(alarm, string.Concat(writes.Select((write, index) =>
            debounce.Steady(write == 'x' ? "x" : null, DateTimeOffset.UnixEpoch.AddSeconds(5 * index)) ?? ".")));
    }
}
