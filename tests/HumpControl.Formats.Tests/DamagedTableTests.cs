using System.Text;
using HumpControl.Control.Tick;
using HumpControl.Descriptions.Yards;
using HumpControl.Recordings.Logs;
using HumpControl.Securing.Profiles;
using HumpControl.Tables.HumpLists;
using HumpControl.Tables.Profiles;

namespace HumpControl.Formats.Tests;

/// <summary>Whatever is read from a damaged table must still be something that could stand on a track.</summary>
public class DamagedTableTests
{
    private const string Form = """
        Поезд 2401
        №;Номер вагона;Род;Брутто, кг;Нетто;Тара;Оси;Путь;Роспуск;Примечание
        1;62439641;ПВ;85 900;63,9;22;4;3;осторожно;"две
        строки"
        2;00123;ЦС;23200;0;23,2;4;29;;
        Итого 2 вагона;;;109 100;63,9;45,2;;;;
        """;

    [Fact]
    public void Damaged_Russian_form() => Damage.IsSurvivedBy(text => ReadList(Encoding.UTF8.GetBytes(text)), Form, 500);

    [Theory]
    [InlineData(65001)]
    [InlineData(1200)]
    [InlineData(1251)]
    public void Damaged_bytes_of_text(int codePage) => Damage.IsSurvivedBy(
        ReadList, (CodePagesEncodingProvider.Instance.GetEncoding(codePage) ?? Encoding.GetEncoding(codePage)).GetBytes(Form), 300);

    [Theory]
    [InlineData("oddities.xls")]
    [InlineData("oddities.xlsx")]
    public void Damaged_bytes_of_a_workbook(string name) => Damage.IsSurvivedBy(ReadList, WorkbookTests.Bytes(name), 300);

    [Fact]
    public void Damaged_XML_of_a_sheet()
    {
        string sheet = "";
        Xlsx.Changed("oddities.xlsx", Xlsx.FirstSheet, text => sheet = text);
        (int from, int to) =
            (sheet.IndexOf("<sheetData>", StringComparison.Ordinal), sheet.IndexOf("</mergeCells>", StringComparison.Ordinal));

        Damage.IsSurvivedBy(
            text => ReadList(Xlsx.Changed("oddities.xlsx", Xlsx.FirstSheet, _ => sheet[..from] + text + sheet[to..])),
                sheet[from..to], 150);
    }

    [Theory]
    [InlineData("№;Длина, м;Подъём, ‰\n1;1 200,5;2,5\n2;300;-1\nВсего;1500,5;\n")]
    [InlineData("distance_km,elevation_m\n0,152.345\n0.1,152.6\n0.35,152.1\n")]
    [InlineData("from_m\tto_m\tfall_permille\n0\t100\t2\n100\t350\t-0.5\n")]
    public void Damaged_profile(string profile) => Damage.IsSurvivedBy(
        text => Assert.All(
            ProfileFile.Parse(Encoding.UTF8.GetBytes(text), "profile").Segments,
            segment => Assert.True(segment is Segment { LengthM: > 0 and <= 20_000, RisePermille: >= -100 and <= 100 }, text)),
        profile, 300);

    [Theory]
    [InlineData("time,device,signal,value\n0.02,A-crest-1,count,1\n0.04,V-crest,speed_mps,1.42\n1.5,R-L-1,step_in_force,2\n")]
    [InlineData("дата;время;датчик;значение\n31.01.2025;08:30:00,25;A-crest-1;1\n31.01.2025;08:30:01;V-crest;1,42\n")]
    [InlineData("timestamp\tdevice\tvalue\n2025-03-30T02:59:59.9+02:00\tA-crest-1\t1\n2025-03-30T01:00:00Z\tA-crest-1\t2\n")]
    public void Damaged_log(string log)
    {
        string path = Path.GetTempFileName();
        void Read(string text)
        {
            File.WriteAllBytes(path, Encoding.UTF8.GetBytes(text));
            Assert.InRange(DeviceLog.Load(path, YardFile.Reference(), TimeZoneInfo.Utc).Count, 1, text.Split('\n', '\r').Length);
        }

        Read(log);
        Damage.IsSurvivedBy(Read, log, 300);
        File.Delete(path);
    }

    private static void ReadList(byte[] bytes)
    {
        HumpList list = HumpListFile.Parse(bytes, "list", YardFile.Reference());

        Assert.NotEmpty(list.Wagons);
        Assert.All(list.Wagons, listed => Assert.True(listed is { Number.Length: > 0, Wagon.MassKg: >= 16_200 and <= 240_000 }));
    }
}
