using HumpControl.Physics.Layout;
using HumpControl.Securing.Profiles;

namespace HumpControl.Securing.Norms;

/// <summary>The brake shoes that the norm asks for under one coupled group, on the grades where it stands.</summary>
/// <param name="Axles">As given, or those of conventional wagons that fill the stretch.</param>
/// <param name="Shoes">On <paramref name="Side"/>.</param>
/// <param name="Side">The side that needs more shoes, or else the lower one. In the bowl, A faces the hump.</param>
/// <param name="UphillShoes">On the other side: one on a slight grade, and its own slope's on a hill or in a pit.</param>
public readonly record struct StandingShoes(int Axles, int Shoes, TrackEnd Side, int UphillShoes)
{
    private const double ShortestStretchM = 0.01;

    /// <summary>For an empty track.</summary>
    public static StandingShoes None => new(0, 0, TrackEnd.B, 0);

    public int Total => Shoes + UphillShoes;

    public int On(TrackEnd side) => side == Side ? Shoes : UphillShoes;

    /// <summary>For wagons in a bowl track. It allocates, so it is not for the tick.</summary>
    /// <param name="fromM">The group's end nearer the hump, along the route. What lies off the route is left out.</param>
    /// <param name="axles">Null if they are not known.</param>
    /// <param name="storm">A storm has been declared.</param>
    public static StandingShoes For(
        Route route, double fromM, double toM, int? axles, Norm norm, double windMps, bool storm = false)
    {
        if (double.IsNaN(fromM) || double.IsNaN(toM))
        {
            throw new ArgumentException("An unknown place is not an empty track.");
        }

        double originM = route.Sections[0].FromM;
        (fromM, toM) = (Math.Max(fromM, originM), Math.Min(toM, route.EndM));
        var rule = new NormRule(norm, NormRule.WindOf(windMps, storm));
        return toM - fromM < ShortestStretchM
            ? None
            : For(TrackProfile.Along(route).Between(fromM - originM, toM - originM), axles, rule);
    }

    /// <summary>For a group that covers the whole of <paramref name="stretch"/>.</summary>
    public static StandingShoes For(TrackProfile stretch, int? axles, NormRule rule)
    {
        if (axles <= 0)
        {
            return None;
        }

        // Nobody knows from which end the group was built up, so each side takes the greater of the act's two answers.
        double count = axles ?? Math.Max(NormRule.WagonAxles, stretch.LengthM * NormRule.WagonAxles / NormRule.WagonLengthM);
        NormColumn From(TrackEnd start) => new(stretch, start, rule, count / stretch.LengthM, stretch.LengthM);
        NormColumn[] columns = [From(TrackEnd.A), From(TrackEnd.B)];
        int ShoesOn(TrackEnd side) => columns.Max(column => column.ShoesWhenFull(side));

        TrackEnd lower = stretch.MeanPermille > 0 ? TrackEnd.A : TrackEnd.B;
        TrackEnd main = ShoesOn(lower.Opposite()) > ShoesOn(lower) ? lower.Opposite() : lower;
        return new StandingShoes(axles ?? NormRule.WholeAxles(count), ShoesOn(main), main, ShoesOn(main.Opposite()));
    }
}
