using System.Globalization;
using System.Text.Json;
using HumpControl.Service.Forms;
using Microsoft.AspNetCore.Http;

namespace HumpControl.Service.Api;

/// <summary>Bodies and query values. Whatever is wrong throws <see cref="InputException"/>.</summary>
internal static class RequestParts
{
    public static async Task<byte[]> BytesAsync(this HttpRequest request)
    {
        using MemoryStream body = new();
        await request.Body.CopyToAsync(body, request.HttpContext.RequestAborted);
        return body.ToArray();
    }

    /// <param name="expected">Its chief keys, for the message if it is no object.</param>
    public static async Task<JsonElement> JsonAsync(this HttpRequest request, string expected) =>
        JsonBody.Parse(TextFile.Decode(await request.BytesAsync(), JsonBody.Source), expected);

    /// <summary>A query's whole number from 1, or null if it was not given.</summary>
    public static int? Number(string? text, string name) =>
        text is null ? null
        : int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int number) && number > 0 ? number
        : throw new InputException(name, 0, $"must be a whole number from 1, not {Wording.Quote(text)}");

    /// <summary>A query's true or false, and false if it was not given.</summary>
    public static bool Flag(string? text, string name) =>
        text is not null && (bool.TryParse(text, out bool flag)
            ? flag
            : throw new InputException(name, 0, $"must be true or false, not {Wording.Quote(text)}"));

    /// <summary>
    /// Whether to wait for the scan that settles an order. By RFC 7240's Prefer header, a caller can say not to.
    /// </summary>
    public static bool Waits(string? prefer) => prefer?.Contains("respond-async", StringComparison.OrdinalIgnoreCase) != true;
}
