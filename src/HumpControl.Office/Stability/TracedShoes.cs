namespace HumpControl.Office.Stability;

/// <summary>The shoes' forces during a run. A read-back changes as the shoes arrive, so they set off one lag before it.</summary>
internal sealed class TracedShoes
{
    private readonly Route route;
    private readonly Queue<(long AtMs, int Step)>[] commands;
    private readonly Shoes[] shoes;
    private readonly double[] forcesN;

    public TracedShoes(Yard yard, CutRun run)
    {
        (route, shoes, forcesN) = (run.Route, new Shoes[yard.Retarders.Length], new double[yard.Retarders.Length]);
        commands = [.. route.Retarders.Select(retarder => CommandsTo(retarder, run))];
    }

    /// <summary>The mean forces over the time that begins now, by the yard's retarder index.</summary>
    public ReadOnlySpan<double> ForcesN(long nowMs, double durationS)
    {
        for (int place = 0; place < commands.Length; place++)
        {
            (int index, RetarderType type) = (route.Retarders[place].Index, route.Retarders[place].Type);
            while (commands[place].TryPeek(out (long AtMs, int Step) next) && next.AtMs <= nowMs)
            {
                shoes[index].Command(type.ForceN(commands[place].Dequeue().Step), type.ApplyS, type.ReleaseS);
            }

            forcesN[index] = shoes[index].Advance(durationS);
        }

        return forcesN;
    }

    private static Queue<(long, int)> CommandsTo(Retarder retarder, CutRun run)
    {
        Queue<(long, int)> given = new();
        int last = 0;
        foreach (TracePoint point in run.Trace)
        {
            int step = Math.Clamp(point.Steps[retarder.Index], 0, retarder.Type.TopStep);
            if (step != last)
            {
                given.Enqueue((point.ClockMs - retarder.Type.LagMs(last, step), step));
            }

            last = step;
        }

        return given;
    }
}
