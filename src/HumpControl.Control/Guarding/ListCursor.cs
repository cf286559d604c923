using HumpControl.Control.Tick;

namespace HumpControl.Control.Guarding;

/// <summary>The guard's place in the hump lists: which axle comes over the first counter next.</summary>
internal sealed class ListCursor
{
    /// <summary>Far more than the controller accepts.</summary>
    private const int MostTrains = 256;

    // The closest that the axles of any wagon come: across a coupling, in a bogie of two and of more, and between bogies.
    private const double CouplingM = 2, PairM = 1.8, LongBogieM = 1.3, BetweenBogiesM = 4;

    private readonly List<Train> trains = new(MostTrains);
    private readonly List<(int Train, int Wagon, int? Axles, Route? Route)> corrections = new(4 * HumpList.MaxWagons);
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
            (taken, isStarted) = (AxlesOf(trains[0], gone), true);
            DropIfOver();
        }
    }

    public void Amend(Train amended)
    {
        if (lastCountedOut is { } old && old.Id == amended.Id)
        {
            IsInDoubt |= taken > 0;
            trains.Insert(0, old);
            (taken, isStarted, lastCountedOut) = (AxlesOf(old, old.List.Wagons.Length), true, null);
        }

        // The amended list has every track as it now is, and may have other wagons in the places not yet counted.
        ForgetCorrections(amended.Id, fromWagon: HasAxles && amended.Id == trains[0].Id ? WagonsTaken() : 0);
        int place = 0;
        while (place < trains.Count && trains[place].Id < amended.Id)
        {
            place++;
        }

        if (place < trains.Count && trains[place].Id == amended.Id)
        {
            IsInDoubt |= place == 0 && AxlesOf(
                amended, amended.List.FirstDifference(trains[0].List, ignoringTracks: true)) < taken;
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

    /// <summary>
    /// A wagon, by its index in its train, has other axles or another track than its list says. The counts down the hump hold
    /// the correction to account, as they do the list.
    /// </summary>
    public void Correct(int train, int wagon, int? axles, Route? route)
    {
        ForgetCorrections(ofTrain: 0, fromWagon: 0);
        if (corrections.Count < corrections.Capacity)
        {
            corrections.Add((train, wagon, axles, route));
        }
    }

    /// <summary>For a train that will not be humped. One that has had an axle counted stays.</summary>
    public void Remove(Train waiting)
    {
        for (int place = trains.Count - 1; place >= (taken > 0 || isStarted ? 1 : 0); place--)
        {
            if (trains[place].Id == waiting.Id)
            {
                trains.RemoveAt(place);
            }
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

    private static double LeastGapM(in Wagon listed, int axles, int axle)
    {
        int perBogie = axles == listed.Axles ? listed.Geometry.AxlesPerBogie : axles / 2;
        return axle == 0 ? CouplingM : axle % perBogie == 0 ? BetweenBogiesM : perBogie == 2 ? PairM : LongBogieM;
    }

    /// <summary>Wagons that are set aside short of the crest bring no axles.</summary>
    private (int Axles, Route Route) Corrected(Train train, int wagon)
    {
        ListedWagon listed = train.List.Wagons[wagon];
        (int axles, Route route) = (listed.Wagon.Axles, listed.Route);
        foreach ((int ofTrain, int ofWagon, int? otherAxles, Route? otherRoute) in corrections)
        {
            if (ofTrain == train.Id && ofWagon == wagon)
            {
                (axles, route) = (otherAxles ?? axles, otherRoute ?? route);
            }
        }

        return (listed.Handling == Handling.NoHump ? 0 : axles, route);
    }

    /// <summary>A train's axles are numbered from 0.</summary>
    private Axle? AxleOf(Train train, int number)
    {
        (Route? ahead, int first, double offsetM) = (null, 0, 0);
        for (int index = 0; index < train.List.Wagons.Length; index++)
        {
            (Wagon listed, (int axles, Route route)) = (train.List.Wagons[index].Wagon, Corrected(train, index));
            for (int axle = 0; axle < axles; axle++, ahead = route)
            {
                (first, offsetM) = route == ahead ? (first, offsetM + LeastGapM(listed, axles, axle)) : (index, 0);
                if (number-- == 0)
                {
                    return new Axle(route, (train.Id, first), offsetM, listed.WheelLoadN) { IsMislisted = axles != listed.Axles };
                }
            }
        }

        return null;
    }

    private int AxlesOf(Train train, int wagons)
    {
        int axles = 0;
        for (int wagon = 0; wagon < wagons; wagon++)
        {
            axles += Corrected(train, wagon).Axles;
        }

        return axles;
    }

    /// <summary>Those of which some axle has been counted.</summary>
    private int WagonsTaken()
    {
        int wagons = 0;
        for (int axles = 0; axles < taken && wagons < trains[0].List.Wagons.Length; wagons++)
        {
            axles += Corrected(trains[0], wagons).Axles;
        }

        return wagons;
    }

    /// <summary>Drops those of trains that are gone as well.</summary>
    private void ForgetCorrections(int ofTrain, int fromWagon)
    {
        for (int index = corrections.Count - 1; index >= 0; index--)
        {
            (int train, int wagon, _, _) = corrections[index];
            if (train == ofTrain ? wagon >= fromWagon : HasAxles && train < (lastCountedOut ?? trains[0]).Id)
            {
                corrections.RemoveAt(index);
            }
        }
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
