namespace HumpControl.Descriptions.Yards;

/// <summary>Joins sections, given in any order, into one tree that starts at the crest and ends in tracks.</summary>
internal static class SectionTree
{
    /// <summary>The sections in the order of their drafts.</summary>
    public static ImmutableArray<Section> Join(List<SectionDraft> drafts, FaultList faults)
    {
        Dictionary<string, SectionDraft> byId = drafts.ToDictionary(draft => draft.Contents.Id);
        ILookup<string?, SectionDraft> following = drafts.ToLookup(draft => draft.After);
        CheckLinks(drafts, byId, faults);
        faults.ThrowIfAny();

        Dictionary<string, Section> joined = [];
        for (var waiting = new Queue<SectionDraft>(following[null]); waiting.TryDequeue(out SectionDraft? draft);)
        {
            joined[draft.Contents.Id] = Joined(draft, draft.After is null ? null : joined[draft.After]);
            following[draft.Contents.Id].ToList().ForEach(waiting.Enqueue);
        }

        if (drafts.Find(draft => !joined.ContainsKey(draft.Contents.Id)) is { } stranded)
        {
            throw Cycle(stranded, byId, faults);
        }

        drafts.ForEach(draft => CheckEnd(draft, [.. following[draft.Contents.Id]], faults));
        faults.ThrowIfAny();
        return [.. drafts.Select(draft => joined[draft.Contents.Id])];
    }

    private static void CheckLinks(List<SectionDraft> drafts, Dictionary<string, SectionDraft> byId, FaultList faults)
    {
        SectionDraft? root = drafts.Where(draft => draft.After is null).OrderBy(draft => draft.FromM is null).FirstOrDefault();
        foreach (SectionDraft draft in drafts)
        {
            if (draft.After is not null && !byId.ContainsKey(draft.After))
            {
                faults.Add(
                    draft.LineOf("after"), $"{draft.Name} comes after an {Wording.Unknown("section", draft.After, byId.Keys)}");
            }
            else if (draft.After is null && draft != root)
            {
                faults.Add(
                    draft.Keys.Line,
                    $"{draft.Name} has no 'after', and neither has {root?.Name}; only the crest's may go without");
            }
        }

        if (root is { FromM: null })
        {
            faults.Add(root.Keys.Line, $"missing key 'from_m' in {root.Name}, which comes after no other");
        }

        if (root is { Contents.Branch: not null })
        {
            faults.Add(root.LineOf("branch"), $"{root.Name} has a 'branch' but comes after no other");
        }
    }

    /// <summary>Following <c>after</c> from a section that the crest does not lead to must go round in a circle.</summary>
    private static InputException Cycle(SectionDraft stranded, Dictionary<string, SectionDraft> byId, FaultList faults)
    {
        List<string> passed = [];
        HashSet<string> seen = [];
        SectionDraft draft = stranded;
        for (; seen.Add(draft.Contents.Id); draft = byId[draft.After!])
        {
            passed.Add(draft.Contents.Id);
        }

        List<string> circle = [.. passed.Skip(passed.IndexOf(draft.Contents.Id)), draft.Contents.Id];
        circle = circle.Count > 20 ? [.. circle[..10], "...", .. circle[^2..]] : circle;
        return faults.Fatal(
            draft.LineOf("after"), $"the sections form a cycle: {string.Join(" after ", circle.Select(Wording.Quote))}");
    }

    private static void CheckEnd(SectionDraft draft, SectionDraft[] next, FaultList faults)
    {
        if (draft.Contents is { Track: not null, Switch: not null })
        {
            faults.Add(draft.LineOf("track"), $"{draft.Name} has both a track and a switch");
        }
        else if (draft.Contents.Switch is { } points)
        {
            CheckBranches(draft, points, next, faults);
        }
        else if (draft.Contents.Track is { } track && next.Length > 0)
        {
            faults.Add(
                next[0].LineOf("after"), $"{next[0].Name} comes after {draft.Name}, which is track {track} and ends the line");
        }
        else if (draft.Contents.Track is null && next.Length == 0)
        {
            faults.Add(draft.Keys.Line, $"{draft.Name} is a dead end: it has no 'track', and no section comes after it");
        }
        else if (next.Length > 1)
        {
            faults.Add(
                next[1].LineOf("after"), $"{next[0].Name} and {next[1].Name} both come after {draft.Name}, which has no switch");
        }
        else if (next is [{ Contents.Branch: not null } only])
        {
            faults.Add(only.LineOf("branch"), $"{only.Name} has a 'branch', but {draft.Name} has no switch");
        }
    }

    private static void CheckBranches(SectionDraft draft, RailSwitch points, SectionDraft[] next, FaultList faults)
    {
        string name = $"switch {Wording.Quote(points.Id)}";
        foreach (SectionDraft unsided in next.Where(branch => branch.Contents.Branch is null))
        {
            faults.Add(unsided.Keys.Line, $"missing key 'branch' in {unsided.Name}, which comes after {name}");
        }

        foreach (Side side in Enum.GetValues<Side>())
        {
            string sideName = side.ToString().ToLowerInvariant();
            SectionDraft[] branches = Array.FindAll(next, branch => branch.Contents.Branch == side);
            if (branches.Length > 1)
            {
                faults.Add(branches[1].LineOf("branch"), $"{name} already has a {sideName} branch, {branches[0].Name}");
            }
            else if (branches.Length == 0 && next.All(branch => branch.Contents.Branch is not null))
            {
                faults.Add(draft.LineOf("switch"), $"{name} has no {sideName} branch");
            }
        }
    }

    private static Section Joined(SectionDraft draft, Section? after) => new()
    {
        Id = draft.Contents.Id,
        After = after,
        FromM = after?.ToM ?? draft.FromM!.Value,
        Branch = draft.Contents.Branch,
        Track = draft.Contents.Track,
        FarEnd = draft.Contents.FarEnd,
        Profile = draft.Contents.Profile,
        Curves = draft.Contents.Curves,
        Retarders = draft.Contents.Retarders,
        Radars = draft.Contents.Radars,
        Counters = draft.Contents.Counters,
        Scale = draft.Contents.Scale,
        Switch = draft.Contents.Switch,
    };
}
