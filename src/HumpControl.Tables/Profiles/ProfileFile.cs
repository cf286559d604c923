using HumpControl.Securing.Profiles;
using HumpControl.Tables.HumpLists;
using HumpControl.Tables.Reading;

namespace HumpControl.Tables.Profiles;

/// <summary>
/// A track's profile as a table of segments or of surveyed points, from end A to end B. Reading throws
/// <see cref="InputException"/> with all of its faults, and passes what is doubtful to <c>warn</c>.
/// </summary>
public static class ProfileFile
{
    public static TrackProfile Load(string path, Action<InputFault>? warn = null) => Parse(InputFile.Read(path), path, warn);

    public static TrackProfile Parse(byte[] bytes, string fileName, Action<InputFault>? warn = null)
    {
        var faults = new FaultList(fileName);
        using Table table = Table.Open(bytes, ProfileColumns.Form, faults);
        TrackProfile profile = new ProfileReader(table, faults).Profile();
        faults.Conclude(warn);
        return profile;
    }

    /// <summary>Whether a table's header is more like a profile's than a hump list's.</summary>
    public static bool IsOne(byte[] bytes) => Named(bytes, ProfileColumns.Form, ProfileColumns.Measures) is > 0 and int named
        && named > Named(
            bytes, HumpListColumns.Form,
            [HumpListColumns.Wagon, HumpListColumns.Type, HumpListColumns.Gross, HumpListColumns.Net]);

    private static int Named(byte[] bytes, TableForm form, Column[] columns)
    {
        try
        {
            using Table table = Table.Open(bytes, form, new FaultList(""));
            return columns.Count(table.Has);
        }
        catch (InputException)
        {
            return 0;
        }
    }
}
