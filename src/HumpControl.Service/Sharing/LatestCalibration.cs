using HumpControl.Control.Carrying;
using HumpControl.Control.Estimation;
using HumpControl.Office.Calibration;
using HumpControl.Office.Events;
using HumpControl.Service.Settings;

namespace HumpControl.Service.Sharing;

/// <summary>The calibration, worked out from the last state that the scan posted, so that no reader meets the tick.</summary>
internal sealed class LatestCalibration
{
    private volatile Lazy<CalibrationView> view;

    public LatestCalibration(ServiceSettings settings, ControlSettings control, EventFeed feed)
    {
        Lazy<CalibrationView> ViewOf(CarriedState? state) =>
            new(() => CalibrationView.Of(settings.Yard, CalibrationRecord.Of(settings.Yard, control, state)));

        view = ViewOf(settings.State);
        feed.Published += (_, officeEvent) => view = officeEvent is StateCarried carried ? ViewOf(carried.State) : view;
    }

    public CalibrationView View => view.Value;
}
