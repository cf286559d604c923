using System.Text.Json;
using HumpControl.Audit.Review;
using HumpControl.Control;
using HumpControl.Control.Carrying;
using HumpControl.Control.Tick;
using HumpControl.Recordings.Replays;
using HumpControl.Recordings.Storage;
using HumpControl.Tables.HumpLists;

namespace HumpControl.Cli.Tests;

/// <summary>The review, against the rig's truth. <c>scripts/acceptance review</c> does the same over whole days.</summary>
public sealed class ReviewTests(ReviewTests.Humps humps) : IClassFixture<ReviewTests.Humps>
{
    [Fact]
    public async Task Classic_braking_is_flagged_where_the_rig_saw_a_violation()
    {
        Humpctl review = await Humpctl.RunAsync("replay", humps.Recording("classic"), "--review", "--json");

        JsonElement[] cuts = [.. review.Json.GetProperty("cuts").EnumerateArray()];
        Dictionary<string, string>[] truth = humps.Truth("classic");
        Assert.Equal((1, ""), (review.ExitCode, review.Error));
        Assert.Contains(truth, row => row["unstable_wagons"] != "");
        Assert.Equal(
            truth.Select(row => (row["cut"], row["wagons"], row["unstable_wagons"] != "")),
            cuts.Select(
                cut => ($"{cut.GetProperty("cut")}", $"{cut.GetProperty("wagons")}", cut.GetProperty("flagged").GetBoolean())));
        Assert.All(truth.Zip(cuts), pair => Assert.InRange(
            pair.Second.GetProperty("wheel_on_shoe").GetDouble() / double.Parse(pair.First["wheel_on_shoe"], null), 0.85, 1.1));

        // The empty wagon leads its cut, and is braked at a loaded one's step.
        JsonElement position = cuts[0].GetProperty("positions")[1];
        Assert.Equal(1, cuts[0].GetProperty("wheel_on_shoe_wagon").GetInt32());
        Assert.InRange(position.GetProperty("ceiling").GetInt32(), 0, position.GetProperty("step").GetInt32() - 1);
        Assert.True(
            position.GetProperty("above_ceiling_s").GetDouble() > 0 && cuts[0].GetProperty("below_limit_s").GetDouble() > 0);
    }

    [Fact]
    public async Task Our_own_braking_is_not_flagged_and_keeps_to_its_ceilings()
    {
        Humpctl review = await Humpctl.RunAsync("replay", humps.Recording("humpcontrol"), "--review");

        Assert.Equal(0, review.ExitCode);
        Assert.EndsWith(
            $"0 of {humps.Truth("humpcontrol").Length} cuts flagged; 0 braked above a ceiling.", review.Output.TrimEnd(),
            StringComparison.Ordinal);
    }

    [Fact]
    public void Train_planned_before_the_recording_began_is_reviewed_as_it_was_uncoupled()
    {
        using RecordingReader recording = RecordingReader.Open(humps.Recording("classic"));
        Controller planner = new(recording.Yard, recording.Control);
        FieldOutputs commands = new(recording.Yard);
        FieldInputs field = new(recording.Yard) { Train = new Train(1, HumpListFile.Parse(Humps.List, "list", recording.Yard)) };
        for (; field.Train is not null || commands.IsPlanning; field.Train = null)
        {
            planner.Tick(field, commands);
        }

        CarriedState state = planner.Carry();
        FirstPass known = new(recording.Yard);
        recording.ReadAhead(known.Read, CancellationToken.None);
        BrakingReview review = new(recording.Yard, recording.Control, known);
        Replay replay = new(recording, _ => review.Watch(state));
        replay.Reading += read => read.Train = null;
        while (replay.Tick())
        {
        }

        review.Finish();
        Assert.Equal([3, 2], state.Trains[0].Cuts.TakeLast(2).Select(cut => cut.Wagons));
        Assert.Equal([(2, true), (4, true), (1, true)], review.Cuts.Select(cut => (cut.Wagons, cut.Complete)));
    }

    [Fact]
    public async Task Plot_draws_the_chosen_cut_with_its_ceiling()
    {
        string path = humps.Folder.PathOf("cut.svg");
        Humpctl replay = await Humpctl.RunAsync("replay", humps.Recording("classic"), "--plot", path, "--cut", "1:2", "--json");

        Assert.Equal((0, 0), (replay.ExitCode, replay.Json.GetProperty("differences").GetInt32()));
        Assert.All(
            (string[])["train 1, cut 2 to track 3: simulated", "Speed, m/s", "Ceiling", "Wheel on rail", "Wheel on shoe"],
            text => Assert.Contains(text, File.ReadAllText(path), StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("--cut 1:1", "chooses the cut for --plot")]
    [InlineData("--plot cut.svg --cut 12", "as in 1:12")]
    [InlineData("--plot cut.svg --cut 2:1", "runs from 1:1 to 1:3")]
    [InlineData("--review --policy classic", "runs no other policy")]
    public async Task Bad_choice_is_refused_with_its_cause(string options, string cause)
    {
        Humpctl refused = await Humpctl.RunAsync(["replay", humps.Recording("classic"), .. options.Split(' ')]);

        Assert.Equal((2, ""), (refused.ExitCode, refused.Output));
        Assert.Contains(cause, refused.Error, StringComparison.Ordinal);
    }

    /// <summary>
    /// One short train on the small yard, braked by each policy. Its last group is one wagon too long for one cut.
    /// </summary>
    public sealed class Humps : IAsyncLifetime
    {
        public static string List { get; } = "wagon,type,gross_t,track\nA,gondola,22,1\nB,gondola,90,1\n"
            + string.Concat("CDEFG".Select(number => $"{number},tank,80,3\n"));

        internal ScratchFolder Folder { get; } = new();

        public string Recording(string policy) => Folder.PathOf($"{policy}.humprec");

        public Dictionary<string, string>[] Truth(string policy)
        {
            string[][] rows = [.. File.ReadLines(Folder.PathOf($"{policy}.csv")).Select(line => line.Split(','))];
            return [.. rows.Skip(1).Select(row => rows[0].Zip(row).ToDictionary())
                .OrderBy(row => row["cut"], StringComparer.Ordinal)];
        }

        public async Task InitializeAsync()
        {
            string list = Folder.Write("list.csv", List);
            foreach (string policy in (string[])["classic", "humpcontrol"])
            {
                await Humpctl.RunAsync(
                    "simulate", "--yard", Repository.PathOf("config/yards/small.yaml"), "--train", list, "--policy", policy,
                    "--record", Recording(policy), "--cuts", Folder.PathOf($"{policy}.csv"));
            }
        }

        public Task DisposeAsync()
        {
            Folder.Dispose();
            return Task.CompletedTask;
        }
    }
}
