namespace HumpControl.Service.Metrics;

/// <summary>A count for each of a fixed set of subjects, for any thread. Any other subject is not counted.</summary>
internal sealed class CounterSet<T>(IEnumerable<T> subjects)
    where T : notnull
{
    private readonly Dictionary<T, CounterSet> counts = subjects.ToDictionary(subject => subject, _ => new CounterSet());

    public long this[T subject] => counts[subject].Count;

    public void Add(T subject) => counts.GetValueOrDefault(subject)?.Add();
}

/// <summary>A count for any thread.</summary>
internal sealed class CounterSet
{
    private long count;

    public long Count => Interlocked.Read(ref count);

    public void Add(int more = 1) => Interlocked.Add(ref count, more);
}
