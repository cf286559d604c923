using System.Text;
using System.Text.RegularExpressions;

namespace HumpControl.Tables.HumpLists;

/// <summary>The words that keep a wagon off the hump, or ask for care, in English and Russian. Only whole words match.</summary>
public static partial class Marks
{
    private const string FromHump = "( (с|через|на) горк[иу])?";

    /// <summary>"Не ВМ" and "non-explosive" are no marks.</summary>
    private const string Undenied = "(?<! (не|без|no|non|not) )";

    /// <summary>Text in it reads as other Russian letters, so nothing but its meaning gives it away.</summary>
    private static readonly Encoding Koi8 = CodePagesEncodingProvider.Instance.GetEncoding("koi8-r")!;

    private static readonly Regex NoHump = Phrases(
        $"не ?(с|рас|про)пуска(ть|ется|емый){FromHump}", $"не{FromHump} (с|рас)пускать", "не (толкать|горочный)",
        $"(не подлежит|без|запрет|запрещ(ен[аоы]?|ается)( к)?){FromHump} (с|рос)пуск[ау]?",
        $"(с|рос)пуску?{FromHump} (запрещ(ен|ается)|не (подлежит|допускается|разреш(ен|ается)))",
        $"(нельзя|запрещ(ено|ается)){FromHump} (с|рас)пускать", "(с горки|(с|рас)пускать) (нельзя|запрещ(ено|ается))",
        $"{Undenied}(вм|взрывчат(ка|ые|ый|ое|ых|ыми)|взрывоопасн(о|ый|ые|ое)|explosives?)",
        "(no|non|not|never|don t|dont)( (to|be|for)){0,2} ?hump(ed|ing|able)?",
        "hump(ing)?( is)? (prohibited|forbidden|not (allowed|permitted))");

    private static readonly Regex Careful = Phrases(
        "(с горки )?((с|рас)пускать |(с|рос)пуск )?(с горки )?"
            + "(осторожно|с (особой )?осторожностью)( (с|рас)пускать)?( с горки)?",
        "осторожный (с|рос)пуск", "без толчков", "хрупк(ое|ий( груз)?)",
        "((hump|handle|shunt) )?(careful(ly)?|with (care|caution))( (humping|handling))?", "caution", "fragile");

    /// <summary>The strictest that the text holds; null if it holds none.</summary>
    public static Handling? In(string text) =>
        Words(text) is var words && NoHump.IsMatch(words) ? Handling.NoHump : Careful.IsMatch(words) ? Handling.Careful : null;

    /// <summary>Whether the text asks for care, and says nothing else.</summary>
    public static bool IsOnlyCare(string text) =>
        Careful.IsMatch(Words(text)) && !Careful.Replace(Words(text), "").Any(char.IsLetterOrDigit);

    /// <summary>Whether the text may be what is left of a mark that has been through a wrong encoding.</summary>
    public static bool MayBeGarbled(string text) => Debris().IsMatch(text)
        || (!Ascii.IsValid(text) && In(Koi8.GetString(TextFile.Windows1251.GetBytes(text))) > (In(text) ?? Handling.Normal));

    /// <summary>Matches any of these as whole words of <see cref="Words"/>. Folding would spoil an escape in one.</summary>
    public static Regex Phrases(params string[] patterns) =>
        new($"(?<= )({Spelling.Fold(string.Join('|', patterns))})(?= )", RegexOptions.ExplicitCapture);

    /// <summary>Folded, each with a space on both sides, and with a comma for a word wherever punctuation parts two.</summary>
    public static string Words(string text) =>
        $" {Gap().Replace(Spelling.Fold(text), gap => gap.Value.Any(",;.:!?/()".Contains) ? " , " : " ")} ";

    /// <summary>What Russian words turn into, and no language of the 1520 mm railways has.</summary>
    [GeneratedRegex(
        """
        \?\? | \uFFFD                                # lost letters
        | [ЂЃЅЈЉЊЋЌЏђѓѕјљњћќџ¬] | \p{Ll}[ЄЇҐЎ] | ®[а-я]  # CP866, or UTF-8, read as Windows-1251
        | Ð | \b[À-ÿ]{2,}\b                          # UTF-8, or Windows-1251, read as Windows-1252
        | [╨╤][\p{L}▓] | п[\u2550-\u25A0]             # UTF-8 read as CP866 or KOI8-R
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Debris();

    [GeneratedRegex(@"[^\p{L}\p{N}]+")]
    private static partial Regex Gap();
}
