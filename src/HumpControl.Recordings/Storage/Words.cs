using HumpControl.Field.Links;

namespace HumpControl.Recordings.Storage;

/// <summary>
/// How recordings spell each choice. They are written out so that no change to an enum can change a file's meaning.
/// </summary>
internal static class Words
{
    public static Words<SwitchReading> Switches { get; } =
        new(("moving", SwitchReading.Moving), ("left", SwitchReading.Left), ("right", SwitchReading.Right));

    public static Words<SwitchRequest> SwitchRequests { get; } =
        new(("none", SwitchRequest.None), ("left", SwitchRequest.Left), ("right", SwitchRequest.Right));

    public static Words<Routing> Routings { get; } =
        new(("none", Routing.None), ("switches", Routing.Switches), ("tracks", Routing.Tracks));

    public static Words<Mode> Modes { get; } =
        new(("humping", Mode.Humping), ("stopped", Mode.Stopped), ("shunting", Mode.Shunting));

    public static Words<Order> Orders { get; } = new(
        ("none", Order.None), ("start", Order.Start), ("stop", Order.Stop), ("resume", Order.Resume), ("shunt", Order.Shunt),
        ("lock_out", Order.LockOut), ("return_to_service", Order.ReturnToService), ("close_track", Order.CloseTrack),
        ("open_track", Order.OpenTrack), ("retarget", Order.Retarget), ("set_free_length", Order.SetFreeLength),
        ("set_weather", Order.SetWeather), ("withdraw", Order.Withdraw), ("amend", Order.Amend), ("forget", Order.Forget),
        ("let_go", Order.LetGo), ("cleaned", Order.Cleaned), ("remove_train", Order.RemoveTrain), ("try_join", Order.TryJoin));

    public static Words<Parting> Partings { get; } = new(
        ("by_list", Parting.ByList), ("joined", Parting.Joined), ("split", Parting.Split), ("as_planned", Parting.AsPlanned),
        ("too_long", Parting.TooLong), ("no_stable_braking", Parting.NoStableBraking));

    /// <summary>The state and the site's table store these names too, so the enum keeps them.</summary>
    public static Words<FigureKind> Figures { get; } =
        new([.. Enum.GetValues<FigureKind>().Select(kind => (ApiJson.NameOf(kind), kind))]);

    public static Words<Handling> Handlings { get; } =
        new(("normal", Handling.Normal), ("careful", Handling.Careful), ("no-hump", Handling.NoHump));

    public static Words<Pace> Paces { get; } = new(("real-time", Pace.RealTime), ("lockstep", Pace.Lockstep));

    public static Words<RecordingSource> Sources { get; } = new(
        ("service", RecordingSource.Service), ("simulated", RecordingSource.Simulated), ("imported", RecordingSource.Imported));

    public static Words<SignalKind> Kinds { get; } =
        new(("whole", SignalKind.Whole), ("flag", SignalKind.Flag), ("word", SignalKind.Word), ("real", SignalKind.Real));
}

internal sealed class Words<T>(params (string Name, T Value)[] words)
    where T : struct, Enum
{
    private readonly Dictionary<T, int> places = words.Index().ToDictionary(word => word.Item.Value, word => word.Index);

    public ImmutableArray<string> Names { get; } = [.. words.Select(word => word.Name)];

    public T this[int place] => words[place].Value;

    public int PlaceOf(T value) => places[value];

    public string NameOf(T value) => Names[PlaceOf(value)];

    /// <exception cref="InvalidDataException">There is no such word.</exception>
    public T Parse(string name) => Names.IndexOf(name) is >= 0 and int place
        ? this[place]
        : throw new InvalidDataException(Wording.Unknown("word", name, Names));
}
