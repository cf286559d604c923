using HumpControl.Physics.Rolling;

namespace HumpControl.Rig.World;

/// <summary>All that happens as an axle passes a fixed place: counters, the scale, and the ends of zones and retarders.</summary>
internal sealed class AxleTriggers(
    Yard yard, Instruments instruments, Interlocking interlocking, Beams beams, Bowl bowl, FieldInputs readings)
{
    private readonly Mark[][] marksByRoute = [.. yard.Routes.Select(route => MarksOf(route, instruments.Sensors.CounterAtM))];

    private enum Kind
    {
        Counter,
        Scale,
        ZoneStart,
        ZoneEnd,
        RetarderStart,
        RetarderEnd,
        Nothing,
    }

    /// <summary>A train is set down past any counter on its approach, which does not see those axles.</summary>
    public void SetDown(Body body)
    {
        foreach (Wheelsets wheelsets in body.Wheelsets)
        {
            RollingWagon wagon = wheelsets.Wagon;
            for (int axle = 0; axle < wheelsets.NextMark.Length; axle++)
            {
                double atM = wagon.FrontM - wagon.Wagon.AxleOffsetsM[axle];
                wheelsets.SeenLateM[axle] = instruments.DrawSeenLateM();
                wheelsets.NextMark[axle] =
                    marksByRoute[body.Route.Index].TakeWhile(mark => mark.AtM <= atM && mark.Kind <= Kind.Scale).Count();
            }
        }
    }

    public void Watch(Body body)
    {
        foreach (Wheelsets wheelsets in body.Wheelsets)
        {
            if (wheelsets.Wagon.FrontM >= wheelsets.QuietUntilM)
            {
                PassMarks(body, wheelsets);
            }
        }
    }

    /// <summary>For a body that has moved up the line: counters count its axles back.</summary>
    public void WatchBack(Body body)
    {
        Mark[] marks = marksByRoute[body.Route.Index];
        foreach (Wheelsets wheelsets in body.Wheelsets)
        {
            wheelsets.QuietUntilM = double.NegativeInfinity;
            for (int axle = 0; axle < wheelsets.NextMark.Length; axle++)
            {
                double atM = wheelsets.Wagon.FrontM - wheelsets.Wagon.Wagon.AxleOffsetsM[axle];
                while (wheelsets.NextMark[axle] > 0 && marks[wheelsets.NextMark[axle] - 1].AtM > atM)
                {
                    if (marks[--wheelsets.NextMark[axle]].Device is AxleCounter counter)
                    {
                        instruments.Count(counter, agoMs: 0, axles: -1);
                    }
                }
            }
        }
    }

    public void Divert(Body body, Route route)
    {
        body.Divert(route);
        Rerouted(body);
    }

    public void Rerouted(Body body)
    {
        interlocking.Notify();
        foreach (Wheelsets wheelsets in body.Wheelsets)
        {
            wheelsets.QuietUntilM = double.NegativeInfinity;
        }
    }

    private void PassMarks(Body body, Wheelsets wheelsets)
    {
        RollingWagon wagon = wheelsets.Wagon;
        double quietUntilM = double.PositiveInfinity;
        for (int axle = 0; axle < wheelsets.NextMark.Length; axle++)
        {
            double offsetM = wagon.Wagon.AxleOffsetsM[axle];
            Mark mark;
            while ((mark = NextMark(body, wheelsets, axle)).AtM + offsetM <= wagon.FrontM)
            {
                wheelsets.NextMark[axle]++;
                double agoMs = 1000 * (wagon.FrontM - offsetM - mark.AtM) / Math.Max(wagon.SpeedMps, 1e-6);
                Pass(body, wheelsets, axle, mark, Math.Clamp(agoMs, 0, Scan.Ms));
            }

            quietUntilM = Math.Min(quietUntilM, mark.AtM + offsetM);
        }

        wheelsets.QuietUntilM = quietUntilM;
    }

    private Mark NextMark(Body body, Wheelsets wheelsets, int axle)
    {
        Mark mark = marksByRoute[body.Route.Index][wheelsets.NextMark[axle]];
        return mark.Kind == Kind.Counter ? mark with { AtM = mark.AtM + wheelsets.SeenLateM[axle] } : mark;
    }

    private void Pass(Body body, Wheelsets wheelsets, int axle, Mark mark, double agoMs)
    {
        bool isFirst = axle == 0, isLast = axle == wheelsets.NextMark.Length - 1;
        switch (mark.Kind, mark.Device)
        {
            case (Kind.Counter, AxleCounter counter):
                instruments.Count(counter, agoMs);
                wheelsets.SeenLateM[axle] = instruments.DrawSeenLateM();
                break;
            case (Kind.Scale, _):
                instruments.Weigh(wheelsets.Wagon.Wagon);
                break;
            case (Kind.ZoneStart, RailSwitch railSwitch) when isFirst && wheelsets == body.Wheelsets[0]:
                if (interlocking.SideOf(railSwitch) != body.Route.SideAt(railSwitch))
                {
                    Divert(body, yard.Diverted(body.Route, railSwitch));
                }

                break;
            case (Kind.ZoneEnd, _) when isLast:
                interlocking.Notify();
                break;
            case (Kind.RetarderStart, Retarder retarder) when isFirst:
                Enter(body, wheelsets, retarder);
                break;
            case (Kind.RetarderEnd, Retarder retarder) when isLast:
                Leave(body, wheelsets, retarder);
                break;
        }
    }

    private void Enter(Body body, Wheelsets wheelsets, Retarder retarder)
    {
        Cut cut = wheelsets.Cut;
        wheelsets.ChangesAtEntry.Enqueue(beams.ChangesOf(retarder));
        cut.MeetShoes(wheelsets.Wagon, retarder, beams.FrictionLeft(retarder));
        if (wheelsets.Wagon == cut.Wagons[0])
        {
            cut.Passages.Add(beams.Enter(retarder, body.SpeedMps, readings.ClockMs));
            cut.FreeLengthM = retarder == body.Route.Retarders[^1]
                ? bowl.NearestM(body.Route, body) - body.Route.BowlFromM
                : null;
        }
    }

    private void Leave(Body body, Wheelsets wheelsets, Retarder retarder)
    {
        Cut cut = wheelsets.Cut;
        cut.MostStepChanges =
            Math.Max(cut.MostStepChanges, (int)(beams.ChangesOf(retarder) - wheelsets.ChangesAtEntry.Dequeue()));
        Passage passage = cut.Passages[body.Route.Retarders.IndexOf(retarder)];
        if (passage.Braked)
        {
            beams.Rub(retarder, cut.IsOiled);
        }

        if (wheelsets.Wagon == cut.Wagons[^1])
        {
            passage.ExitMps = body.SpeedMps;
            beams.Leave(passage);
        }
    }

    private static Mark[] MarksOf(Route route, double[] counterAtM)
    {
        IEnumerable<RailSwitch> switches = route.Turnouts.Select(turnout => turnout.Switch);
        Mark[] marks =
        [
            .. route.Counters.Select(counter => new Mark(counterAtM[counter.Index], Kind.Counter, counter)),
            .. route.Sections.Select(section => section.Scale).OfType<Scale>()
                .Select(scale => new Mark(scale.AtM, Kind.Scale, scale)),
            .. switches.Select(railSwitch => new Mark(railSwitch.LockedFromM, Kind.ZoneStart, railSwitch)),
            .. switches.Select(railSwitch => new Mark(railSwitch.LockedToM, Kind.ZoneEnd, railSwitch)),
            .. route.Retarders.Select(retarder => new Mark(retarder.FromM, Kind.RetarderStart, retarder)),
            .. route.Retarders.Select(retarder => new Mark(retarder.ToM, Kind.RetarderEnd, retarder)),
            new Mark(double.PositiveInfinity, Kind.Nothing, null),
        ];
        return [.. marks.OrderBy(mark => mark.AtM)];
    }

    private readonly record struct Mark(double AtM, Kind Kind, Device? Device);
}
