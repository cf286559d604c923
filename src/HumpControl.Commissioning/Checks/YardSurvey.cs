namespace HumpControl.Commissioning.Checks;

/// <summary>Where a place on the line lies, from the crest: ahead and to the left as a cut rolls over it, and above it.</summary>
internal readonly record struct Spot(double PlaceM, double AheadM, double LeftM, double HeightM);

/// <summary>Lays a yard's sections out in space, from their curves and grades.</summary>
internal sealed class YardSurvey
{
    private const double CurveStepM = 5;

    private readonly Dictionary<Section, Spot[]> spots = [];

    public YardSurvey(Yard yard)
    {
        foreach (Route route in yard.Routes)
        {
            foreach (Section section in route.Sections.Where(section => !spots.ContainsKey(section)))
            {
                Spot start = section.After is { } after ? spots[after][^1] : new Spot(section.FromM, 0, 0, 0);
                spots[section] = [.. Walk(section, route.Alignment, start)];
                if (section.After is null)
                {
                    Spot crest = At(section, 0);
                    spots[section] = Array.ConvertAll(spots[section], spot =>
                        new Spot(
                            spot.PlaceM, spot.AheadM - crest.AheadM, spot.LeftM - crest.LeftM, spot.HeightM - crest.HeightM));
                }
            }
        }
    }

    /// <summary>From its start to its end, with straight lines between them.</summary>
    public IReadOnlyList<Spot> Of(Section section) => spots[section];

    public Spot At(Section section, double placeM)
    {
        Spot[] line = spots[section];
        int found = Array.BinarySearch(
            line, new Spot(placeM, 0, 0, 0), Comparer<Spot>.Create((one, other) => one.PlaceM.CompareTo(other.PlaceM)));
        int next = Math.Clamp(found < 0 ? ~found : found, 1, line.Length - 1);
        (Spot from, Spot to) = (line[next - 1], line[next]);
        double share = (placeM - from.PlaceM) / (to.PlaceM - from.PlaceM);
        return new Spot(
            placeM, double.Lerp(from.AheadM, to.AheadM, share), double.Lerp(from.LeftM, to.LeftM, share),
            double.Lerp(from.HeightM, to.HeightM, share));
    }

    private static IEnumerable<Spot> Walk(Section section, Alignment alignment, Spot spot)
    {
        IEnumerable<double> placesM = section.Curves
            .SelectMany(curve => Enumerable.Range(0, (int)(curve.LengthM / CurveStepM) + 1)
                .Select(step => curve.FromM + step * CurveStepM).Append(curve.ToM))
            .Concat(section.Profile.Select(grade => grade.ToM))
            .Where(placeM => placeM > section.FromM && placeM <= section.ToM);
        yield return spot;
        foreach (double placeM in placesM.Distinct().Order())
        {
            (double runM, double middleM) = (placeM - spot.PlaceM, (placeM + spot.PlaceM) / 2);
            (double right, double ahead) = Math.SinCos(alignment.HeadingRad(middleM) - alignment.HeadingRad(0));
            double fallM = runM * alignment.At(middleM).FallPermille / 1000;
            yield return spot = new Spot(placeM, spot.AheadM + runM * ahead, spot.LeftM - runM * right, spot.HeightM - fallM);
        }
    }
}
