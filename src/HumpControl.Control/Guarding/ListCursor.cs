using HumpControl.Control.Tick;

namespace HumpControl.Control.Guarding;

/// <summary>The guard's place in the hump lists: which axle comes over the first counter next.</summary>
internal sealed class ListCursor
{
    /// <summary>Far more than the controller accepts.</summary>
    private const int MostTrains = 256;

    private readonly List<Train> trains = new(MostTrains);
    private int taken;
    private bool isStarted;

    /// <summary>It may still be amended, since wagons that are set aside stay on a train after its last axle.</summary>
    private Train? lastCountedOut;

    public bool HasAxles => trains.Count > 0;

    /// <summary>The next axle may not be the one that the list names, until a train is started from its first wagon.</summary>
    public bool IsInDoubt { get; set; }

    public void Queue(Train train)
    {
        // A list that comes in the scan of a relisting is there already.
        if (trains.Count < MostTrains && AxleOf(train, 0) is not null && !(HasAxles && trains[^1].Id == train.Id))
        {
            trains.Add(train);
        }
    }

    /// <summary>Null if no list has an axle left.</summary>
    public Axle? Take()
    {
        if (!HasAxles)
        {
            return null;
        }

        Axle? axle = AxleOf(trains[0], taken++);
        DropIfOver();
        return axle;
    }

    /// <summary>Starts again from these lists.</summary>
    /// <param name="wagonsGone">
    /// Of the first, if its humping was broken off. Nobody saw them go, so its place stays in doubt.
    /// </param>
    public void Relist(ReadOnlySpan<Train> unhumped, int? wagonsGone)
    {
        trains.Clear();
        (taken, isStarted, IsInDoubt, lastCountedOut) = (0, false, wagonsGone is not null, null);
        foreach (Train train in unhumped)
        {
            Queue(train);
        }

        if (wagonsGone is { } gone && HasAxles && trains[0].Id == unhumped[0].Id)
        {
            (taken, isStarted) = (AxlesOf(trains[0].List, gone), true);
            DropIfOver();
        }
    }

    public void Amend(Train amended)
    {
        if (lastCountedOut is { } old && old.Id == amended.Id)
        {
            IsInDoubt |= taken > 0;
            trains.Insert(0, old);
            (taken, isStarted, lastCountedOut) = (AxlesOf(old.List, old.List.Wagons.Length), true, null);
        }

        int place = 0;
        while (place < trains.Count && trains[place].Id < amended.Id)
        {
            place++;
        }

        if (place < trains.Count && trains[place].Id == amended.Id)
        {
            IsInDoubt |= place == 0 && AxlesOf(
                amended.List, amended.List.FirstDifference(trains[0].List, ignoringTracks: true)) < taken;
            trains.RemoveAt(place);
        }

        trains.Insert(place, amended);
        if (place == 0)
        {
            DropIfOver();
        }
        else if (AxleOf(amended, 0) is null)
        {
            trains.RemoveAt(place);
        }
    }

    public void PutBack() => taken = Math.Max(0, taken - 1);

    /// <summary>
    /// The guard is not told whether an order was carried out, so it acts on one only while nothing is counted.
    /// </summary>
    public void Start(bool isSilent)
    {
        if (isSilent && !isStarted)
        {
            (IsInDoubt, taken) = (taken > 0, 0);
        }
        else if (isSilent && trains.Count > 1)
        {
            // A train whose axles were not all counted is over all the same once the next is started.
            Withdraw(isSilent);
        }

        isStarted = HasAxles;
    }

    public void Withdraw(bool isSilent)
    {
        IsInDoubt = true;
        if (isSilent && isStarted)
        {
            DropTrain();
        }
    }

    /// <summary>A train's axles are numbered from 0, without the wagons that are set aside short of the crest.</summary>
    private static Axle? AxleOf(Train train, int number)
    {
        (ListedWagon? ahead, int first, double frontM) = (null, 0, 0);
        for (int index = 0; index < train.List.Wagons.Length; index++)
        {
            ListedWagon listed = train.List.Wagons[index];
            if (listed.Handling == Handling.NoHump)
            {
                continue;
            }

            (first, frontM) = listed.Route == ahead?.Route ? (first, frontM + ahead.Wagon.LengthM) : (index, 0);
            if (number < listed.Wagon.Axles)
            {
                return new Axle(
                    listed.Route, (train.Id, first), frontM + listed.Wagon.AxleOffsetsM[number], listed.Wagon.WheelLoadN);
            }

            (ahead, number) = (listed, number - listed.Wagon.Axles);
        }

        return null;
    }

    private static int AxlesOf(HumpList list, int wagons)
    {
        int axles = 0;
        foreach (ListedWagon listed in list.Wagons.AsSpan(0, wagons))
        {
            axles += listed.Handling == Handling.NoHump ? 0 : listed.Wagon.Axles;
        }

        return axles;
    }

    private void DropIfOver()
    {
        if (AxleOf(trains[0], taken) is null)
        {
            lastCountedOut = trains[0];
            DropTrain();
        }
    }

    private void DropTrain()
    {
        (taken, isStarted) = (0, false);
        trains.RemoveAt(0);
    }
}
