using System.Net;
using System.Text.Json.Nodes;

namespace HumpControl.Service.Tests;

/// <summary>One request to the bench's API, and its answer.</summary>
internal sealed record Reply(HttpStatusCode Status, string Text, Dictionary<string, string> Headers)
{
    public JsonNode Json => JsonNode.Parse(Text);

    /// <summary>Fails unless it is problem details with this status.</summary>
    public string Refusal(HttpStatusCode status)
    {
        Assert.Equal((status, "application/problem+json"), (Status, Headers.GetValueOrDefault("Content-Type")));
        return (string)Json["detail"];
    }

    /// <param name="body">Null for a GET. Text has single quotes for double ones.</param>
    /// <param name="headers">Each as "Name: value".</param>
    public static async Task<Reply> To(HttpClient http, string route, object body = null, params string[] headers)
    {
        using HttpRequestMessage request = new(body is null ? HttpMethod.Get : HttpMethod.Post, route);
        request.Content = body is string text ? new StringContent(text.Replace('\'', '"'))
            : body is byte[] file ? new ByteArrayContent(file)
            : null;
        foreach (string[] header in headers.Select(line => line.Split(": ", 2)))
        {
            request.Headers.TryAddWithoutValidation(header[0], header[1]);
        }

        using HttpResponseMessage reply = await http.SendAsync(request);
        return new Reply(
            reply.StatusCode,
            await reply.Content.ReadAsStringAsync(),
            reply.Headers.Concat(reply.Content.Headers)
                .ToDictionary(header => header.Key, header => string.Join(", ", header.Value), StringComparer.OrdinalIgnoreCase));
    }
}
