using System.Globalization;
using HumpControl.Physics.Forces;
using HumpControl.Recordings.Storage;
using HumpControl.Tables.Reading;

namespace HumpControl.Recordings.Logs;

/// <summary>Reads a row's value as its channel holds it. The limits are wide, and are there to catch a wrong unit.</summary>
internal static class LogValues
{
    private static readonly Dictionary<string, (double Least, double Most)> Limits = new()
    {
        ["speed_mps"] = (-33, 33),
        ["pushing_speed_mps"] = (-10, 10),
        ["free_length_m"] = (0, 6600),
        ["axle_load_kg"] = (0, 66_000),
        ["wind_mps"] = (0, 80),
        ["wind_from_deg"] = (-360, 360),
        ["temperature_c"] = (Weather.LeastTemperatureC, Weather.MostTemperatureC),
        ["speed_age_ms"] = (0, int.MaxValue),
        ["last_axle_ms"] = (-1e12, 1e12),
    };

    /// <summary>Null if the row has been refused.</summary>
    public static long? Read(TableRow row, Channel channel, Yard yard)
    {
        string word = row.Text(LogColumns.Value).ToLowerInvariant();
        long? value = channel.Kind switch
        {
            SignalKind.Flag =>
                word is "1" or "true" or "on" or "yes" or "да" ? 1 : word is "0" or "false" or "off" or "no" or "нет" ? 0 : null,
            SignalKind.Word => channel.Of.Words.IndexOf(word) is >= 0 and int place ? place : null,
            _ when word is "" or "-" or "none" or "nan" or "null" && channel.Signal is "speed_mps" or "free_length_m" =>
                BitConverter.DoubleToInt64Bits(double.NaN),
            _ when word != "" => Number(row, channel, yard),
            _ => null,
        };
        if (value is null && (word == "" || channel.Kind is SignalKind.Flag or SignalKind.Word))
        {
            string wanted = channel.Kind switch
            {
                SignalKind.Flag => "0 or 1",
                SignalKind.Word => $"one of {string.Join(", ", channel.Of.Words)}",
                _ => "a number",
            };
            row.Refuse($"{channel.Signal} must be {wanted}, not {(word == "" ? "empty" : Wording.Quote(word))}");
        }

        return value;
    }

    private static long? Number(TableRow row, Channel channel, Yard yard)
    {
        if (row.Number(LogColumns.Value) is not { } given)
        {
            return null;
        }

        // A cast from decimal does not always give the nearest double.
        double number = double.Parse(given.ToString(CultureInfo.InvariantCulture), CultureInfo.InvariantCulture);
        (double least, double most) = channel.Signal == "step_in_force" ? (0, yard.Retarders[channel.Index].Type.TopStep)
            : Limits.GetValueOrDefault(channel.Signal, (int.MinValue, int.MaxValue));
        string? cause = number < least || number > most ? $"must be from {least} to {most}"
            : channel.Kind == SignalKind.Whole && !double.IsInteger(number) ? "must be a whole number"
            : channel.Signal == "axle_load_kg" && number is > 0 and < 100 ? "must be in kilograms"
            : null;
        if (cause is not null)
        {
            row.Refuse($"{channel.Signal} of {Wording.Quote(channel.Device)} {cause}, not {given}");
            return null;
        }

        return channel.Kind == SignalKind.Whole ? (long)number : BitConverter.DoubleToInt64Bits(number);
    }
}
