using HumpControl.Control.Cuts;

namespace HumpControl.Control.Regulation;

/// <summary>
/// Keeps each position's account of the energy it has taken off. While the shoes bite, whatever the sensors correct
/// in the speed is put down to them, which closes the loop around a friction that was guessed wrongly.
/// </summary>
internal static class WorkDone
{
    public static void Book(Cut cut, double durationS)
    {
        double totalMps2 = 0;
        for (int retarder = 0; retarder < cut.Route.Retarders.Length; retarder++)
        {
            totalMps2 += cut.Filter.BrakingMps2(retarder);
        }

        if (totalMps2 == 0)
        {
            return;
        }

        double taken = cut.SpeedMps * (totalMps2 * durationS - cut.Filter.SpeedCorrectionMps);
        for (int position = 0, retarder = 0; position <= cut.LastPosition; position++)
        {
            for (int end = retarder + cut.Route.Positions[position].Retarders.Length; retarder < end; retarder++)
            {
                cut.Braking[position].Done += taken * cut.Filter.BrakingMps2(retarder) / totalMps2;
            }
        }
    }
}
