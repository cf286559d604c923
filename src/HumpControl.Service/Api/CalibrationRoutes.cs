using HumpControl.Service.Sharing;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HumpControl.Service.Api;

internal sealed class CalibrationRoutes(LatestCalibration calibration) : IRouteGroup
{
    public void MapOn(RouteGroupBuilder api) => api.MapGet("/calibration", () => calibration.View)
        .TakesTurns(CostlyRead.Calibration).WithTags("Calibration")
        .WithSummary("What has been learnt of the yard, and what a fitter should look at");
}
