using System.Globalization;

namespace HumpControl.Descriptions.Yaml;

/// <summary>
/// A value that is read as the type its key calls for. A wrong one is noted as a fault and reads as a harmless stand-in, so
/// that reading goes on; the caller throws the faults before it relies on what it read.
/// </summary>
/// <param name="node">Null if the value is missing, which has been noted already.</param>
public sealed class YamlValue(YamlNode? node, string name, FaultList faults)
{
    private const int LongestName = 100;

    public int Line => node?.Line ?? 0;

    /// <summary>False once a fault has been noted for it, so that a stand-in causes no second one.</summary>
    public bool IsSound { get; private set; } = node is not null;

    /// <summary>The word <c>none</c>, for something that a site lacks.</summary>
    public bool IsNone => string.Equals(node?.Text, "none", StringComparison.OrdinalIgnoreCase);

    /// <summary>Unchecked, for a value that no message may repeat. Null unless it is plain text.</summary>
    public string? Scalar => node?.Text;

    public bool IsList => node?.Items is not null;

    /// <summary>Of a map; none for any other value.</summary>
    public IEnumerable<string> Keys => node?.Entries?.Select(entry => entry.Key) ?? [];

    public void Refuse(string cause)
    {
        if (IsSound)
        {
            faults.Add(Line, cause);
            IsSound = false;
        }
    }

    public double Number(double least, double most)
    {
        if (!double.TryParse(
            node?.Text?.Replace('\u2212', '-'), NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
            || !double.IsFinite(number))
        {
            Expect(node?.Text?.Contains(',') == true ? "a number with a decimal point" : "a number");
            return least;
        }

        if (number < least || number > most)
        {
            Refuse($"{name} must be from {least} to {most}, not {number}");
            return least;
        }

        return number;
    }

    public int Integer(int least, int most)
    {
        double number = Number(least, most);
        if (!double.IsInteger(number))
        {
            Expect("a whole number");
        }

        return (int)number;
    }

    /// <summary>A whole number that may be written in hexadecimal, as addresses and raw values are.</summary>
    public long Raw(long least, long most)
    {
        string? text = node?.Text is ['0', 'x' or 'X', .. string digits]
            && uint.TryParse(digits, NumberStyles.AllowHexSpecifier, CultureInfo.InvariantCulture, out uint value)
                ? $"{value}"
                : node?.Text;
        if (!long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out long number)
            || number < least || number > most)
        {
            Expect($"a whole number from {least} to {most}");
            return least;
        }

        return number;
    }

    public bool Flag()
    {
        string? word = node?.Text?.ToLowerInvariant();
        if (word is not ("true" or "yes" or "on" or "false" or "no" or "off"))
        {
            Expect("true or false");
        }

        return word is "true" or "yes" or "on";
    }

    /// <summary>One short line, as names and ids are.</summary>
    public string Text(int longest = LongestName)
    {
        string text = node?.Text?.Trim() ?? "";
        if (text.Length == 0 || text.Length > longest || text.Any(char.IsControl))
        {
            Expect($"one line of text, of at most {longest} characters");
        }

        return text;
    }

    /// <summary>The default of <typeparamref name="T"/> stands in for an unknown name.</summary>
    public T? OneOf<T>(IReadOnlyDictionary<string, T> choices)
    {
        string given = Text();
        if (!choices.TryGetValue(given, out T? chosen))
        {
            Refuse(Wording.Unknown(name, given, choices.Keys));
        }

        return chosen;
    }

    public IReadOnlyList<YamlValue> List(int least, int most)
    {
        if (node?.Items is not { } items)
        {
            Expect("a list");
            return [];
        }

        if (items.Count < least || items.Count > most)
        {
            Refuse($"{name} must have {(least == most ? $"{least}" : $"from {least} to {most}")} entries, not {items.Count}");
            return [];
        }

        return [.. items.Select(item => new YamlValue(item, $"an entry of {name}", faults))];
    }

    /// <summary>A map that has no keys but these.</summary>
    public YamlMap Map(params string[] keys) => new(Entries(), Line, name, keys, faults);

    /// <summary>A map whose keys are names of the user's choosing.</summary>
    public IEnumerable<(string Name, YamlValue Value)> Named(int most = int.MaxValue)
    {
        List<YamlEntry> entries = Entries() ?? [];
        if (entries.Count > most)
        {
            throw faults.Fatal(Line, $"{name} has more than {most} entries");
        }

        Dictionary<string, int> firstLines = [];
        foreach (YamlEntry entry in entries)
        {
            // Names are trimmed, so two keys that YAML keeps apart may still be one name.
            string key = new YamlValue(new YamlNode(entry.Line, entry.Key), $"a name in {name}", faults).Text();
            if (firstLines.TryAdd(key, entry.Line))
            {
                yield return (key, new YamlValue(entry.Value with { Line = entry.Line }, Wording.Quote(key), faults));
            }
            else
            {
                faults.Add(entry.Line, $"duplicate key {Wording.Quote(key)}, first given on line {firstLines[key]}");
            }
        }
    }

    /// <summary>One key of a map, before the others are judged.</summary>
    public YamlValue? Peek(string key) =>
        node?.Entries?.Find(entry => entry.Key == key) is { } entry ? new YamlValue(entry.Value, key, faults) : null;

    private List<YamlEntry>? Entries()
    {
        if (node?.Entries is null)
        {
            Expect("a map of keys and values");
        }

        return node?.Entries;
    }

    private void Expect(string wanted) => Refuse($"{name} must be {wanted}, not " + node switch
    {
        { Text: { } text } => Wording.Quote(text),
        { Items: not null } => "a list",
        { Entries: not null } => "a map",
        _ => "empty",
    });
}
