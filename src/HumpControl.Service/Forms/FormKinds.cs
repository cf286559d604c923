using System.Text.Json;
using HumpControl.Files;

namespace HumpControl.Service.Forms;

/// <summary>
/// The kinds of one JSON form, and the keys that each takes. Requests are checked and the OpenAPI document is written from the
/// same table. A key that may be left out ends in a question mark.
/// </summary>
/// <param name="Selector">The key that names the kind.</param>
internal sealed record FormKinds(string Selector, string[] Common, Dictionary<string, string[]> Own)
{
    public IEnumerable<(string Key, bool IsRequired)> KeysOf(string kind) =>
        Own[kind].Concat(Common).Select(key => (Key: key.TrimEnd('?'), IsRequired: !key.EndsWith('?')))
            .DistinctBy(each => each.Key);

    /// <exception cref="InputException">It is of no known kind, or has a key that its kind does not take.</exception>
    public string KindOf(JsonElement body)
    {
        string kind =
            body.Text(Selector) ?? throw JsonBody.Refused($"{Selector} is missing; it is one of {string.Join(", ", Own.Keys)}");
        body.Allow(Own.ContainsKey(kind)
            ? [Selector, .. KeysOf(kind).Select(each => each.Key)]
            : throw JsonBody.Refused(Wording.Unknown(Selector, kind, Own.Keys)));
        return kind;
    }
}
