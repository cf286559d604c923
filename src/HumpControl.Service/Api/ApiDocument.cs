using System.Collections.Immutable;
using HumpControl.Formats;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.OpenApi;

namespace HumpControl.Service.Api;

/// <summary>What /openapi/v1.json says beyond each route's own description: the token, and the refusals that all share.</summary>
internal static class ApiDocument
{
    private const string TokenScheme = "token";

    public static void Describe(OpenApiOptions options) => options.AddOperationTransformer(AddRefusals).AddDocumentTransformer(AddFront);

    private static Task AddFront(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancelled)
    {
        document.Info = new OpenApiInfo
        {
            Title = "HumpControl",
            Version = "v1",
            Description = "Hump lists and orders in; plans, cuts, alarms and the bowl's contents out. "
                + "Where the site has tokens, GET takes a viewer's or an operator's, and POST an operator's.",
        };
        document.AddComponent(TokenScheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });

        // The empty requirement is that of a site with no tokens.
        document.Security = [new() { [new OpenApiSecuritySchemeReference(TokenScheme, document)] = [] }, []];
        return Task.CompletedTask;
    }

    private static async Task AddRefusals(OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancelled)
    {
        OpenApiDocument document = context.Document!;
        document.AddComponent(nameof(InputProblem), await context.GetOrCreateSchemaAsync(typeof(InputProblem), null, cancelled));
        document.AddComponent(nameof(Problem), await context.GetOrCreateSchemaAsync(typeof(Problem), null, cancelled));

        bool hasBody = HttpMethods.IsPost(context.Description.HttpMethod ?? "");
        int[] statuses =
        [
            .. hasBody || operation.Parameters?.Any(parameter => parameter.In == ParameterLocation.Query) == true ? [400] : (int[])[],
            401, 403, 429,
            .. hasBody ? [413] : (int[])[],
            .. (operation.Responses ??= []).Keys.Select(key => int.TryParse(key, out int status) ? status : 0).Where(status => status >= 400),
        ];

        // A route outside the API, such as a health route, answers in its own way.
        foreach (int status in $"/{context.Description.RelativePath}".StartsWith(HttpApi.Root, StringComparison.Ordinal) ? statuses : [])
        {
            OpenApiSchemaReference schema = new(status == 400 ? nameof(InputProblem) : nameof(Problem), document);
            operation.Responses[$"{status}"] = new OpenApiResponse
            {
                Description = ReasonPhrases.GetReasonPhrase(status),
                Content = new Dictionary<string, OpenApiMediaType> { ["application/problem+json"] = new() { Schema = schema } },
            };
        }
    }

    /// <summary>The members of RFC 9457's problem details that every refusal has.</summary>
    private sealed record Problem(string Title, int Status, string Detail);

    private sealed record InputProblem(string Title, int Status, string Detail, ImmutableArray<InputFault> Faults);
}
