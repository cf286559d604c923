namespace HumpControl.Descriptions.Yards;

/// <summary>Checks that a section's profile, curves and devices lie within it and clear of each other.</summary>
internal sealed class SectionGeometry(SectionDraft draft, Section section, FaultList faults)
{
    /// <summary>A start plus a length may miss the next start by a rounding error.</summary>
    private const double RoundingM = 1e-6;

    public void Check()
    {
        if (section.Profile[0].ToM <= section.FromM)
        {
            faults.Add(
                draft.Lines[section.Profile[0]],
                $"the profile is out of order: to_m {section.Profile[0].ToM} is not past the start of "
                + $"{draft.Name} at {section.FromM} m");
            return;
        }

        CheckStart();
        Part[] curves = [.. section.Curves.Select(curve => new Part("a curve", draft.Lines[curve], curve.FromM, curve.ToM))];
        Part[] retarders = [.. section.Retarders.Select(retarder => PartOf("retarder", retarder, retarder.FromM, retarder.ToM))];
        Part[] radars = [.. section.Radars.Select(radar => PartOf("radar", radar, radar.FromM, radar.ToM))];
        Part[] counters = [.. section.Counters.Select(counter => PartOf("counter", counter, counter.AtM, counter.AtM))];
        Part[] scales = section.Scale is { } scale ? [PartOf("scale", scale, scale.AtM, scale.AtM)] : [];
        foreach (Part part in (Part[])[.. curves, .. retarders, .. radars, .. counters, .. scales])
        {
            if (part.FromM < section.FromM || part.ToM > section.ToM + RoundingM)
            {
                faults.Add(part.Line, $"{part} is outside {draft.Name}, which runs from {section.FromM} to {section.ToM} m");
            }
        }

        CheckApart(curves);
        CheckApart(retarders);
        CheckApart(counters);
        CheckLockedZone();
        CheckFarEnd();
    }

    private Part PartOf(string kind, Device device, double fromM, double toM) =>
        new($"{kind} {Wording.Quote(device.Id)}", draft.Lines[device], fromM, toM);

    private void CheckStart()
    {
        if (section.After is not { } after)
        {
            if (section.FromM >= 0 || section.ToM <= 0)
            {
                faults.Add(
                    draft.LineOf("from_m"),
                    $"{draft.Name} must start before the crest at 0 m and end past it, "
                    + $"but runs from {section.FromM} to {section.ToM} m");
            }
        }
        else if (draft.FromM is { } givenM && givenM != after.ToM)
        {
            faults.Add(
                draft.LineOf("from_m"), $"from_m is {givenM}, but section {Wording.Quote(after.Id)} ends at {after.ToM} m");
        }
        else if (after.Switch is { } points && points.LockedToM > section.ToM)
        {
            faults.Add(
                draft.Lines[section.Profile[^1]],
                $"{draft.Name} ends at {section.ToM} m, inside the zone of switch {Wording.Quote(points.Id)}, "
                + $"locked to {points.LockedToM} m");
        }
    }

    private void CheckApart(Part[] parts)
    {
        Part[] downhill = [.. parts.OrderBy(part => part.FromM)];
        foreach ((Part upper, Part lower) in downhill.Zip(downhill.Skip(1)))
        {
            if (lower.FromM < upper.ToM - RoundingM || lower.FromM == upper.FromM)
            {
                faults.Add(lower.Line, $"{lower} overlaps {upper}");
            }
        }
    }

    private void CheckFarEnd()
    {
        if (section is { FarEnd: not null, Track: null })
        {
            faults.Add(draft.LineOf("far_end"), $"{draft.Name} has a far_end, but is no track");
        }
        else if (section is { FarEnd: FarEnd.CounterSlope, Profile: [.., { FallPermille: >= 0 }] })
        {
            faults.Add(draft.LineOf("far_end"), $"{draft.Name} ends in a counter-slope, but its last grade does not rise");
        }
    }

    private void CheckLockedZone()
    {
        if (section.Switch is not { } points)
        {
            return;
        }

        Part zone = PartOf("the locked zone of switch", points, points.LockedFromM, points.LockedToM);
        if (zone.FromM > section.ToM || zone.ToM < section.ToM)
        {
            faults.Add(zone.Line, $"{zone} must straddle the points, where {draft.Name} ends at {section.ToM} m");
        }
        else if (zone.FromM < Math.Max(section.FromM, 0))
        {
            faults.Add(
                zone.Line,
                $"{zone} starts before {(section.After is null ? "the crest" : $"{draft.Name}, at {section.FromM} m")}");
        }
    }

    private sealed record Part(string Name, int Line, double FromM, double ToM)
    {
        public override string ToString() => FromM == ToM ? $"{Name} at {FromM} m" : $"{Name} from {FromM} to {ToM:G9} m";
    }
}
