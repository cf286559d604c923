using YamlDotNet.Core;
using YamlDotNet.Core.Events;

namespace HumpControl.Descriptions.Yaml;

/// <summary>A scalar's text, a list's items or a map's entries; none of them for an empty value.</summary>
public sealed record YamlNode(int Line, string? Text = null, List<YamlNode>? Items = null, List<YamlEntry>? Entries = null)
{
    /// <summary>The nodes in it, itself included, with every alias written out.</summary>
    public int Size { get; } = 1 + (Items?.Sum(item => item.Size) ?? Entries?.Sum(entry => entry.Value.Size) ?? 0);
}

public sealed record YamlEntry(int Line, string Key, YamlNode Value);

/// <summary>
/// Builds a document's tree from YamlDotNet's events. Its own tree stops at the first duplicate key, and has no bound on
/// what aliases unfold to.
/// </summary>
public sealed class YamlTree(IParser parser, FaultList faults)
{
    private const int MaxDepth = 16;
    private const int MaxNodes = 200_000;

    private readonly Dictionary<AnchorName, YamlNode> anchored = [];
    private int nodes;

    /// <summary>For a file that names its format. A newer one is refused before any key is judged.</summary>
    public static YamlValue Parse(string text, int knownFormat, FaultList faults)
    {
        YamlValue document = Parse(text, faults);
        return document.Peek("format") is { } format && format.Integer(1, int.MaxValue) is var given && given > knownFormat
            ? throw faults.Fatal(format.Line, $"format {given} is newer than this version reads; it knows format {knownFormat}")
            : document;
    }

    public static YamlValue Parse(string text, FaultList faults) => new(Root(text, faults), "the file", faults);

    public static YamlNode Root(string text, FaultList faults)
    {
        text = TextFile.Tidy(text);
        var parser = new Parser(new StringReader(text));
        try
        {
            return new YamlTree(parser, faults).Document();
        }
        catch (Exception error)
            when (error is YamlException or InvalidOperationException or ArgumentException or EndOfStreamException)
        {
            // The scanner blames a tab on the line where the enclosing map began. Some unclosed brackets, a tab before a
            // bracket, and an escape that is no character make it throw without a message for the user.
            int tabbed =
                Array.FindIndex(text.Split('\n'), line => line.TrimStart(' ').StartsWith('\t') && line.Trim() is [not '#', ..]);
            int reached = (int)(parser.Current?.End.Line ?? 1);
            bool isTab = error is YamlException ? error.Message.Contains("tab", StringComparison.Ordinal) : tabbed <= reached;
            throw tabbed >= 0 && isTab ? faults.Fatal(tabbed + 1, "the line is indented with a tab; YAML takes only spaces")
                : error is YamlException known
                    ? faults.Fatal((int)known.Start.Line, $"this is not valid YAML: {Wording.Printable(known.Message)}")
                : faults.Fatal(reached, "this is not valid YAML; check the brackets and quotes");
        }
    }

    /// <summary>Whether a key stands at the top level of a document in block style, which is known without parsing it.</summary>
    public static bool StartsALine(string text, string key) =>
        text.StartsWith($"{key}:", StringComparison.Ordinal) || text.Contains($"\n{key}:", StringComparison.Ordinal);

    private YamlNode Document()
    {
        parser.Consume<StreamStart>();
        if (!parser.TryConsume<DocumentStart>(out _))
        {
            throw faults.Fatal(1, "the file is empty");
        }

        YamlNode root = Node(depth: 0);
        parser.Consume<DocumentEnd>();
        while (parser.TryConsume<DocumentStart>(out DocumentStart? next))
        {
            if (Node(depth: 0) is not { Text: null, Items: null, Entries: null })
            {
                throw faults.Fatal((int)next.Start.Line, "a second YAML document starts here; the file must hold only one");
            }

            parser.Consume<DocumentEnd>();
        }

        return root;
    }

    private YamlNode Node(int depth)
    {
        ParsingEvent start = parser.Consume<ParsingEvent>();
        int line = (int)start.Start.Line;
        if (depth > MaxDepth || nodes > MaxNodes)
        {
            throw faults.Fatal(line, depth > MaxDepth ? $"nested more than {MaxDepth} deep" : $"more than {MaxNodes} values");
        }

        YamlNode node = start switch
        {
            Scalar { Style: ScalarStyle.Plain, Value: "" or "~" or "null" or "Null" or "NULL" } => new YamlNode(line),
            Scalar scalar => new YamlNode(line, Text: scalar.Value),
            SequenceStart => new YamlNode(line, Items: Items(depth + 1)),
            AnchorAlias alias => anchored.GetValueOrDefault(alias.Value)
                ?? throw faults.Fatal(line, $"the alias {Wording.Quote(alias.Value.Value)} has no anchor before it"),
            MappingStart => new YamlNode(line, Entries: Entries(depth + 1)),
            _ => throw new YamlException(start.Start, start.End, "a bracket is out of place"),
        };
        nodes += start is AnchorAlias ? node.Size : 1;
        if (start is NodeEvent { Anchor.IsEmpty: false } named)
        {
            anchored[named.Anchor] = node;
        }

        return node;
    }

    private List<YamlNode> Items(int depth)
    {
        List<YamlNode> items = [];
        while (!parser.TryConsume<SequenceEnd>(out _))
        {
            items.Add(Node(depth));
        }

        return items;
    }

    private List<YamlEntry> Entries(int depth)
    {
        OrderedDictionary<string, YamlEntry> entries = [];
        List<YamlEntry> merged = [];
        while (!parser.TryConsume<MappingEnd>(out _))
        {
            YamlNode key = Node(depth), value = Node(depth);
            if (key.Text is null)
            {
                faults.Add(key.Line, "a key must be a plain name");
            }
            else if (key.Text == "<<" && value.Entries is not null)
            {
                merged.AddRange(value.Entries);
            }
            else if (!entries.TryAdd(key.Text, new YamlEntry(key.Line, key.Text, value)))
            {
                faults.Add(key.Line, $"duplicate key {Wording.Quote(key.Text)}, first given on line {entries[key.Text].Line}");
            }
        }

        return [.. entries.Values.Concat(merged).DistinctBy(entry => entry.Key)];
    }
}
