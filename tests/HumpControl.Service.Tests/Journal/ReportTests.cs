using System.Globalization;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Files;
using HumpControl.Journal.Reading;
using HumpControl.Journal.Reports;
using HumpControl.Journal.Writing;
using HumpControl.Office.Events;
using HumpControl.Physics.Layout;

namespace HumpControl.Service.Tests.Journal;

public sealed class ReportTests : IDisposable
{
    // Riga's clocks go from 03:00 to 04:00 on 29 March 2026, and from 04:00 back to 03:00 on 25 October.
    private static readonly YardCalendar Riga = new(TimeZoneInfo.FindSystemTimeZoneById("Europe/Riga"), [new(8, 0), new(20, 0)]);

    private static readonly Retarder First = Bench.Yard.Retarders[0];

    private readonly Shelf shelf = new();

    public void Dispose() => shelf.Dispose();

    [Theory]
    [InlineData("2026-03-10T00:30+02:00", "2026-03-09T20:00+02:00", 12)]
    [InlineData("2026-03-10T08:00+02:00", "2026-03-10T08:00+02:00", 12)]
    [InlineData("2026-03-29T07:59+03:00", "2026-03-28T20:00+02:00", 11)]
    [InlineData("2026-10-25T03:30+02:00", "2026-10-24T20:00+03:00", 13)]
    public void Shift_runs_across_midnight_and_changes_of_the_clocks(string time, string start, int hours) =>
        Assert.Equal(new Period(At(start), At(start).AddHours(hours)), Riga.ShiftAt(At(time)));

    [Theory]
    [InlineData("2026-03-29T12:00Z", "2026-03-29T04:00+03:00")]
    [InlineData("2026-10-25T12:00Z", "2026-10-25T03:30+03:00")]
    public void Shift_due_in_the_changing_hour_starts_once_at_the_first_chance(string time, string start) =>
        Assert.Equal(At(start), (Riga with { ShiftStarts = [new(3, 30)] }).ShiftAt(At(time)).From);

    [Theory]
    [InlineData("2026-03-29", "2026-03-28T22:00Z")]
    [InlineData("2026-07-01 08:00", "2026-07-01T05:00Z")]
    [InlineData("2026-07-01T08:00:30.5", "2026-07-01T05:00:30.5Z")]
    [InlineData("2026-10-25T03:30+02:00", "2026-10-25T01:30Z")]
    [InlineData("2026-07-01T08:00:00Z", "2026-07-01T08:00Z")]
    public void Times_are_the_yards_unless_they_have_an_offset(string text, string meant) =>
        Assert.Equal(At(meant), Riga.Parse(text, "--from"));

    [Theory]
    [InlineData("2026-10-25T03:30", "add the offset")]
    [InlineData("2026-03-29T03:30", "add the offset")]
    [InlineData("01/02/2026", "must be a date")]
    [InlineData("9999-12-31", "must be a date")]
    public void Time_that_is_in_doubt_is_refused(string text, string cause) =>
        Assert.Contains(cause, Assert.Throws<InputException>(() => Riga.Parse(text, "--from")).Message);

    [Fact]
    public void Each_cut_counts_in_one_shift_and_the_total_is_of_all_cuts()
    {
        static (DateTimeOffset, OfficeEvent) Cut(string at, int wagon, double errorMps, double onRail) =>
            (At(at), Shelf.Cut(1, wagon) with
            {
                ExitErrorMps = errorMps,
                PushedS = 12,
                Lowest = (onRail, null, onRail < 1.3 ? 0.5 : 0),
            });

        shelf.Write(
            [
                Cut("2026-03-10T19:59:59.999+02:00", 1, 0.1, 2), Cut("2026-03-10T20:00+02:00", 2, 0.2, 1.2),
                Cut("2026-03-11T07:00+02:00", 3, 0.3, 3),
            ],
            new(shelf.Path) { TimeZone = Riga.Zone, ShiftStarts = Riga.ShiftStarts });

        WorkReport report = shelf.Report();

        Assert.Equal(
            [(1L, 2, 0L), (2L, 1.2, 1L)],
            report.Periods.Select(shift => (shift.Cuts, shift.LowestWheelOnRail.Value, shift.CutsBelowLimit)));
        Assert.Equal(0.2, report.Total.ExitErrorMeanMps.Value, 9);
        Assert.Equal(0.1, report.Total.ExitErrorSdMps.Value, 9);
        Assert.Equal(300, report.Total.WagonsPerHour.Value, 9);
        Assert.Equal([2L, 1L], shelf.Report(by: Grouping.Day).Periods.Select(day => day.Cuts));
        Assert.Equal(1, shelf.Report(At("2026-03-10T20:00+02:00"), At("2026-03-11T07:00+02:00")).Total.Cuts);
        Assert.Empty(shelf.Report(At("2027-01-01T00:00Z")).Periods);
    }

    [Fact]
    public void Alarm_that_stood_from_before_the_range_is_listed_with_its_time_in_the_range()
    {
        ControlEvent strong = new(EventKind.Alarm, 0, 0) { Alarm = Alarm.RetarderStrong };
        shelf.Write(
            [(Shelf.Noon, new AlarmChanged(0, strong, true)), (Shelf.Noon.AddHours(3), new AlarmChanged(0, strong, false))]);

        AlarmCount stood = Assert.Single(shelf.Report(Shelf.Noon.AddHours(1), Shelf.Noon.AddHours(2)).Alarms);

        Assert.Equal(("retarder_strong", 0, 60, 1), (stood.Alarm, stood.Times, stood.StoodMinutes, stood.Standing));
        Assert.Empty(shelf.Report(Shelf.Noon.AddHours(4)).Alarms);
    }

    [Fact]
    public void Report_on_a_wagon_says_that_entries_are_missing()
    {
        shelf.Write(new Gap(Shelf.Noon, Shelf.Noon.AddHours(1), 70));
        File.WriteAllText($"{shelf.Path}.spare", "");

        WagonReport report = Reporter.Read(shelf.Path, null, false, _ => { }, reporter => reporter.Wagon("1", null, null));

        Assert.Equal((70, $"{shelf.Path}.spare"), (Assert.Single(report.Gaps).Entries, report.Spare));
    }

    [Fact]
    public void Lowest_cuts_are_found_in_whichever_days_they_lie()
    {
        double[] onRail = [2.5, 1.5, 2.6, 1.4, 2.7, 2.8, 1.9, 2.9, 2.0, 3.0, 2.4, 3.1, 1.8, 1.7];
        shelf.Write(onRail.Select((lowest, index) =>
            (Shelf.Noon.AddDays(index / 2), (OfficeEvent)(Shelf.Cut(1, index + 1) with { Lowest = (lowest, null, 0) }))));

        Assert.Equal(onRail.Order().Take(5), shelf.Report(by: Grouping.Day).Lowest.Select(cut => cut.WheelOnRail.Value).Order());
    }

    [Theory]
    [InlineData(1.0, 1.0, 0.03, 1.0, WearVerdict.Sound, null)]
    [InlineData(0.8, 0.8, 0.03, 1.0, WearVerdict.Wearing, "brakes at 80%")]
    [InlineData(0.8, 0.8, 0.09, 1.0, WearVerdict.Unknown, "too few cuts")]
    [InlineData(1.15, 0.98, 0.03, 1.0, WearVerdict.Wearing, "has fallen from 11")]
    [InlineData(1.5, 1.5, 0.05, 1.0, WearVerdict.Strong, "brakes at 150%")]
    [InlineData(1.15, 1.15, 0.03, 1.0, WearVerdict.Sound, null)]
    [InlineData(1.0, 1.0, 0.03, 1.15, WearVerdict.Sound, null)]
    [InlineData(1.0, 1.0, 0.03, 1.3, WearVerdict.Wearing, "to release")]
    public void Retarder_is_flagged_while_it_is_still_far_from_its_alarm(
        double strengthAtFirst, double strengthAtLast, double sd, double lagFactorAtLast, WearVerdict verdict, string? why)
    {
        shelf.Write(Enumerable.Range(0, 121).Select(day => (Shelf.Noon.AddDays(day), (OfficeEvent)new RetarderLearnt(0, First, new(
            double.Lerp(strengthAtFirst, strengthAtLast, day / 120.0), sd, First.Type.ApplyS,
            First.Type.ReleaseS * double.Lerp(1, lagFactorAtLast, day / 120.0))))));

        RetarderTrend lastDay = Assert.Single(shelf.Report(Shelf.Noon.AddDays(120)).Retarders);
        RetarderTrend ever = shelf.Report().Retarders[0];

        Assert.Equal((verdict, verdict), (lastDay.Verdict, ever.Verdict));
        Assert.Contains(why ?? "none", lastDay.Why ?? "none");
        Assert.Equal((strengthAtFirst, strengthAtLast), (ever.History[0].Strength, ever.History[^1].Strength));
    }

    [Fact]
    public void Strength_learnt_before_the_yard_file_was_corrected_is_neither_its_verdict_nor_its_baseline()
    {
        Yard corrected = YardFile.Parse(Bench.Yard.FileText.Replace("shoe_friction: 0.135", "shoe_friction: 0.2"), "corrected");
        RetarderLearnt Learnt(double strength) => new(0, First, new(strength, 0.03, First.Type.ApplyS, First.Type.ReleaseS));
        shelf.Write(Learnt(1.58));
        using BacklogWriter later = new(new JournalRun(new(shelf.Path), corrected, RunKind.Live, Shelf.Noon.AddDays(9)));

        later.Write(Shelf.Noon.AddDays(9));
        Assert.Equal(WearVerdict.Unknown, shelf.Report().Retarders[0].Verdict);

        later.Backlog.Add(Shelf.Noon.AddDays(10), Learnt(1));
        later.Write(Shelf.Noon.AddDays(10));
        Assert.Equal((WearVerdict.Sound, 1), (shelf.Report().Retarders[0].Verdict, shelf.Report().Retarders[0].History.Count));
        Assert.Equal(WearVerdict.Strong, shelf.Report(to: Shelf.Noon.AddDays(1)).Retarders[0].Verdict);
    }

    private static DateTimeOffset At(string time) => DateTimeOffset.Parse(time, CultureInfo.InvariantCulture);
}
