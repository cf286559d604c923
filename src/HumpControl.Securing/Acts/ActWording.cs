using HumpControl.Securing.Norms;
using HumpControl.Securing.Profiles;

namespace HumpControl.Securing.Acts;

/// <summary>The words of the station act's table in one language, and how its spreadsheets write numbers.</summary>
/// <param name="Headings">In the order of <see cref="Act.Rows"/>.</param>
/// <param name="Conditions">With the wind that the forces were worked out for.</param>
/// <param name="Keeps">The note on a row that keeps the shoes on this other side.</param>
public sealed record ActWording(
    string Title, string[] Headings, string ConditionsHeading, Func<TrackEnd, string> End, Func<string, string> Keeps,
    Func<NormTable, double, string> Conditions, string NotHeld, string[] Notes, char Separator, char DecimalMark)
{
    public static ActWording English { get; } = new(
        "Securing norms",
        [
            "Track", "Wagons from", "Shoes' side", "Shoes by the norm",
            "Optimal: most axles", "Optimal: grade, ‰", "Optimal: uphill shoes",
            "Extreme: most axles", "Extreme: grade, ‰", "Extreme: uphill shoes", "Note",
            "Optimal: shoes to lay", "Optimal: to lay on the other side",
            "Extreme: shoes to lay", "Extreme: to lay on the other side",
        ],
        "Conditions",
        end => $"{end}",
        side => $"the shoes on side {side} stay",
        (table, windMps) => $"{table.CapacityAxles} axles on {table.Profile.LengthM:0.##} m; locomotive {table.LocoLengthM} m; "
            + $"wagons of {table.WagonLengthM} m; " + table.Wind switch
            {
                WindForce.Storm => $"storm, up to {windMps} m/s",
                WindForce.Strong => $"wind above {NormRule.StrongAboveMps} m/s, up to {windMps} m/s",
                _ => $"wind up to {windMps} m/s",
            },
        "not held",
        [
            "Go by the shoes to lay: the norm's, or more where the forces on the worst group of like wagons ask for more.",
            "In a mixed group, lay them under the heaviest wagons.",
            "The wagons must be coupled, and stand from the end named.",
            "Optimal: for like wagons, or shoes under the heaviest, or under 15 t an axle or more.",
            "Extreme: for shoes under empty wagons, or wagons of unknown mass.",
            "The norm's uphill shoes go on the other side, and are among those to lay there.",
        ],
        Separator: ',',
        DecimalMark: '.');

    public static ActWording Russian { get; } = new(
        "Нормы закрепления",
        [
            "Путь", "Вагоны от конца", "Сторона укладки", "Башмаков по норме",
            "Оптимальная норма: осей, не более", "Оптимальная норма: уклон, ‰", "Оптимальная норма: башмаков с другой стороны",
            "Экстремальная норма: осей, не более", "Экстремальная норма: уклон, ‰",
            "Экстремальная норма: башмаков с другой стороны",
            "Примечание",
            "Оптимальная норма: уложить башмаков", "Оптимальная норма: уложить с другой стороны",
            "Экстремальная норма: уложить башмаков", "Экстремальная норма: уложить с другой стороны",
        ],
        "Условия",
        end => end == TrackEnd.A ? "А" : "Б",
        side => $"башмаки со стороны {side} остаются",
        (table, windMps) => ($"вместимость в осях {table.CapacityAxles}; длина пути {table.Profile.LengthM:0.##} м; "
            + $"локомотив {table.LocoLengthM} м; вагон {table.WagonLengthM} м; " + table.Wind switch
            {
                WindForce.Storm => $"штормовой ветер, до {windMps} м/с",
                WindForce.Strong => $"ветер более {NormRule.StrongAboveMps} м/с, до {windMps} м/с",
                _ => $"ветер до {windMps} м/с",
            }).Replace('.', ','),
        "не удержать",
        [
            "Закреплять по графам «уложить»: это норма либо больше, если того требуют силы для худшей однородной группы.",
            "В смешанной группе башмаки укладываются под самые тяжёлые вагоны.",
            "Вагоны должны быть сцеплены и стоять от указанного конца пути.",
            "Оптимальная норма: однородная группа либо башмаки под самыми тяжёлыми вагонами или под осями от 15 т.",
            "Экстремальная норма: башмаки под порожними вагонами или вагонами неизвестного веса.",
            "Башмаки с другой стороны по норме лежат со стороны, противоположной спуску, и входят в число укладываемых.",
        ],
        Separator: ';',
        DecimalMark: ',');

    public static Dictionary<string, ActWording> ByLanguage { get; } =
        new(StringComparer.OrdinalIgnoreCase) { ["en"] = English, ["ru"] = Russian };
}
