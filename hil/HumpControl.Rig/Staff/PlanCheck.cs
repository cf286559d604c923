using HumpControl.Office.Trains;
using HumpControl.Rig.Truth;

namespace HumpControl.Rig.Staff;

internal static class PlanCheck
{
    /// <param name="train">From 1 in the run.</param>
    /// <exception cref="RigException">The plan cannot be uncoupled from this list.</exception>
    public static void Hold(TrainPlan plan, HumpList list, int train)
    {
        int next = 1;
        foreach (PlannedCut cut in plan.Cuts)
        {
            if (cut.FirstWagon != next || next > list.Wagons.Length || cut.Wagons < 1 || cut.Wagons > list.GroupLength(next - 1))
            {
                throw new RigException($"Train {train}: cut {cut.Cut} of the plan is not the next wagons for one track.");
            }

            next += cut.Wagons;
        }

        if (next <= list.Wagons.Length)
        {
            throw new RigException($"Train {train}: the plan leaves out the wagons from {next} on.");
        }
    }
}
