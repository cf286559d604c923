using HumpControl.Files;

namespace HumpControl.Tables.HumpLists;

/// <summary>The eight-digit numbers of the 1520 mm railways, whose last digit checks the other seven.</summary>
public static class WagonNumber
{
    /// <summary>
    /// Weights 2, 1, 2, 1, 2, 1, 2; the products' digits are added, and the check digit fills the sum up to a ten.
    /// </summary>
    public static int CheckDigit(ReadOnlySpan<char> sevenDigits)
    {
        int sum = 0;
        for (int place = 0; place < sevenDigits.Length; place++)
        {
            int product = (sevenDigits[place] - '0') * (2 - place % 2);
            sum += product / 10 + product % 10;
        }

        return (10 - sum % 10) % 10;
    }

    /// <summary>Null for a sound number, and for one of any other scheme.</summary>
    internal static Message? Doubt(string number) =>
        IsOne(number) && CheckDigit(number.AsSpan(0, 7)) is int digit && digit != number[7] - '0'
            ? Message.Of("list.check_digit", number, digit)
            : null;

    /// <summary>The standard type that its first digit names. Null where that tells none, as 5 and 9 do not.</summary>
    internal static string? KindOf(string number) => !IsOne(number) ? null : number[0] switch
    {
        '2' => "covered",
        '4' => "flat",
        '6' => "gondola",
        '7' => "tank",
        '8' => "refrigerator",
        _ => null,
    };

    internal static bool HasEightAxles(string number) => IsOne(number) && number is ['6' or '7', '9', ..];

    private static bool IsOne(string number) => number.Length == 8 && number.All(char.IsAsciiDigit);
}
