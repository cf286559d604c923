namespace HumpControl.Descriptions.Yaml;

/// <summary>A map with a fixed set of keys. Any other key is a fault.</summary>
public sealed class YamlMap
{
    private readonly List<YamlEntry>? entries;
    private readonly string name;
    private readonly FaultList faults;
    private readonly HashSet<string?> misspelt = [];

    /// <param name="entries">Null if the value is not a map, which has been noted already.</param>
    public YamlMap(List<YamlEntry>? entries, int line, string name, string[] keys, FaultList faults)
    {
        (this.entries, Line, this.name, this.faults) = (entries, line, name, faults);
        foreach (YamlEntry entry in entries?.Where(entry => !keys.Contains(entry.Key)) ?? [])
        {
            misspelt.Add(Wording.Nearest(entry.Key, keys));

            // Between braces, YAML reads `fall_permille: 1,5` as a fall of 1 and a key named 5.
            faults.Add(entry.Line, entry.Key.All(char.IsAsciiDigit) && entry.Value.Text is null
                ? $"stray {Wording.Quote(entry.Key)} after a comma; write numbers with a decimal point"
                : Wording.Unknown("key", entry.Key, keys));
        }
    }

    public int Line { get; }

    /// <summary>A key that must be there.</summary>
    public YamlValue this[string key]
    {
        get
        {
            if (Optional(key) is { } value)
            {
                return value;
            }

            if (entries is not null && !misspelt.Contains(key))
            {
                faults.Add(Line, $"missing key '{key}' in {name}");
            }

            return new YamlValue(null, key, faults);
        }
    }

    public YamlValue? Optional(string key) => entries?.Find(entry => entry.Key == key) is { } entry
        ? new YamlValue(entry.Value with { Line = entry.Line }, key, faults)
        : null;
}
