using System.Collections.Immutable;
using System.Text;
using HumpControl.Control.Estimation;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Files;
using HumpControl.Physics.Layout;
using HumpControl.Recordings.Storage;
using HumpControl.Tables.Calibrations;

namespace HumpControl.Formats.Tests;

public class CalibrationFileTests
{
    private const string Header = "figure,device,step,from_m,to_m,value,sd\n";

    private static readonly Figure[] Sample =
    [
        new(FigureKind.RadarGain, "V-T3", 1.011, 0.002),
        new(FigureKind.RetarderStepShare, "R-T3", 0.93, 0.01) { Step = 2 },
        new(FigureKind.ResistanceNPerKn, "track-2", -0.4, 0.1) { FromM = 150, ToM = 250.5 },
        new(FigureKind.WindExposure, "", 1.2, 0.05),
    ];

    [Theory]
    [InlineData(Header + "radar_gain,V-T3,,,,1.011,0.002\nretarder_step_share,R-T3,2,,,0.93,0.01\n"
        + "resistance_n_per_kn,track 2,,150,250.5,-0.4,0.1\nwind_exposure,,,,,1.2,0.05\n")]
    [InlineData("Параметр;Устройство;Ступень;От, км;До, м;Значение;СКО\r\n"
        + "Radar gain;V-T3;-;-;-;1,011;0,002\r\n"
        + "retarder_step_share;R-T3;2;;;0,93;0,01\r\nresistance_n_per_kn;Путь 2;;0,15;250,5;−0,4;0,1\r\n"
        + "wind_exposure;-;;;;1,2;0,05")]
    [InlineData("sd\tvalue\tto_m\tfrom_m\tstep\tdevice\tfigure\n2E-03\t1.011\t\t\t\tV-T3\tradar_gain\n"
        + "0.01\t0.93\t\t\t2.0\tR-T3\tretarder_step_share\n0.1\t-0.4\t250.5\t150\t\t2\tresistance_n_per_kn\n"
        + "0.05\t1.2\t\t\t\t\twind_exposure\n")]
    public void Table_reads_alike_however_it_is_saved(string text) => Assert.Equal(Sample, Parse(text));

    [Fact]
    public void Figure_with_no_sd_has_a_third_of_the_starting_one()
    {
        Figure start = Drawn(Tape.Yard).First(figure => figure.Kind == FigureKind.ScaleGain);

        Assert.Equal(start.Sd / 3, Parse("figure,device,value\nscale_gain,W1,1.02\n").Single().Sd);
    }

    [Fact]
    public void Resistance_with_no_ends_is_of_the_whole_track() =>
        Assert.Equal([(89.0, 285.0)], Parse(Header + "resistance_n_per_kn,1,,,,0.2,\n").Select(each => (each.FromM, each.ToM)));

    [Theory]
    [InlineData("radar_gian,V-T3,,,,1,", "unknown figure 'radar_gian'; did you mean 'radar_gain'?")]
    [InlineData("radar_gain,V-T9,,,,1,", "unknown device 'V-T9'; did you mean")]
    [InlineData("radar_gain,R-T3,,,,1,", "'R-T3' has no radar_gain")]
    [InlineData("radar_gain,,,,,1,", "radar_gain needs a device")]
    [InlineData("wind_exposure,V-T3,,,,1,", "is of the whole yard")]
    [InlineData("gauge_gain,track 4,,,,1,", "the yard has no track 4")]
    [InlineData("radar_gain,V-T3,,,,101.1,", "radar_gain must be from")]
    [InlineData("radar_gain,V-T3,,,,high,", "value must be a number")]
    [InlineData("radar_gain,V-T3,,,,1,0", "sd must be above 0")]
    [InlineData("radar_gain,V-T3,2,,,1,", "takes no step")]
    [InlineData("radar_gain,V-T3,,10,20,1,", "takes no from_m")]
    [InlineData("retarder_step_share,R-T3,5,,,1,", "needs a step from 1 to 4")]
    [InlineData("retarder_step_share,R-T3,,,,1,", "needs a step from 1 to 4")]
    [InlineData("resistance_n_per_kn,2,,200,,0.1,", "give both from_m and to_m")]
    [InlineData("resistance_n_per_kn,2,,0,100,0.1,", "between 89 and 285 m")]
    [InlineData("resistance_n_per_kn,2,,250,200,0.1,", "to_m must be greater")]
    [InlineData("resistance_n_per_kn,track 1,,190,280,0.1,", "overlaps that of line 2")]
    [InlineData("gauge_gain,1,,,,1.01,", "given on line 3 too")]
    public void Bad_row_is_refused_with_its_line_and_cause(string row, string cause)
    {
        InputFault fault = Assert.Single(Assert.Throws<InputException>(
            () => Parse($"{Header}resistance_n_per_kn,1,,150,200,0.1,\ngauge_gain,track-1,,,,1,\n{row}\n")).Faults);

        Assert.Equal(("known.csv", 4), (fault.File, fault.Line));
        Assert.Contains(cause, fault.Cause);
    }

    [Theory]
    [InlineData("resistance_n_per_kn,2,,200,205,0.5,", "too short to count")]
    [InlineData("retarder_strength,R-T1,,,,0.09,", "far from the drawings")]
    public void Doubtful_row_gets_a_warning(string row, string cause)
    {
        List<InputFault> warnings = [];

        CalibrationFile.Parse(Encoding.UTF8.GetBytes(Header + row), "known.csv", Tape.Yard, warnings.Add);

        Assert.Contains(cause, Assert.Single(warnings).Cause);
    }

    [Theory]
    [InlineData("small")]
    [InlineData("two-position")]
    public void Every_figure_of_a_yard_is_written_so_that_the_controller_starts_from_it(string name)
    {
        Yard yard = YardFile.Load(Repository.PathOf($"config/yards/{name}.yaml"));
        Figure[] learnt = [.. Drawn(yard).Select(each => each with { Value = each.Value + each.Sd / 2, Sd = each.Sd / 4 })];

        ImmutableArray<Figure> started =
            CalibrationRecord.Of(yard, new() { Known = Parse(CalibrationFile.ToCsv(yard, learnt), yard) }, null);

        Assert.Equal(learnt.Length, started.Length);
        Assert.All(learnt.Zip(started), pair =>
        {
            Assert.Equal(pair.First.Value, pair.Second.Value, 1e-4);
            Assert.Equal(pair.First.Sd, pair.Second.Sd, 1e-4);
        });
    }

    [Theory]
    [InlineData("A-T1-1, at_m: 126}", "A-T1-1, at_m: 126.4}", "(its place, in m) from 126 to 126.4")]
    [InlineData("[20, 40, 65, 95]", "[20, 40, 65, 80]", "braking at the top step")]
    [InlineData("{to_m: 25, fall_permille: 32}", "{to_m: 25, fall_permille: 31}", "the mean fall there")]
    public void Correction_that_has_gone_into_the_yard_file_is_refused(string before, string after, string cause)
    {
        string table = CalibrationFile.ToCsv(Tape.Yard, Drawn(Tape.Yard));
        Yard corrected = YardFile.Parse(Tape.Yard.FileText.Replace(before, after, StringComparison.Ordinal), "yard.yaml");

        Assert.Contains(cause, Assert.Throws<InputException>(() => Parse(table, corrected)).Message);
    }

    [Fact]
    public void Known_figures_come_back_from_a_recording_bit_for_bit_and_outlast_a_changed_setting()
    {
        ControlSettings control = new() { Known = [.. Sample.Select(figure => figure with { Value = figure.Value + 1e-15 })] };
        byte[] bytes = Tape.Write(1, 1, header: Tape.Header with { Control = control }).Bytes;

        using RecordingReader reader = new(new MemoryStream(bytes), "tape", changes: ["control.overspeed_risk=0.01"]);

        Assert.Equal(control, reader.Header.Control);
        Assert.Equal(control with { OverspeedRisk = 0.01 }, reader.Control);
        Assert.NotEqual(control with { Known = [.. Sample] }, reader.Header.Control);
    }

    private static ImmutableArray<Figure> Drawn(Yard yard) => CalibrationRecord.Of(yard, new ControlSettings(), null);

    private static ImmutableArray<Figure> Parse(string text, Yard yard = null) =>
        CalibrationFile.Parse(Encoding.UTF8.GetBytes(text), "known.csv", yard ?? Tape.Yard);
}
