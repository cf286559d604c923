using System.Security.Cryptography;
using System.Text.Json;
using HumpControl.Service.Access;
using HumpControl.Service.Forms;

namespace HumpControl.Service.Orders;

/// <summary>Who asks for something, and why.</summary>
/// <param name="TypedName">As the request gives it, which proves nothing.</param>
internal sealed record Requester(Caller Caller, string? TypedName = null, string? Reason = null)
{
    /// <summary>
    /// It starts anywhere, so that no outcome after a restart is taken for that of an order which was lost in it.
    /// </summary>
    private static int lastTicket = RandomNumberGenerator.GetInt32(int.MaxValue / 2);

    /// <summary>By this a sender finds its own outcome in the stream, among those of other consoles.</summary>
    public int Ticket { get; } = Interlocked.Increment(ref lastTicket);

    public string? By => Caller.Or(TypedName);

    /// <summary>It takes whatever was typed: a stop must not fail for a badly written name.</summary>
    public static Requester Of(Caller caller, JsonElement body) => new(caller, Typed(body, "name"), Typed(body, "reason"));

    /// <summary>
    /// The request as it is logged and journalled. No length of name or reason is refused, so an endless one is cut short here.
    /// </summary>
    public static JsonElement ForRecord(JsonElement body) => JsonSerializer.SerializeToElement(
        body.EnumerateObject().ToDictionary(
            part => part.Name,
            part => part.Name is "name" or "reason" && part.Value.ToString().Length > JsonBody.LongestText
                ? JsonSerializer.SerializeToElement(Typed(body, part.Name))
                : part.Value));

    private static string? Typed(JsonElement body, string key) =>
        body.TryGetProperty(key, out JsonElement value) && value.ToString().Trim() is { Length: > 0 } text
            ? Wording.Printable(string.Concat(text.EnumerateRunes().Take(JsonBody.LongestText)))
            : null;
}
