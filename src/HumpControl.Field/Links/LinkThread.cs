namespace HumpControl.Field.Links;

/// <summary>The one thread that works a link in real time, from construction until disposal.</summary>
internal sealed class LinkThread : IDisposable
{
    private static readonly TimeSpan BetweenPolls = TimeSpan.FromMilliseconds(5);

    private readonly Thread thread;
    private readonly AutoResetEvent woken = new(false);
    private volatile bool closing;
    private volatile Exception? failure;

    public LinkThread(LinkPoller owner, Link link)
    {
        Owner = owner;
        thread = new Thread(() => Work(link))
        {
            Name = $"Link {link.Name}",
            IsBackground = true,
            Priority = ThreadPriority.AboveNormal,
        };
        thread.Start();
    }

    public LinkPoller Owner { get; }

    /// <summary>Cuts short the pause between two rounds.</summary>
    public void Wake() => woken.Set();

    public void ThrowIfFailed()
    {
        if (failure is not null)
        {
            throw new InvalidOperationException($"The thread '{thread.Name}' has failed.", failure);
        }
    }

    public void Dispose()
    {
        closing = true;
        thread.Join();
        woken.Dispose();
    }

    private void Work(Link link)
    {
        try
        {
            while (!closing)
            {
                Owner.Round();
                if (Owner.IsDown)
                {
                    Thread.Sleep(Link.RetryAfter);
                }
                else
                {
                    woken.WaitOne(BetweenPolls);
                }
            }
        }
        catch (Exception failed)
        {
            failure = failed;
        }
        finally
        {
            link.Dispose();
        }
    }
}
