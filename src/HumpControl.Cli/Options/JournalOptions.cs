using System.CommandLine;
using HumpControl.Field.Sites;
using HumpControl.Journal.Reading;
using HumpControl.Journal.Writing;
using HumpControl.Rig;
using HumpControl.Rig.InProcess;
using HumpControl.Rig.Scoring;

namespace HumpControl.Cli.Options;

/// <summary>
/// <c>--journal</c> for the commands that hump on the simulated yard, and <c>--start</c> where the clock is simulated too.
/// </summary>
internal sealed class JournalOptions
{
    private readonly Option<string> start = new("--start")
    {
        Description = "The time at which the journal's simulated clock starts [default: now, or where the journal ends]",
        HelpName = "time",
    };

    public Option<string> Journal { get; } =
        new("--journal") { Description = "Add the run to this journal, marked as simulated", HelpName = "file" };

    public IEnumerable<Option> All => [Journal, start];

    /// <summary>
    /// For the demo's service, which would only raise its alarm where a person at a terminal can be told at once.
    /// </summary>
    public JournalSettings? ForDemo(ParseResult parsed)
    {
        JournalSettings? settings = Read(parsed, null);
        if (settings is not null)
        {
            SimulatedJournal.Admit(settings.Path);
        }

        return settings;
    }

    /// <summary>Journals the simulation while <paramref name="hump"/> runs it, if a journal was named.</summary>
    public Score Keep(ParseResult parsed, Site? site, Yard yard, Simulation simulation, Func<Score> hump)
    {
        if (Read(parsed, site) is not { } settings)
        {
            return parsed.GetValue(start) is null ? hump() : throw new InputException(start.Name, 0, $"needs {Journal.Name}");
        }

        YardCalendar calendar = new(settings.TimeZone, settings.ShiftStarts);
        using SimulatedJournal journal =
            new(settings, yard, parsed.GetValue(start) is { } time ? calendar.Parse(time, start.Name) : null);
        journal.Follow(simulation.Office);
        simulation.Ticked += Watch;
        try
        {
            return hump();
        }
        finally
        {
            journal.Write();
        }

        void Watch(FieldInputs field, FieldOutputs commands)
        {
            journal.Follow(simulation.Office);
            simulation.Office.Watch(field, commands);
            journal.Advance(field.ClockMs);
        }
    }

    private JournalSettings? Read(ParseResult parsed, Site? site) => parsed.GetValue(Journal) switch
    {
        null => null,
        "" => throw new InputException(Journal.Name, 0, "needs a file name"),
        string path when site is null => new(path) { IsSimulated = true },
        string path => new(path) { IsSimulated = true, TimeZone = site.TimeZone, ShiftStarts = site.ShiftStarts },
    };
}
