namespace HumpControl.Tables.Reading;

/// <summary>The words that may end a heading, each with the factor that turns its numbers into the column's own unit.</summary>
public sealed class Unit(params (decimal Factor, string[] Words)[] spellings)
{
    public static Unit Tonnes { get; } =
        new((1, ["t", "tonnes", "tonne", "тн", "тонн", "тонны", "тоннах"]), (0.001m, ["kg", "кг"]));

    public static Unit Metres { get; } =
        new((1, ["m", "metres", "meters", "метры", "метров", "метрах"]), (1000, ["km", "км"]), (0.001m, ["mm", "мм"]));

    public static Unit Permille { get; } = new((1, ["‰", "permille", "per mille", "mm/m", "%o", "%0", "промилле", "тыс"]));

    public IEnumerable<(string Word, decimal Factor)> Words =>
        spellings.SelectMany(spelling => spelling.Words.Select(word => (word, spelling.Factor)));
}
