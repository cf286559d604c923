namespace HumpControl.Service.Sharing;

/// <summary>Copies of one tick's inputs and outputs, for any thread to read and for none to change.</summary>
internal sealed record ScanSnapshot(FieldInputs Field, FieldOutputs Commands)
{
    public YardStatus Status => Commands.YardStatus;

    /// <summary>Null if there is neither a station's nor a typed one.</summary>
    public Weather? Weather => Status.WeatherIsKnown ? Status.Weather : null;
}
