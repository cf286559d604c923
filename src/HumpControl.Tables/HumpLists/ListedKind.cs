using HumpControl.Tables.Reading;

namespace HumpControl.Tables.HumpLists;

/// <summary>A wagon's type from a row: as it is named, or else as the wagon's number tells.</summary>
internal sealed class ListedKind(Yard yard)
{
    private readonly Dictionary<string, WagonType> types = HumpListWords.TypesOf(yard);

    /// <summary>Null if the name is unknown, which has been noted.</summary>
    public WagonType? TypeOf(TableRow row, string number)
    {
        (string name, string? told) = (row.Text(HumpListColumns.Type), WagonNumber.KindOf(number));
        if (!types.TryGetValue(Spelling.Key(name), out WagonType? type))
        {
            if (HumpListWords.NamesNoType(name))
            {
                return types[Spelling.Key(told ?? WagonType.Unknown.Name)];
            }

            row.Refuse(Wording.NoSuch(Message.Of("list.wagon_type"), name, yard.WagonTypes.Select(known => known.Name)));
        }
        else if (told is not null && NumberedAs(type) is { } kind && kind != told)
        {
            row.Warn(Message.Of(
                "list.kind_against_number", number, Message.Named("type", type.Name), Message.Named("type", told)));
        }

        return type;
    }

    /// <summary>Null for a yard's own type, which may have any number.</summary>
    private static string? NumberedAs(WagonType type) => type.Name switch
    {
        "long-flat" => "flat",
        "articulated" => "gondola",
        "gondola" or "covered" or "flat" or "tank" or "hopper" or "refrigerator" => type.Name,
        _ => null,
    };
}
