using HumpControl.Reporting;
using HumpControl.Rig.Faults;

namespace HumpControl.Rig.Scoring;

/// <summary>Faults and what came of them as CSV, a row as each is judged. docs/developer/rig.md defines the columns.</summary>
public sealed class FaultLog
{
    private static readonly (string Name, Func<FaultResult, object?> Cell)[] Columns =
    [
        ("row", fault => fault.Injection.Kind.Row),
        ("kind", fault => fault.Injection.Kind.Name),
        ("device", fault => SpreadsheetText.Escape(fault.Injection.Device?.Id ?? "")),
        ("amount", fault => fault.Injection.Kind.Amount.Most > 0 ? fault.Injection.Amount : null),
        ("train", fault => fault.Injection.Train),
        ("cut", fault => fault.Cut),
        ("wagon", fault => fault.Injection.Wagon),
        ("injected_s", fault => fault.InjectedAtS),
        ("shown_s", fault => fault.ShownAtS),
        ("alarm", fault => fault.Alarm),
        ("alarm_s", fault => fault.AlarmAtS),
        ("stop_s", fault => fault.StopAtS),
        ("mended_s", fault => fault.MendedAtS),
        ("other_alarms", fault => string.Join(' ', fault.OtherAlarms.Select(alarm => CsvRows.Text(alarm)))),
        ("verdict", fault => fault.Verdict),
        ("why", fault => fault.Why),
        ("cuts_out_of_place", fault => fault.CutsOutOfPlace),
    ];

    private readonly TextWriter file;

    public FaultLog(TextWriter file)
    {
        this.file = file;
        CsvRows.Write(file, Columns.Select(column => column.Name));
    }

    public void Add(FaultResult fault)
    {
        CsvRows.Write(file, Columns.Select(column => column.Cell(fault)));
        file.Flush();
    }
}
