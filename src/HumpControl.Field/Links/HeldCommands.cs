using HumpControl.Field.Registers;

namespace HumpControl.Field.Links;

/// <summary>What the PLC was last told by whoever ran before. The PLC's link reads it once, before it writes anything.</summary>
public sealed class HeldCommands(RegisterMap map, Yard yard)
{
    /// <summary>A PLC that answers its polls and refuses this read so often will always refuse it.</summary>
    private const int MostTries = 3;

    private readonly RegisterImage image = new(map);
    private volatile bool isSettled;
    private int tries;

    /// <summary>They have been read, or never will be. Until then the other members mean nothing.</summary>
    public bool IsSettled => isSettled;

    /// <summary>Null if the PLC does not let them be read.</summary>
    public PlcCommands? Found { get; private set; }

    /// <summary>Nobody has commanded this PLC since it started.</summary>
    public bool AreBlank { get; private set; }

    /// <summary>For the link's thread, once a poll has been answered. Returns <see cref="IsSettled"/>.</summary>
    internal bool TryRead(Link plc)
    {
        if (isSettled)
        {
            return true;
        }

        if (image.Layout.Outputs.All(block => plc.TryPoll([block], image)))
        {
            Found = new PlcCommands(yard);
            new PlcSide(map).Read(image, Found);
            AreBlank = image.Layout.Outputs.All(block => !image[block].ContainsAnyExcept((ushort)0));
        }

        return isSettled = Found is not null || ++tries == MostTries;
    }
}
