using System.Globalization;
using Microsoft.Data.Sqlite;

namespace HumpControl.Journal.Storage;

/// <summary>
/// One connection, for one thread. Each hole in a statement becomes a parameter, so a value is never read as SQL.
/// </summary>
public sealed class Database : IDisposable
{
    private const int Decimals = 4;

    /// <summary>How long to wait for another program's lock.</summary>
    private const int PatienceS = 2;

    private readonly SqliteConnection connection;
    private readonly Dictionary<string, SqliteCommand> prepared = [];

    public Database(string source, SqliteOpenMode mode)
    {
        SqliteConnectionStringBuilder settings =
            new() { DataSource = source, Mode = mode, Pooling = false, DefaultTimeout = PatienceS };
        connection = new SqliteConnection(settings.ConnectionString);
        connection.Open();
    }

    /// <summary>For statements that hold no value.</summary>
    public void Script(string sql)
    {
        using SqliteCommand command = connection.CreateCommand();
        command.CommandText = sql;
        command.ExecuteNonQuery();
    }

    /// <summary>Returns how many rows it changed.</summary>
    public int Run(FormattableString sql) => Bound(sql).ExecuteNonQuery();

    public List<T> All<T>(FormattableString sql, Func<Row, T> read)
    {
        using SqliteDataReader reader = Bound(sql).ExecuteReader();
        List<T> rows = [];
        while (reader.Read())
        {
            rows.Add(read(new Row(reader)));
        }

        return rows;
    }

    /// <summary>The first row, or the default if there is none.</summary>
    public T? First<T>(FormattableString sql, Func<Row, T> read) => All(sql, read).FirstOrDefault();

    public long? Number(FormattableString sql) => First(sql, row => row.LongOrNull());

    /// <summary>In one step, and so from one snapshot. A copy in many steps starts again at a writer's every commit.</summary>
    public void CopyTo(Database other) => connection.BackupDatabase(other.connection);

    /// <summary>Closing undoes a transaction that was not committed.</summary>
    public void Dispose()
    {
        foreach (SqliteCommand command in prepared.Values)
        {
            command.Dispose();
        }

        connection.Dispose();
    }

    private static object Stored(object? value) => value switch
    {
        null => DBNull.Value,
        double number => double.IsFinite(number) ? Math.Round(number, Decimals) : DBNull.Value,
        DateTimeOffset time => time.ToUnixTimeMilliseconds(),
        Enum name => ApiJson.NameOf(name),
        _ => value,
    };

    private SqliteCommand Bound(FormattableString sql)
    {
        if (!prepared.TryGetValue(sql.Format, out SqliteCommand? command))
        {
            string[] names = [.. Enumerable.Range(1, sql.ArgumentCount).Select(number => $"$p{number}")];
            prepared[sql.Format] = command = connection.CreateCommand();
            command.CommandText = string.Format(CultureInfo.InvariantCulture, sql.Format, [.. names]);
            command.Parameters.AddRange(names.Select(name => new SqliteParameter { ParameterName = name }));
        }

        for (int index = 0; index < sql.ArgumentCount; index++)
        {
            command.Parameters[index].Value = Stored(sql.GetArgument(index));
        }

        return command;
    }
}

/// <summary>A row's columns, taken in turn from the left.</summary>
public sealed class Row(SqliteDataReader reader)
{
    private int column;

    public long Long() => reader.GetInt64(column++);

    public int Int() => reader.GetInt32(column++);

    public double Real() => reader.GetDouble(column++);

    public bool Flag() => reader.GetBoolean(column++);

    public string Text() => reader.GetString(column++);

    public DateTimeOffset Time() => DateTimeOffset.FromUnixTimeMilliseconds(Long());

    public long? LongOrNull() => SkipsNull() ? null : Long();

    public int? IntOrNull() => SkipsNull() ? null : Int();

    public bool? FlagOrNull() => SkipsNull() ? null : Flag();

    public double? RealOrNull() => SkipsNull() ? null : Real();

    public string? TextOrNull() => SkipsNull() ? null : Text();

    public DateTimeOffset? TimeOrNull() => SkipsNull() ? null : Time();

    public byte[]? BytesOrNull() => SkipsNull() ? null : reader.GetFieldValue<byte[]>(column++);

    private bool SkipsNull()
    {
        bool isNull = reader.IsDBNull(column);
        column += isNull ? 1 : 0;
        return isNull;
    }
}
