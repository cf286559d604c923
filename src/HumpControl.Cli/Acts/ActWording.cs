using HumpControl.Securing.Norms;
using HumpControl.Securing.Profiles;

namespace HumpControl.Cli.Acts;

/// <summary>The words of the station act's table in one language, and how its spreadsheets write numbers.</summary>
/// <param name="Headings">In the order of <see cref="Act.Rows"/>.</param>
/// <param name="Keeps">The note on a row that keeps the shoes on this other side.</param>
internal sealed record ActWording(
    string Title, string[] Headings, string ConditionsHeading, Func<TrackEnd, string> End, Func<string, string> Keeps,
    Func<NormTable, string> Conditions, string[] Notes, char Separator, char DecimalMark)
{
    public static ActWording English { get; } = new(
        "Securing norms",
        [
            "Track", "Wagons from", "Shoes' side", "Shoes",
            "Optimal: most axles", "Optimal: grade, ‰", "Optimal: uphill shoes",
            "Extreme: most axles", "Extreme: grade, ‰", "Extreme: uphill shoes", "Note",
        ],
        "Conditions",
        end => $"{end}",
        side => $"the shoes on side {side} stay",
        table => $"{table.CapacityAxles} axles on {table.Profile.LengthM:0.##} m; locomotive {table.LocoLengthM} m; "
            + $"wagons of {table.WagonLengthM} m; " + table.Wind switch
            {
                WindForce.Storm => "storm",
                WindForce.Strong => $"wind above {NormRule.StrongAboveMps} m/s",
                _ => $"wind up to {NormRule.StrongAboveMps} m/s",
            },
        [
            "The wagons must be coupled, and stand from the end named.",
            "Optimal: for like wagons, or shoes under the heaviest, or under 15 t an axle or more.",
            "Extreme: for shoes under empty wagons, or wagons of unknown mass.",
            "Uphill shoes go on the other side, as well.",
        ],
        Separator: ',',
        DecimalMark: '.');

    public static ActWording Russian { get; } = new(
        "Нормы закрепления",
        [
            "Путь", "Вагоны от конца", "Сторона укладки", "Количество башмаков",
            "Оптимальная норма: осей, не более", "Оптимальная норма: уклон, ‰", "Оптимальная норма: башмаков с другой стороны",
            "Экстремальная норма: осей, не более", "Экстремальная норма: уклон, ‰",
            "Экстремальная норма: башмаков с другой стороны",
            "Примечание",
        ],
        "Условия",
        end => end == TrackEnd.A ? "А" : "Б",
        side => $"башмаки со стороны {side} остаются",
        table => ($"вместимость в осях {table.CapacityAxles}; длина пути {table.Profile.LengthM:0.##} м; "
            + $"локомотив {table.LocoLengthM} м; вагон {table.WagonLengthM} м; ").Replace('.', ',') + table.Wind switch
            {
                WindForce.Storm => "штормовой ветер",
                WindForce.Strong => $"ветер более {NormRule.StrongAboveMps} м/с",
                _ => $"ветер до {NormRule.StrongAboveMps} м/с",
            },
        [
            "Вагоны должны быть сцеплены и стоять от указанного конца пути.",
            "Оптимальная норма: однородная группа либо башмаки под самыми тяжёлыми вагонами или под осями от 15 т.",
            "Экстремальная норма: башмаки под порожними вагонами или вагонами неизвестного веса.",
            "Башмаки с другой стороны укладываются дополнительно, со стороны, противоположной спуску.",
        ],
        Separator: ';',
        DecimalMark: ',');

    public static Dictionary<string, ActWording> ByLanguage { get; } =
        new(StringComparer.OrdinalIgnoreCase) { ["en"] = English, ["ru"] = Russian };
}
