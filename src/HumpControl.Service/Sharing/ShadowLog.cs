using HumpControl.Office.Cuts;
using HumpControl.Office.Events;
using HumpControl.Office.Trains;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Sharing;

/// <summary>In shadow mode, one line for each train, so that a shift that cannot pass is seen before it is over.</summary>
internal sealed partial class ShadowLog(ILogger<ShadowLog> log)
{
    private readonly Dictionary<int, Tally> trains = [];

    public void Hear(OfficeEvent heard)
    {
        switch (heard)
        {
            case TrainStarted started:
                trains.TryAdd(started.Train, new Tally());
                break;
            case CutLeft left when trains.TryGetValue(left.Report.Train, out Tally? tally):
                tally.Rolling.Add(left.Report.FirstWagon);
                break;
            case CutBraked { Report: var cut } when trains.TryGetValue(cut.Train, out Tally? tally):
                tally.Rolling.Remove(cut.FirstWagon);
                (tally.Cuts, tally.Tracked) = (tally.Cuts + 1, tally.Tracked + (cut.WasLost ? 0 : 1));
                TellIfOver(cut.Train, tally);
                break;
            case TrainHumped humped when trains.TryGetValue(humped.Train, out Tally? tally):
                tally.IsHumped = true;
                TellIfOver(humped.Train, tally);
                break;
        }
    }

    private void TellIfOver(int train, Tally tally)
    {
        if (tally is { IsHumped: true, Rolling.Count: 0 } && trains.Remove(train))
        {
            LogTrain(tally.Tracked < tally.Cuts ? LogLevel.Warning : LogLevel.Information, train, tally.Tracked, tally.Cuts);
        }
    }

    [LoggerMessage("Shadow: train {Train} had {Tracked} of {Cuts} cuts tracked. 'humpctl shadow' gives the shift's verdict.")]
    private partial void LogTrain(LogLevel level, int train, int tracked, int cuts);

    private sealed class Tally
    {
        /// <summary>The first wagons of the cuts between the crest and their last retarders.</summary>
        public HashSet<int> Rolling { get; } = [];

        public int Cuts { get; set; }

        public int Tracked { get; set; }

        public bool IsHumped { get; set; }
    }
}
