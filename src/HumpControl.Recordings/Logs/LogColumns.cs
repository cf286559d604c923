using HumpControl.Tables.Reading;

namespace HumpControl.Recordings.Logs;

/// <summary>The columns of a log of readings.</summary>
internal static class LogColumns
{
    public static Column Time { get; } = new(
        "time", "time", "t", "timestamp", "time stamp", "datetime", "date time", "date and time", "clock", "время",
        "дата и время", "дата время", "метка времени")
    {
        Unit = new((1, ["s", "sec", "seconds", "utc", "сек", "с"]), (0.001m, ["ms", "milliseconds", "мс"])),
    };

    public static Column Date { get; } = new("date", "day", "дата");

    public static Column Device { get; } = new("device", "device id", "id", "tag", "sensor", "устройство", "датчик", "объект");

    public static Column Signal { get; } = new("signal", "parameter", "сигнал", "параметр");

    public static Column Value { get; } = new("value", "reading", "значение", "показание");

    public static TableForm Form { get; } = new([Time, Device], [Value, Signal, Date])
    {
        Name = "log",
        RowName = "reading",
        MaxBytes = 1L << 30,
        MaxRows = 10_000_000,
    };
}
