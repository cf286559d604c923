using HumpControl.Control.Tick;

namespace HumpControl.Control.Guarding;

/// <summary>The guard's place in the hump lists: which axle comes over the first counter next.</summary>
internal sealed class ListCursor
{
    /// <summary>Far more than the controller accepts.</summary>
    private const int MostTrains = 256;

    private readonly Queue<Train> trains = new(MostTrains);
    private int taken;
    private bool isStarted;

    public bool HasAxles => trains.Count > 0;

    /// <summary>The next axle may not be the one that the list names, until a train is started from its first wagon.</summary>
    public bool IsInDoubt { get; set; }

    public void Queue(Train train)
    {
        if (trains.Count < MostTrains && AxleOf(train, 0) is not null)
        {
            trains.Enqueue(train);
        }
    }

    /// <summary>Null if no list has an axle left.</summary>
    public Axle? Take()
    {
        if (!trains.TryPeek(out Train? train))
        {
            return null;
        }

        Axle? axle = AxleOf(train, taken++);
        if (AxleOf(train, taken) is null)
        {
            DropTrain();
        }

        return axle;
    }

    public void PutBack() => taken = Math.Max(0, taken - 1);

    /// <summary>The guard is not told whether an order was carried out, so it acts on one only while nothing is counted.</summary>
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

            (first, frontM) = listed.Route == ahead?.Route ? (first, frontM + ahead.Wagon.Type.LengthM) : (index, 0);
            if (number < listed.Wagon.Type.Axles)
            {
                return new Axle(listed.Route, (train.Id, first), frontM + listed.Wagon.Type.AxleOffsetsM[number], listed.Wagon.WheelLoadN);
            }

            (ahead, number) = (listed, number - listed.Wagon.Type.Axles);
        }

        return null;
    }

    private void DropTrain()
    {
        (taken, isStarted) = (0, false);
        trains.Dequeue();
    }
}
