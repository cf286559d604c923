namespace HumpControl.Field.Links;

public enum Pace
{
    /// <summary>A scan every 20 ms of the gateway's clock, whatever the links do.</summary>
    RealTime,

    /// <summary>A scan for each new value of the PLC's clock. Only a simulated yard can wait like that.</summary>
    Lockstep,
}

/// <summary>The yard as the scan's thread sees it. Each scan calls the first three methods in order.</summary>
public interface IField : IDisposable
{
    void AwaitScan(CancellationToken stopping);

    /// <summary>Fills all but the train and the order.</summary>
    void Read(FieldInputs field);

    void Write(FieldOutputs commands, CancellationToken stopping);

    /// <summary>After the last scan: writes once more, and waits for it briefly. False if the PLC did not take it.</summary>
    bool WriteLast(FieldOutputs commands);
}
