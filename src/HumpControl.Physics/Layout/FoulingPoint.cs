namespace HumpControl.Physics.Layout;

/// <summary>The place past a switch from which a wagon on one branch lets another go by on the other.</summary>
internal static class FoulingPoint
{
    /// <summary>Between the two centre lines, where 1520 mm railways set the fouling post.</summary>
    private const double ClearM = 4.1;

    /// <summary>Past the points of a 1/6 switch, for a plan that does not show its branches parting.</summary>
    private const double UsualM = 35;

    private const double FarthestM = 100, StepM = 0.25;

    /// <param name="left">With <paramref name="right"/>, the two routes that lie closest on either side.</param>
    public static double Between(Route left, Route right, double pointsM)
    {
        (double northM, double eastM) = (0, 0);
        for (double atM = pointsM; atM < pointsM + FarthestM; atM += StepM)
        {
            (double leftSin, double leftCos) = Portable.SinCos(left.Alignment.HeadingRad(atM + StepM / 2));
            (double rightSin, double rightCos) = Portable.SinCos(right.Alignment.HeadingRad(atM + StepM / 2));
            (northM, eastM) = (northM + (leftCos - rightCos) * StepM, eastM + (leftSin - rightSin) * StepM);
            if (northM * northM + eastM * eastM >= ClearM * ClearM)
            {
                return atM + StepM;
            }
        }

        return pointsM + UsualM;
    }
}
