namespace HumpControl.Field.Links;

/// <summary>What the controller would have commanded of a retarder, beside what the operator has made it do.</summary>
public readonly record struct ShadowStep(long ClockMs, Retarder Retarder, int Wanted, int InForce);

/// <summary>A yard that is only watched. No command gets past this class, so the links never have one to write.</summary>
/// <param name="changed">Told whenever either step of a retarder changes.</param>
public sealed class ShadowField(Yard yard, IField watched, Action<ShadowStep> changed) : IField
{
    private readonly int[] inForce = new int[yard.Retarders.Length];
    private readonly (int Wanted, int InForce)[] told = new (int, int)[yard.Retarders.Length];
    private long clockMs;

    public void AwaitScan(CancellationToken stopping) => watched.AwaitScan(stopping);

    /// <summary>Every retarder is on manual, so that the controller reckons with the steps that are really in force.</summary>
    public void Read(FieldInputs field)
    {
        watched.Read(field);
        clockMs = field.ClockMs;
        for (int index = 0; index < inForce.Length; index++)
        {
            inForce[index] = field.Retarders[index].Step;
            field.Retarders[index] = field.Retarders[index] with { Manual = true };
        }
    }

    public void Write(FieldOutputs commands, CancellationToken stopping)
    {
        for (int index = 0; index < told.Length; index++)
        {
            if (told[index] != (commands.Steps[index], inForce[index]))
            {
                told[index] = (commands.Steps[index], inForce[index]);
                changed(new ShadowStep(clockMs, yard.Retarders[index], commands.Steps[index], inForce[index]));
            }
        }
    }

    public bool WriteLast(FieldOutputs commands) => true;

    public void Dispose() => watched.Dispose();
}
