namespace HumpControl.Field.Links;

/// <summary>The one thread that works a link in real time, from construction until disposal.</summary>
internal sealed class LinkThread : IDisposable
{
    private readonly Thread thread;
    private readonly AutoResetEvent woken = new(false);
    private volatile bool closing;
    private volatile Exception? failure;

    public LinkThread(LinkPoller poller, Link link)
    {
        thread = new Thread(() => Work(poller, link))
        {
            Name = $"Link {link.Name}",
            IsBackground = true,
            Priority = ThreadPriority.AboveNormal,
        };
        thread.Start();
    }

    /// <summary>Cuts short the pause between two requests.</summary>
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

    private void Work(LinkPoller poller, Link link)
    {
        try
        {
            while (!closing)
            {
                bool wasBusy = poller.Step();
                if (poller.IsDown)
                {
                    Thread.Sleep(Link.RetryAfter);
                }
                else if (!wasBusy)
                {
                    woken.WaitOne(LinkPoller.BetweenPolls);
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
