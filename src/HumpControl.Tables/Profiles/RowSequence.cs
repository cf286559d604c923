using HumpControl.Tables.Reading;

namespace HumpControl.Tables.Profiles;

/// <summary>Looks for the signs that a profile has lost a row, or holds more than one track.</summary>
internal sealed class RowSequence
{
    private int lastLine;
    private int? lastNumber;
    private string track = "";

    /// <param name="hasPlace">The row says where it lies, so a row lost above it would not shift it.</param>
    public void Follow(TableRow row, bool hasPlace)
    {
        int? number = int.TryParse(row.Text(ProfileColumns.Number), out int given) ? given : null;
        if (number - lastNumber is { } step && step != 1)
        {
            row.Refuse($"number {number} follows {lastNumber}: {(step > 1 ? "there is a gap" : "the rows are out of order")}");
        }
        else if (!hasPlace && number is null && lastLine > 0 && row.Line > lastLine + 1)
        {
            row.Warn("the row above is empty; this segment is taken to follow the last with no gap");
        }

        if (row.Text(ProfileColumns.Track) is not "" and var named && named != track)
        {
            if (track != "")
            {
                row.Refuse(
                    $"track {Wording.Quote(named)} follows {Wording.Quote(track)}; a file holds the profile of one track");
            }

            track = named;
        }

        // Only a count from 0 or 1 is held to, since other numbers may be labels.
        (lastNumber, lastLine) = (lastNumber is not null || (lastLine == 0 && number is 0 or 1) ? number : null, row.Line);
    }
}
