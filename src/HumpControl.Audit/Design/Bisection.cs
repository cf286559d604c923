namespace HumpControl.Audit.Design;

internal static class Bisection
{
    /// <summary>The last whole number for which something holds, between two that are not tried.</summary>
    public static int Last(int holdsAt, int failsAt, Func<int, bool> holds)
    {
        while (failsAt - holdsAt > 1)
        {
            int middle = (holdsAt + failsAt) / 2;
            (holdsAt, failsAt) = holds(middle) ? (middle, failsAt) : (holdsAt, middle);
        }

        return holdsAt;
    }
}
