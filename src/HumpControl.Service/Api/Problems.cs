using HumpControl.Control.Office;
using HumpControl.Formats;
using Microsoft.AspNetCore.Http;

namespace HumpControl.Service.Api;

/// <summary>Every refusal as RFC 9457 problem details.</summary>
internal static class Problems
{
    public static IResult Of(int status, string detail) => Results.Problem(detail, statusCode: status);

    public static IResult NoTrain(int id) =>
        Of(StatusCodes.Status404NotFound, $"There is no train {id}. The last {HumpOffice.TrainsKept} are kept.");

    public static IResult Full(string what) =>
        Of(StatusCodes.Status429TooManyRequests, $"{HumpOffice.MostWaiting} {what} are already waiting.");

    public static async Task Explain(HttpContext context, RequestDelegate next)
    {
        IResult? problem;
        try
        {
            await next(context);
            problem = context.Response switch
            {
                { HasStarted: true } => null,
                { StatusCode: StatusCodes.Status404NotFound } =>
                    Of(StatusCodes.Status404NotFound, "There is no such route. /openapi/v1.json lists them all."),
                { StatusCode: StatusCodes.Status405MethodNotAllowed } =>
                    Of(StatusCodes.Status405MethodNotAllowed, $"This route takes {context.Response.Headers.Allow}."),
                _ => null,
            };
        }
        catch (InputException refused)
        {
            Dictionary<string, object?> faults = new() { ["faults"] = refused.Faults };
            problem = Results.Problem(refused.Message, statusCode: StatusCodes.Status400BadRequest, extensions: faults);
        }
        catch (BadHttpRequestException refused)
        {
            problem = Of(refused.StatusCode, refused.Message);
        }

        if (problem is not null)
        {
            await problem.ExecuteAsync(context);
        }
    }
}
