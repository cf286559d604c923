namespace HumpControl.Field.Links;

/// <summary>A yard that is only watched. No command gets past this class, so the links never have one to write.</summary>
public sealed class ShadowField(IField watched) : IField
{
    public void AwaitScan(CancellationToken stopping) => watched.AwaitScan(stopping);

    /// <summary>Every retarder is on manual, so that the controller reckons with the steps that are really in force.</summary>
    public void Read(FieldInputs field)
    {
        watched.Read(field);
        foreach (ref RetarderReading reading in field.Retarders.AsSpan())
        {
            reading = reading with { Manual = true };
        }
    }

    public void Write(FieldOutputs commands, CancellationToken stopping)
    {
    }

    public bool WriteLast(FieldOutputs commands) => true;

    public void Dispose() => watched.Dispose();
}
