using HumpControl.Control.Tick;

namespace HumpControl.Tests;

/// <summary>Adds up what a policy allocates inside its ticks, and nothing that its caller does between them.</summary>
internal sealed class AllocationMeter(IPolicy policy) : IPolicy
{
    public long Ticks { get; private set; }

    public long Bytes { get; private set; }

    public void Tick(FieldInputs field, FieldOutputs commands)
    {
        long before = GC.GetAllocatedBytesForCurrentThread();
        policy.Tick(field, commands);
        Bytes += GC.GetAllocatedBytesForCurrentThread() - before;
        Ticks++;
    }
}
