using HumpControl.Control.Cuts;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control.Operating;

/// <summary>When a locomotive may come onto the hump, when it has left again, and what is forgotten in between.</summary>
internal sealed class Shunting(AxleBalance balance, Traffic traffic, Crest crest, Bowl bowl)
{
    public bool MayBegin(FieldInputs field)
    {
        bool isAtRest = FieldWatch.TrainStands(field) && !FieldWatch.IsStale(field);
        foreach (Cut cut in traffic.Moving)
        {
            isAtRest &= cut.IsPushed ? cut.Progress is { IsSeen: false, TouchesTrain: true } : cut.IsInDoubt;
        }

        return isAtRest;
    }

    public void Begin(FieldInputs field)
    {
        CountAfresh(field);
        bowl.Forget();
    }

    public void CountAfresh(FieldInputs field) => balance.Open(field);

    public Why AgainstEnding(FieldInputs field) =>
        !balance.IsOpen ? Why.CountUnknown
        : !balance.ShowsClear(field) ? Why.AxlesOnHump
        : !FieldWatch.TrainStands(field) ? Why.TrainMoves
        : Why.None;

    public void End(FieldOutputs commands)
    {
        if (crest.Foremost is { IsPushed: true, Handling: Handling.NoHump } setAside)
        {
            crest.Release(setAside, CutTrigger.IsRemoved, commands);
        }

        crest.Lose();
    }
}
