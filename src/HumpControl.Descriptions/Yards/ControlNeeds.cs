namespace HumpControl.Descriptions.Yards;

/// <summary>Checks that a sound tree of sections has, along every route, what the controller cannot work without.</summary>
internal sealed class ControlNeeds(IReadOnlyDictionary<Section, SectionDraft> drafts, FaultList faults)
{
    /// <summary>Room for the longest standard wagon.</summary>
    private const double ShortestBowlM = 30;

    public void Check()
    {
        Section[] tracks = [.. drafts.Keys.Where(section => section.Track is not null)];
        Array.ForEach(tracks, CheckRoute);

        List<Section> path = PathTo(tracks[0]);
        List<Section> common = path[..(path.FindIndex(section => section.Switch is not null || section.Track is not null) + 1)];
        double firstRetarderM =
            drafts.Keys.SelectMany(section => section.Retarders).Min(retarder => (double?)retarder.FromM) ?? double.MaxValue;
        double limitM = Math.Min(firstRetarderM, common[^1].ToM);
        if (limitM > 0 && !common.SelectMany(section => section.Counters).Any(counter => counter.AtM > 0 && counter.AtM < limitM))
        {
            faults.Add(
                drafts[common[0]].LineOf("counters"),
                $"an axle counter is needed between the crest and the first retarder or points, at {limitM} m");
        }

        CheckScales(common, firstRetarderM);
    }

    private static List<Section> PathTo(Section end)
    {
        List<Section> path = [];
        for (Section? section = end; section is not null; section = section.After)
        {
            path.Add(section);
        }

        path.Reverse();
        return path;
    }

    private void CheckRoute(Section track)
    {
        (Retarder Retarder, int Line)[] downhill =
        [
            .. PathTo(track).SelectMany(section =>
                section.Retarders.OrderBy(retarder => retarder.FromM)
                    .Select(retarder => (retarder, drafts[section].Lines[retarder]))),
        ];
        if (downhill.Length == 0)
        {
            faults.Add(drafts[track].LineOf("track"), $"the route to track {track.Track} has no retarder");
            return;
        }

        if (downhill[0].Retarder.FromM <= 0)
        {
            faults.Add(downhill[0].Line, $"retarder {Wording.Quote(downhill[0].Retarder.Id)} must be past the crest");
        }

        foreach (((Retarder upper, _), (Retarder lower, int line)) in downhill.Zip(downhill.Skip(1)))
        {
            if (lower.Position < upper.Position)
            {
                faults.Add(
                    line,
                    $"positions are out of order: retarder {Wording.Quote(lower.Id)} of position {lower.Position} "
                    + $"comes after {Wording.Quote(upper.Id)} of position {upper.Position}");
            }
        }

        if (track.ToM - Math.Max(track.FromM, downhill[^1].Retarder.ToM) < ShortestBowlM)
        {
            faults.Add(
                drafts[track].LineOf("track"),
                $"track {track.Track} has less than {ShortestBowlM} m for wagons past its last retarder");
        }
    }

    private void CheckScales(List<Section> common, double firstRetarderM)
    {
        foreach ((int index, Section section) in drafts.Keys.Where(section => section.Scale is not null)
            .OrderBy(each => each.FromM).Index())
        {
            string name = $"scale {Wording.Quote(section.Scale!.Id)}";
            if (index > 0)
            {
                faults.Add(drafts[section].LineOf("scale"), $"{name} is a second scale; a yard has at most one");
            }
            else if (!common.Contains(section) || section.Scale.AtM >= firstRetarderM)
            {
                faults.Add(
                    drafts[section].LineOf("scale"), $"{name} must be on the line that all cuts take, before the first retarder");
            }
        }
    }
}
