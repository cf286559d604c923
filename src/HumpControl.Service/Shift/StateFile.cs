using System.Collections.Immutable;
using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using HumpControl.Control.Office;
using HumpControl.Control.Tick;
using HumpControl.Formats;
using HumpControl.Formats.Reading;
using HumpControl.Physics.Layout;
using HumpControl.Service.Forms;

namespace HumpControl.Service.Shift;

/// <summary>The lockouts and closures on disk. People's safety rests on them, so a file in any doubt stops the start.</summary>
public static class StateFile
{
    private const int Format = 1;

    private static readonly JsonSerializerOptions Readable =
        new(ApiJson.Options) { WriteIndented = true, Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    /// <summary>The orders that made them. There are none if there is no file yet.</summary>
    /// <exception cref="InputException">It cannot be read, is damaged or newer, or does not fit the yard.</exception>
    public static ImmutableArray<OrderSlip> Load(string path, Yard yard)
    {
        if (IsAbsent(path))
        {
            return [];
        }

        try
        {
            JsonElement root = JsonBody.Parse(TextFile.Read(path), "format and restrictions");
            int format = root.TryGetProperty("format", out JsonElement stated)
                && int.TryParse(stated.GetRawText(), out int number) ? number : 0;
            if (format != Format)
            {
                throw JsonBody.Refused(
                    format > Format
                        ? $"a newer HumpControl wrote it in format {format}; this one reads format {Format}"
                        : "it has no format");
            }

            root.Allow("format", "restrictions");
            return root.TryGetProperty("restrictions", out JsonElement listed) && listed.ValueKind == JsonValueKind.Array
                ? [.. listed.EnumerateArray().Select(entry => Read(entry, yard))]
                : throw JsonBody.Refused("it has no list of restrictions");
        }
        catch (InputException refused)
        {
            throw new InputException(
                path,
                refused.Faults[0].Line,
                $"{refused.Faults[0].Cause}. This file keeps the lockouts and closed tracks: mend it, or find out on site which "
                + "are in force, move it away, and give them again");
        }
    }

    /// <summary>A power cut leaves the old file or the new one, never a part of either.</summary>
    internal static void Save(string path, Yard yard, ImmutableArray<OrderSlip> restrictions)
    {
        string draft = $"{path}.new";
        Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);
        using (FileStream file = new(draft, FileMode.Create, FileAccess.Write))
        {
            JsonSerializer.Serialize(
                file, new { Format, Restrictions = restrictions.Select(slip => Restriction.Of(slip, yard)) }, Readable);
            file.Flush(flushToDisk: true);
        }

        File.Move(draft, path, overwrite: true);

        // .NET cannot sync a folder. On journalling file systems, syncing the renamed file commits its new name too.
        using FileStream renamed = new(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        renamed.Flush(flushToDisk: true);
    }

    /// <summary><see cref="File.Exists"/> would also deny a file in a folder that may not be entered.</summary>
    private static bool IsAbsent(string path)
    {
        try
        {
            File.GetAttributes(path);
            return false;
        }
        catch (Exception failed) when (failed is IOException or UnauthorizedAccessException)
        {
            return failed is FileNotFoundException or DirectoryNotFoundException
                ? true
                : throw new InputException(path, 0, $"cannot look for lockouts and closed tracks here: {failed.Message}");
        }
    }

    private static OrderSlip Read(JsonElement entry, Yard yard)
    {
        JsonObject order = entry.ValueKind == JsonValueKind.Object
            ? JsonObject.Create(entry)!
            : throw JsonBody.Refused("a restriction must be an object");
        order.Remove("since");
        OrderSlip slip = new OrderForm(order.ToJsonString(), yard).Slip(entry.Text("since") ?? "");
        return slip.Order is Order.LockOut or Order.CloseTrack
            ? slip
            : throw JsonBody.Refused("a restriction is lock_out or close_track");
    }
}
