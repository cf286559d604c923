using System.Text.RegularExpressions;
using HumpControl.Tables.Reading;

namespace HumpControl.Tables.HumpLists;

/// <summary>Looks for the signs that a list's rows are not its wagons, one each and in order.</summary>
internal sealed partial class RowsAsWagons
{
    private readonly List<TableRow> rows = [];
    private int? lastPlace;

    public void Follow(TableRow row)
    {
        rows.Add(row);
        FollowPlace(row);
        if (SeveralNumbers().IsMatch(row.Text(HumpListColumns.Wagon)))
        {
            row.Refuse(Message.Of("list.several_in_cell", Wording.Quote(row.Text(HumpListColumns.Wagon))));
        }
    }

    /// <summary>
    /// A count of wagons above 1 is a cut's. Its other wagons must follow, in rows that repeat the count or leave it out.
    /// </summary>
    public void Finish()
    {
        foreach (string heading in rows.SelectMany(row => row.Cells).Where(cell => cell.Column is null)
            .Select(cell => cell.Heading).Distinct().Where(heading => OtherHeadings.KindOf(heading) == HeadingKind.WagonCount))
        {
            string[] counts = [.. rows.Select(row => row.Cells.FirstOrDefault(cell => cell.Heading == heading).Text ?? "")];
            for (int first = 0; first < rows.Count; first++)
            {
                decimal? count = counts[first] == "" || Spelling.IsDash(counts[first]) ? 1 : Numeral.Parse(counts[first])?.Value;
                int following = Enumerable.Range(first, rows.Count - first)
                    .TakeWhile(index => index - first < count && IsSameCut(rows[first], rows[index])
                        && (counts[index] == "" || counts[index] == counts[first]))
                    .Count();
                if (following == count && count > 0)
                {
                    first += following - 1;
                }
                else
                {
                    rows[first].Refuse(
                        Message.Of("list.row_for_several", Wording.Quote(heading), Wording.Quote(counts[first])));
                }
            }
        }
    }

    private static bool IsSameCut(TableRow first, TableRow other) =>
        other.Text(HumpListColumns.Track) == first.Text(HumpListColumns.Track)
        && (other.Text(HumpListColumns.Cut) is "" || other.Text(HumpListColumns.Cut) == first.Text(HumpListColumns.Cut));

    /// <summary>Two numbers, or one with "and so many more".</summary>
    [GeneratedRegex(@"[0-9]{7}[^0-9]+[0-9]{7}|[0-9]{7} ?\(?\+ ?[0-9]")]
    private static partial Regex SeveralNumbers();

    /// <summary>A list that was sorted by track, or has lost a row, would give the wagons each other's masses.</summary>
    private void FollowPlace(TableRow row)
    {
        int? place = int.TryParse(row.Text(HumpListColumns.Place), out int given) && given is >= 0 and <= HumpList.MaxWagons
            ? given : null;
        if (place < lastPlace)
        {
            row.Refuse(Message.Of("list.out_of_order", place, lastPlace));
        }
        else if (place - lastPlace is not (null or 1))
        {
            row.Warn(Message.Of("list.number_skipped", place, lastPlace));
        }

        lastPlace = place;
    }
}
