using HumpControl.Service.Shift;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;

namespace HumpControl.Service.Api;

/// <summary>The operator's word.</summary>
internal sealed class OrderRoutes(OrderClerk clerk, ServiceSettings settings) : IRouteGroup
{
    public void MapOn(RouteGroupBuilder api) => api.MapPost("/orders", GiveOrder);

    private async Task<IResult> GiveOrder(HttpRequest request) =>
        await clerk.TakeAsync(new OrderForm(await request.TextAsync(), settings.Yard)) is { } answer
            ? Results.Accepted(value: answer)
            : Problems.Full("orders");
}
