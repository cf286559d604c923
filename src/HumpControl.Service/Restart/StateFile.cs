using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.Unicode;
using HumpControl.Office;
using HumpControl.Office.Orders;
using HumpControl.Recordings.Storage;
using HumpControl.Service.Forms;

namespace HumpControl.Service.Restart;

/// <param name="Restrictions">The orders that made the lockouts and closures.</param>
internal sealed record SavedState(ImmutableArray<OrderTicket> Restrictions, SavedShift Shift)
{
    public static SavedState None { get; } = new([], new());

    public bool Exists { get; init; }

    /// <summary>What is wrong with the file. Whatever could be read of it is here all the same.</summary>
    public InputFault? Damage { get; init; }

    /// <summary>The service went on after this was written.</summary>
    public bool IsOutdated { get; init; }
}

/// <summary>The lockouts, the closures and the shift on disk. People's safety rests on them.</summary>
public static class StateFile
{
    private const int Format = 1;

    private static readonly JsonSerializerOptions Readable =
        new(StateJson.Options) { WriteIndented = true, Encoder = JavaScriptEncoder.Create(UnicodeRanges.All) };

    /// <summary>The orders that made the lockouts and closures. There are none if there is no file yet.</summary>
    /// <exception cref="InputException">It cannot be read, is damaged, outdated or newer, or does not fit the yard.</exception>
    public static ImmutableArray<OrderTicket> Load(string path, Yard yard) => Read(path, yard) switch
    {
        { Damage: { } damage } => throw Refusal(path, damage),
        { IsOutdated: true } => throw new InputException(
            path, 0, "it may lack the latest lockouts; start the service, and check them there"),
        var saved => saved.Restrictions,
    };

    /// <exception cref="InputException">It may not be read, is newer, or names what the yard lacks.</exception>
    internal static SavedState Read(string path, Yard yard)
    {
        SavedState saved = IsAbsent(path) ? SavedState.None : Parse(Text(path), path, yard);
        int[] marks = [.. Marks(path).Select(mark => int.TryParse(mark.Split('.')[^1], out int train) ? train : 0)];
        return saved with
        {
            IsOutdated = marks.Length > 0,
            Shift = saved.Shift with { LastTrain = marks.Append(saved.Shift.LastTrain).Max() },
        };
    }

    /// <inheritdoc cref="Read"/>
    internal static SavedState Parse(string text, string path, Yard yard)
    {
        SavedState saved = SavedState.None with { Exists = true };
        bool isSound = false;
        try
        {
            JsonElement root = JsonBody.Parse(text, "format and restrictions");
            int format = root.TryGetProperty("format", out JsonElement stated)
                && int.TryParse(stated.GetRawText(), out int number) ? number : 0;
            isSound = format > Format;
            JsonElement[] entries = format != Format
                ? throw JsonBody.Refused(
                    isSound
                        ? $"a newer HumpControl wrote it in format {format}; this one reads format {Format}"
                        : "it has no format")
                : root.TryGetProperty("restrictions", out JsonElement listed) && listed.ValueKind == JsonValueKind.Array
                    ? [.. listed.EnumerateArray()]
                    : throw JsonBody.Refused("it has no list of restrictions");

            // A restriction that can be read and not obeyed is for a person to settle.
            isSound = true;
            saved = saved with { Restrictions = [.. entries.Select(entry => Read(entry, yard))] };
            isSound = false;
            return root.Allow("format", "restrictions", "shift").TryGetProperty("shift", out JsonElement shift)
                ? saved with { Shift = shift.Deserialize<SavedShift>(Readable) ?? throw new JsonException() }
                : saved;
        }
        catch (InputException refused)
        {
            return isSound
                ? throw Refusal(path, refused.Faults[0])
                : saved with { Damage = refused.Faults[0] with { File = path } };
        }
        catch (JsonException broken)
        {
            return saved with { Damage = new InputFault(path, 0, $"its shift cannot be read at {broken.Path ?? "$"}") };
        }
    }

    internal static byte[] ToJson(SavedState state, Yard yard) => JsonSerializer.SerializeToUtf8Bytes(
        new Stored(Format, [.. state.Restrictions.Select(ticket => Restriction.Of(ticket, yard))], state.Shift), Readable);

    internal static void Save(string path, Yard yard, SavedState state)
    {
        ReservedFile.Write(path, ToJson(state, yard));
        Array.ForEach(Marks(path), File.Delete);
    }

    /// <summary>
    /// Tells the next start not to trust the file. The mark is empty and has the last train's id in its name, since a disk that
    /// takes no byte may still take a name.
    /// </summary>
    internal static void MarkOutdated(string path, int lastTrain)
    {
        string mark = $"{Path.GetFullPath(path)}.outdated.{lastTrain}";
        if (Marks(path) is [var earlier, ..])
        {
            File.Move(earlier, mark, overwrite: true);
        }
        else
        {
            PrivateFile.Open(mark, FileMode.OpenOrCreate).Dispose();
        }
    }

    private static string[] Marks(string path) => new FileInfo(path) is { Directory.Exists: true } file
        ? Directory.GetFiles(file.DirectoryName!, $"{file.Name}.outdated.*")
        : [];

    private static InputException Refusal(string path, InputFault fault) => new(
        path,
        fault.Line,
        $"{fault.Cause}. This file keeps the lockouts and closed tracks: mend it, or find out on site which are in force, "
        + "move it away, and give them again");

    private static string Text(string path)
    {
        try
        {
            using StreamReader text =
                new(new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete));
            return text.ReadToEnd();
        }
        catch (Exception failed) when (PrivateFile.IsFailure(failed))
        {
            throw new InputException(path, 0, $"cannot be read: {failed.Message}");
        }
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

    private static OrderTicket Read(JsonElement entry, Yard yard)
    {
        JsonObject order = entry.ValueKind == JsonValueKind.Object
            ? JsonObject.Create(entry)!
            : throw JsonBody.Refused("a restriction must be an object");
        order.Remove("since");
        OrderTicket ticket =
            JsonForm.Read<OrderForm>(JsonSerializer.SerializeToElement(order)).Ticket(yard, entry.Text("since") ?? "");
        return ticket.Order is Order.LockOut or Order.CloseTrack
            ? ticket
            : throw JsonBody.Refused("a restriction is lock_out or close_track");
    }

    private sealed record Stored(int Format, ImmutableArray<Restriction> Restrictions, SavedShift Shift);
}
