using HumpControl.Service.Settings;

namespace HumpControl.Service.Restart;

/// <summary>A starting service's hold on its state file, which keeps a second service off the site and so off its PLC.</summary>
internal sealed class StateFileLock : IDisposable
{
    private readonly ServiceSettings settings;
    private readonly FileStream? claim;

    /// <exception cref="InputException">Another service has the site.</exception>
    public StateFileLock(ServiceSettings settings)
    {
        this.settings = settings;
        try
        {
            claim = settings.StateFile is { } path ? WriterLock.Take(path) : null;
        }
        catch (LockedException)
        {
            throw new InputException(settings.StateFile!, 0, "this site is already in use by another humpctl");
        }
        catch (Exception failed) when (PrivateFile.IsFailure(failed))
        {
            // A bad disk is no reason not to control, and the file's own first write reports it.
        }
    }

    /// <exception cref="InputException">The file may not be read, is newer, or names what the yard lacks.</exception>
    public SavedState Read() => settings.StateFile is { } path ? StateFile.Read(path, settings.Yard) : SavedState.None;

    /// <summary>
    /// Writes the file back with any doubt, which also takes its room on the disk. Returns the doubt: a file that cannot be
    /// written now may not have been written at the end of the last run either.
    /// </summary>
    public string? Renew(SavedState state, string? doubt)
    {
        if (settings.StateFile is not { } path)
        {
            return doubt;
        }

        try
        {
            if (state.Damage is not null)
            {
                PrivateFile.Write($"{path}.damaged", File.ReadAllBytes(path));
            }

            StateFile.Save(path, settings.Yard, state with { Shift = state.Shift with { Doubt = doubt } });
            return doubt;
        }
        catch (Exception failed) when (PrivateFile.IsFailure(failed))
        {
            return doubt ?? $"{path} cannot be written ({failed.Message.TrimEnd('.')})";
        }
    }

    public void Dispose() => claim?.Dispose();
}
