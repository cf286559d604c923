using HumpControl.Files;
using HumpControl.Journal.Storage;
using HumpControl.Journal.Writing;
using Microsoft.Data.Sqlite;

namespace HumpControl.Service.Tests.Journal;

public sealed class JournalFileTests : IDisposable
{
    private readonly Shelf shelf = new();

    public void Dispose() => shelf.Dispose();

    [Fact]
    public void Migration_runs_each_later_script_once_and_keeps_the_rows()
    {
        shelf.Write(Shelf.Order("stop"));
        JournalFormat later = new(
            [.. JournalFormat.Current.Scripts, "ALTER TABLE orders ADD COLUMN desk INTEGER DEFAULT 1;",
                "UPDATE orders SET desk = desk + 1;"]);

        JournalFile.OpenToWrite(shelf.Path, later).Dispose();
        using Database journal = JournalFile.OpenToWrite(shelf.Path, later);

        Assert.Equal(JournalFormat.Current.Number + 2, later.Of(journal));
        Assert.Equal([("stop", 2)], journal.All($"SELECT name, desk FROM orders", row => (row.Text(), row.Int())));
    }

    [Fact]
    public void Failed_migration_leaves_the_format_that_there_was()
    {
        shelf.Write(Shelf.Order("stop"));
        JournalFormat broken =
            new([.. JournalFormat.Current.Scripts, "DELETE FROM orders;", "ALTER TABLE absent ADD COLUMN desk;"]);

        Assert.Throws<SqliteException>(() => JournalFile.OpenToWrite(shelf.Path, broken));

        Assert.Equal(["stop"], shelf.Orders());
    }

    [Theory]
    [InlineData("newer", "a newer HumpControl wrote this journal in format 99")]
    [InlineData("foreign", "an SQLite database, but not a HumpControl journal")]
    [InlineData("text", "this is not a HumpControl journal")]
    [InlineData("cut short", "the journal is damaged")]
    [InlineData("overwritten", "the journal is damaged")]
    public void Unusable_journal_is_named_and_left_as_it_is_while_a_spare_takes_the_entries(string trouble, string cause)
    {
        Spoil(trouble);
        byte[] before = File.ReadAllBytes(shelf.Path);
        using BacklogWriter output = shelf.RecorderThread();
        output.Backlog.Add(Shelf.Noon, Shelf.Order("resume"));

        output.Write(Shelf.Noon);

        Assert.Contains(cause, Assert.Throws<InputException>(() => shelf.Report()).Message);
        Assert.Contains(cause, output.Detour);
        Assert.Equal(before, File.ReadAllBytes(shelf.Path));
        Assert.Equal(["resume"], shelf.Orders(JournalFile.InUse(shelf.Path)));
    }

    [Fact]
    public void Spare_becomes_the_journal_once_the_damaged_one_is_moved_away()
    {
        Spoil("text");
        using BacklogWriter output = shelf.RecorderThread();
        output.Backlog.Add(Shelf.Noon, Shelf.Order("stop"));
        output.Write(Shelf.Noon);

        File.Move(shelf.Path, $"{shelf.Path}.damaged");
        output.Backlog.Add(Shelf.Noon, Shelf.Order("resume"));
        output.Write(Shelf.Noon);

        Assert.Null(output.Detour);
        Assert.Equal(["stop", "resume"], shelf.Orders());
    }

    [SkippableFact]
    public void Journal_that_is_moved_away_in_use_stays_whole_and_a_new_one_is_begun()
    {
        Skip.If(OperatingSystem.IsWindows(), "Windows does not let an open file be moved.");
        using BacklogWriter output = shelf.RecorderThread();
        output.Backlog.Add(Shelf.Noon, Shelf.Order("stop"));
        output.Write(Shelf.Noon);

        File.Move(shelf.Path, $"{shelf.Path}.old");
        output.Backlog.Add(Shelf.Noon, Shelf.Order("resume"));
        output.Write(Shelf.Noon);

        Assert.Equal(["stop"], shelf.Orders($"{shelf.Path}.old"));
        Assert.Equal(["resume"], shelf.Orders());
    }

    [Fact]
    public void Reading_leaves_no_trace()
    {
        shelf.Write(Shelf.Order("stop"));
        byte[] before = File.ReadAllBytes(shelf.Path);

        shelf.Report();

        Assert.Equal([shelf.Path], Directory.GetFiles(shelf.Folder));
        Assert.Equal(before, File.ReadAllBytes(shelf.Path));
    }

    [Fact]
    public void Reader_sees_one_moment_and_does_not_hold_up_the_writer()
    {
        using BacklogWriter output = shelf.RecorderThread();
        output.Backlog.Add(Shelf.Noon, Shelf.Order("stop"));
        output.Write(Shelf.Noon);

        int seen = shelf.Read(history =>
        {
            output.Backlog.Add(Shelf.Noon, Shelf.Order("resume"));
            output.Write(Shelf.Noon);
            return history.Orders(new()).Items.Count;
        });

        Assert.Equal((1, 2), (seen, shelf.Orders().Length));
    }

    private void Spoil(string trouble)
    {
        if (trouble != "foreign")
        {
            shelf.Write(Shelf.Order("stop"));
        }

        if (trouble is "newer" or "foreign")
        {
            shelf.Run(trouble == "newer" ? "PRAGMA user_version = 99" : "CREATE TABLE recipes (name)");
            return;
        }

        byte[] whole = File.ReadAllBytes(shelf.Path);
        File.WriteAllBytes(shelf.Path, trouble switch
        {
            "text" => "wagon,type,gross_t,track\n69428142,gondola,85.9,1\n"u8.ToArray(),
            "cut short" => whole[..(whole.Length / 2)],
            _ => [.. whole[..^4096], .. Enumerable.Repeat((byte)0x55, 4096)],
        });
    }
}
