using HumpControl.Office.Saved;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;

namespace HumpControl.Service.Api;

/// <summary>Every refusal as RFC 9457 problem details.</summary>
internal static partial class Problems
{
    /// <param name="detail">For a programmer, in the terms of the API.</param>
    /// <param name="message">For an operator, where a console can meet it.</param>
    public static IResult Of(int status, string detail, Message? message = null) => Results.Problem(
        detail, statusCode: status, extensions: message is null ? null
            : new Dictionary<string, object?> { ["message"] = message });

    public static IResult NoTrain(int id) =>
        Of(StatusCodes.Status404NotFound, $"There is no train {id}. The last {OfficeLimits.TrainsKept} are kept.",
            Message.Of("train.forgotten"));

    public static IResult Full(string what) =>
        Of(StatusCodes.Status429TooManyRequests, $"At least {OfficeLimits.MostWaiting} {what} are already waiting.");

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
                { StatusCode: >= StatusCodes.Status400BadRequest and var status, ContentType: null } =>
                    Of(status, "The request does not fit this route. /openapi/v1.json describes it."),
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
        catch (Exception failure) when (!context.Response.HasStarted && !context.RequestAborted.IsCancellationRequested)
        {
            LogFailure(context.RequestServices.GetRequiredService<ILoggerFactory>().CreateLogger(typeof(Problems)), failure);
            problem = Of(StatusCodes.Status500InternalServerError, "The service could not answer. Its log has the cause.");
        }

        if (problem is not null)
        {
            await problem.ExecuteAsync(context);
        }
    }

    [LoggerMessage(LogLevel.Error, "A request could not be answered.")]
    private static partial void LogFailure(ILogger log, Exception failure);
}
