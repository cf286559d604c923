using System.Reflection;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tests;

public sealed class CopyTests
{
    [Fact]
    public void Copy_for_another_thread_shares_no_buffer_with_the_tick()
    {
        (FieldInputs field, FieldOutputs commands) = (new(Yards.Reference), new(Yards.Reference));
        FieldOutputs copied = commands.Copy();

        Assert.All<(object Original, object Copy)>(
            [(field, field.Copy()), (commands, copied), (commands.YardStatus, copied.YardStatus)],
            pair => Assert.All(
                pair.Original.GetType().GetFields(BindingFlags.Instance | BindingFlags.NonPublic).Where(each => each.FieldType.IsArray),
                buffer => Assert.NotSame(buffer.GetValue(pair.Original), buffer.GetValue(pair.Copy))));
    }
}
