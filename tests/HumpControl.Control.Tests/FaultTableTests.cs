using System.Text.Json;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;

namespace HumpControl.Control.Tests;

public sealed class FaultTableTests
{
    [Fact]
    public void Every_alarm_is_in_exactly_one_row() =>
        Assert.Equal(Enum.GetValues<Alarm>().Skip(1), FaultTable.Rows.SelectMany(row => row.Stopping.Concat(row.Warning)).Order());

    [Fact]
    public void Manual_has_the_same_table_in_the_same_order()
    {
        static string Name(Alarm alarm) => $"`{JsonNamingPolicy.SnakeCaseLower.ConvertName(alarm.ToString())}`";
        static string Line(FaultRow row) =>
            $"| {row.Fault} | {row.Response} | {string.Join(", ", row.Stopping.Select(alarm => $"**{Name(alarm)}**").Concat(row.Warning.Select(Name)))} |\n";

        string manual = File.ReadAllText(Repository.PathOf("docs/operator/faults.md")).ReplaceLineEndings("\n");

        Assert.Contains($"|---|\n{string.Concat(FaultTable.Rows.Select(Line))}\n", manual, StringComparison.Ordinal);
    }
}
