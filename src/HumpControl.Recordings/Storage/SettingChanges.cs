using HumpControl.Descriptions.Sites;
using HumpControl.Descriptions.Yaml;
using HumpControl.Descriptions.Yards;

namespace HumpControl.Recordings.Storage;

/// <summary>
/// Changes such as <c>limits.wheel_on_shoe=2.5</c>. They are made in the YAML tree, so the yard's and the site's own
/// readers judge them. An entry of a list is named by its id, or by its place from 1.
/// </summary>
internal static class SettingChanges
{
    private const string Source = "--set";
    private const string ControlKey = "control";

    /// <exception cref="InputException">A key is unknown, or a value is one that its file could not hold.</exception>
    public static (Yard Yard, ControlSettings Control) Apply(IReadOnlyList<string> changes, Yard yard, ControlSettings control)
    {
        if (changes.Count == 0)
        {
            return (yard, control);
        }

        try
        {
            FaultList faults = new(Source);
            (YamlNode yardFile, YamlNode siteFile) = (YamlTree.Root(yard.FileText, faults), new YamlNode(0, Entries: []));
            foreach ((string[] path, YamlNode value) in changes.Select(Parse))
            {
                (yardFile, siteFile) =
                    path[0] == ControlKey ? (yardFile, With(siteFile, path, value)) : (With(yardFile, path, value), siteFile);
            }

            ControlSettings settings =
                SiteFile.ReadControl(new YamlValue(siteFile, "the site", faults).Peek(ControlKey), control);
            Yard changed = YardFile.Read(new YamlValue(yardFile, "the yard", faults), "", faults);
            return Channel.HaveSameDevices(changed, yard)
                ? (changed, settings)
                : throw Refused("the yard must keep the devices and tracks that were recorded");
        }
        catch (InputException refused)
        {
            // The lines are those of a file that the user does not have at hand.
            throw new InputException([.. refused.Faults.Select(fault => fault with { Line = 0 })]);
        }
    }

    private static (string[] Path, YamlNode Value) Parse(string change)
    {
        if (change.Split('=', 2, StringSplitOptions.TrimEntries) is not [{ Length: > 0 } key, { Length: > 0 } value])
        {
            throw Refused($"expected KEY=VALUE, as in limits.wheel_on_shoe=2.5, not {Wording.Quote(change)}");
        }

        string[] path = key.Split('.');
        if (path[0] != ControlKey && !YardFile.Keys.Contains(path[0]))
        {
            IEnumerable<string> nested = SiteFile.ControlKeys.Select(each => $"{ControlKey}.{each}")
                .Concat(YardFile.LimitKeys.Select(each => $"limits.{each}"));
            throw Refused(
                nested.FirstOrDefault(each => each.EndsWith($".{path[^1]}", StringComparison.Ordinal)) is { } meant
                    ? $"unknown key {Wording.Quote(key)}; did you mean '{meant}'?"
                    : Wording.Unknown("key", path[0], [.. YardFile.Keys, ControlKey])
                        + " (of a site's keys, only control bears on a replay)");
        }

        return (path, YamlTree.Root(value, new FaultList(Source)));
    }

    /// <summary>A changed copy, since an alias may share the original with another part of the file.</summary>
    private static YamlNode With(YamlNode node, ReadOnlySpan<string> path, YamlNode value)
    {
        if (path is not [string key, .. var rest])
        {
            return value;
        }

        if (node.Items is { } items)
        {
            List<string> names =
                [.. items.Select((item, index) => item.Entries?.Find(entry => entry.Key == "id")?.Value.Text ?? $"{index + 1}")];
            int place = names.Contains(key) ? names.IndexOf(key)
                : int.TryParse(key, out int number) && number >= 1 && number <= items.Count ? number - 1
                : throw Refused(Wording.Unknown("entry", key, names));
            return node with { Items = [.. items[..place], With(items[place], rest, value), .. items[(place + 1)..]] };
        }

        List<YamlEntry> entries =
            node.Text is null ? [.. node.Entries ?? []] : throw Refused($"{Wording.Quote(key)} follows a key that has no parts");
        int index = entries.FindIndex(entry => entry.Key == key);
        if (index < 0 && !rest.IsEmpty
            && Wording.Nearest(key, entries.Select(entry => entry.Key)) is not null && !YardFile.Keys.Contains(key))
        {
            throw Refused(Wording.Unknown("key", key, entries.Select(entry => entry.Key)));
        }

        YamlEntry changed = new(0, key, With(index < 0 ? new YamlNode(0) : entries[index].Value, rest, value));
        entries = index < 0 ? [.. entries, changed] : [.. entries[..index], changed, .. entries[(index + 1)..]];
        return node with { Entries = entries };
    }

    private static InputException Refused(string cause) => new(Source, 0, cause);
}
