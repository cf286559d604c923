using HumpControl.Control.Estimation;
using HumpControl.Control.Faults;
using HumpControl.Control.Tick;
using HumpControl.Control.Tracking;

namespace HumpControl.Control.Operating;

/// <summary>Lockouts, closures, overhauls and typed values. One that names nothing in the yard is refused.</summary>
internal sealed class YardOrders(Yard yard, Restrictions restrictions, Bowl bowl, Calibration calibration, GripWatch grip)
{
    public OrderResult CarryOut(Order order, in OrderDetail detail, YardStatus status)
    {
        Route? route = yard.RouteTo(detail.Track);
        switch (order)
        {
            case Order.LockOut when (uint)detail.Retarder < yard.Retarders.Length:
                restrictions.LockOut(yard.Retarders[detail.Retarder], detail.NobodyWorksThere, status);
                return true;
            case Order.ReturnToService when (uint)detail.Retarder < yard.Retarders.Length:
                restrictions.SetLockout(detail.Retarder, lockedOut: false, nobodyWorksThere: false);
                return true;
            case Order.Cleaned when (uint)detail.Retarder < yard.Retarders.Length:
                grip.SetFouled(yard.Retarders[detail.Retarder], false);
                return true;
            case Order.CloseTrack or Order.OpenTrack when route is not null:
                restrictions.SetClosure(route, order == Order.CloseTrack);
                return true;
            case Order.SetFreeLength when route is not null && detail.FreeLengthM >= 0:
                return bowl.TypeIn(route, detail.FreeLengthM);
            case Order.SetWeather when detail.Weather is
            { WindMps: >= 0 and <= 60, TemperatureC: >= -70 and <= 60, WindFromDeg: >= -360 and <= 360 }:
                calibration.Wind.TypeIn(detail.Weather);
                return true;
            case Order.Forget when (uint)detail.Device < yard.Calibrated.Length:
                calibration.Forget(detail.Device);
                return true;
            default:
                return false;
        }
    }
}
