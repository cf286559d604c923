namespace HumpControl.Rig.InProcess;

/// <summary>What joins the rig's registers to a service in the same process, and keeps the time of both.</summary>
internal interface IWiring
{
    /// <summary>Lets at least one scan pass. In each the yard moves, and then the service may tick.</summary>
    void Scan(Action tick);

    /// <summary>Forgets all that a restart of the service loses.</summary>
    void Restart();

    /// <summary>False while a service that has just started is waiting for its first readings.</summary>
    bool TryRead(FieldInputs field);

    void Write(FieldOutputs commands);
}
