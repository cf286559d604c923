namespace HumpControl.Descriptions.Yards;

/// <summary>Every track gets a survey of its own route, so the work on a yard is bounded by these two limits together.</summary>
internal static class YardSize
{
    /// <summary>The largest bowls have about a hundred.</summary>
    public const int MaxTracks = 256;

    /// <summary>Grades, curves and devices from the first section to one track's end.</summary>
    public const int MaxRouteEntries = 5000;

    public static void Check(IReadOnlyDictionary<Section, SectionDraft> drafts, FaultList faults)
    {
        Section[] tracks = [.. drafts.Keys.Where(section => section.Track is not null)];
        if (tracks.Length > MaxTracks)
        {
            throw faults.Fatal(drafts[tracks[MaxTracks]].LineOf("track"), $"the yard has more than {MaxTracks} tracks");
        }

        foreach (Section track in tracks)
        {
            int entries = 0;
            for (Section? section = track; section is not null; section = section.After)
            {
                entries += drafts[section].Lines.Count;
            }

            if (entries > MaxRouteEntries)
            {
                throw faults.Fatal(
                    drafts[track].LineOf("track"),
                    $"the route to track {track.Track} has more than {MaxRouteEntries} grades, curves and devices");
            }
        }
    }
}
