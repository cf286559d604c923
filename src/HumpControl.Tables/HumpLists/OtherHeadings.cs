using System.Text.RegularExpressions;

namespace HumpControl.Tables.HumpLists;

internal enum HeadingKind
{
    Unknown,

    /// <summary>Such as the cargo or the station, which have no say in the humping.</summary>
    Plain,

    /// <summary>Notes, restrictions or special marks.</summary>
    Notes,

    /// <summary>The heading is itself a mark, as <c>no_hump</c> is, and its cells say yes or no.</summary>
    Mark,

    /// <summary>It speaks of the hump, but leaves open whether "no" forbids humping or denies a restriction.</summary>
    Humping,

    /// <summary>How many wagons the row, or its cut, has.</summary>
    WagonCount,

    /// <summary>It may have been any of these, before it went through a wrong encoding.</summary>
    Garbled,
}

/// <summary>Tells by its words what a heading is about, when it names none of <see cref="HumpListColumns"/>.</summary>
internal static class OtherHeadings
{
    private const string Ending = "[^ ]*";

    private static readonly Regex Notes = Marks.Phrases(
        "notes?|remarks?|marks?|markings?|flags?|memo|info|information|other|misc|dg|rid|un|прим|доп|оон|ог|инфо|прочее",
        $"(comment|special|danger|hazard|hazmat|restrict|instruction|warning|attention|oversize|placard){Ending}",
        $"(примеч|(от|по)мет[ко]|особ|спецотмет|коммент|замеч|заметк|опасн|прикрыт|огранич|указани|негабарит|признак){Ending}",
        $"(дополнит|информац|сведени|предупрежд|внимани|аварийн|трафарет|услови|запрет|запрещ){Ending}");

    private static readonly Regex Humping = Marks.Phrases($"(hump|handling|shunt|горк|горочн|спуск|роспуск|распуск){Ending}");

    private static readonly Regex WagonCount = Marks.Phrases(
        "(?<=^ )(кол (, )?во|кол|количество|число|qty|quantity|count)( , (шт|pcs))?(?=( ,)? +$)",
        "(кол (, )?во|кол|к во|количество|число)( ,)? ваг(онов)?", "(?<=^ )вагонов", "ваг(онов|оны)?( ,)? (шт|в отцепе)",
        "(number of|no( ,)? of|num|n|qty) (wagons|cars)", "(?<=^ )(wagons|cars)", "(wagon|car) (count|qty)", "cut size");

    private static readonly Regex WholeTrain = Marks.Phrases("составе|поезде|train");

    private static readonly Regex Plain = Marks.Phrases(
        "cargo|commodity|goods|contents|station|destination|origin|owner|operator|consignee|consignor|shipper|train|date",
        "time|seals?|waybill|railway|containers?|груза?|етснг|гнг|ст|еср|дата|время|поезда?|индекс|дорога|зпу",
        $"(станци|назначени|отправлени|собственн|владел|оператор|арендатор|(грузо)?(получател|отправител)){Ending}",
        $"(пломб|накладн|администрац|контейнер){Ending}");

    /// <summary>A figure in a unit that is not known must not be left out without a word.</summary>
    private static readonly Regex Measure = Marks.Phrases("mass|weight|length|tare|track|масса|вес|длина|тара|путь|t|kg|кг");

    public static HeadingKind KindOf(string heading) => Marks.Words(heading) switch
    {
        _ when Marks.In(heading) is not null => HeadingKind.Mark,
        var words when Notes.IsMatch(words) => HeadingKind.Notes,
        var words when Humping.IsMatch(words) && !Plain.IsMatch(words) => HeadingKind.Humping,
        var words when WagonCount.IsMatch(words) => WholeTrain.IsMatch(words) ? HeadingKind.Plain : HeadingKind.WagonCount,
        var words when Plain.IsMatch(words) && !Measure.IsMatch(words) => HeadingKind.Plain,
        _ => HeadingKind.Unknown,
    };
}
