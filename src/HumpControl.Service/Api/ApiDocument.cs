using System.Text.Json.Nodes;
using System.Text.Json.Serialization;
using HumpControl.Service.Forms;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.OpenApi;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.OpenApi;

namespace HumpControl.Service.Api;

/// <summary>What /openapi/v1.json says beyond each route's own description: the token, and the refusals that all share.</summary>
internal static class ApiDocument
{
    private const string TokenScheme = "token";

    public static void Describe(OpenApiOptions options) =>
        options.AddSchemaTransformer(Mend).AddOperationTransformer(AddRefusals).AddDocumentTransformer(AddFront);

    /// <summary>A route reads its body under any Content-Type, since callers seldom give the right one.</summary>
    /// <param name="orFile">The body may be a file instead.</param>
    public static RouteHandlerBuilder Takes<T>(this RouteHandlerBuilder route, bool orFile = false)
        where T : JsonForm => route.Accepts<T>("application/json", "*/*").AddOpenApiOperationTransformer((operation, _, _) =>
    {
        IDictionary<string, OpenApiMediaType> content = operation.RequestBody!.Content!;
        content.Remove("*/*");
        foreach (string type in orFile ? ["text/csv", "application/octet-stream"] : (string[])[])
        {
            content[type] = new() { Schema = new OpenApiSchema { Type = JsonSchemaType.String, Format = "binary" } };
        }

        return Task.CompletedTask;
    });

    /// <summary>
    /// The framework calls a double an object once it may be NaN, lets an enumeration hold null besides the null that it adds
    /// to a property, and requires a property that is left out when it is null.
    /// </summary>
    private static Task Mend(OpenApiSchema schema, OpenApiSchemaTransformerContext context, CancellationToken cancelled)
    {
        Type given = context.JsonTypeInfo.Type, plain = Nullable.GetUnderlyingType(given) ?? given;
        if (plain == typeof(double) || plain == typeof(float))
        {
            (schema.Type, schema.AnyOf) =
                (plain == given ? JsonSchemaType.Number : JsonSchemaType.Number | JsonSchemaType.Null, null);
        }
        else if (plain.IsEnum)
        {
            (schema.Type, schema.Enum) = (JsonSchemaType.String, schema.Enum?.OfType<JsonNode>().ToList());
        }
        else if (plain.IsSubclassOf(typeof(JsonForm)) && !plain.IsAbstract)
        {
            schema.AdditionalPropertiesAllowed = false;
        }
        else if (plain == typeof(object))
        {
            schema.Type = JsonSchemaType.String;
        }

        schema.Required?.ExceptWith(context.JsonTypeInfo.Properties
            .Where(property => property.AttributeProvider?.IsDefined(typeof(JsonIgnoreAttribute), inherit: false) == true)
            .Select(property => property.Name));
        return Task.CompletedTask;
    }

    private static Task AddFront(OpenApiDocument document, OpenApiDocumentTransformerContext context, CancellationToken cancelled)
    {
        document.Info = new OpenApiInfo
        {
            Title = "HumpControl",
            Version = "v1",
            Description = "Hump lists and orders in; plans, cuts, alarms and the bowl's contents out. "
                + "Where the site has tokens, GET takes a viewer's or an operator's, and POST an operator's. "
                + "A number that is not finite comes as the text NaN, Infinity or -Infinity.",
        };
        document.AddComponent(TokenScheme, new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });

        // The empty requirement is that of a site with no tokens.
        document.Security = [new() { [new OpenApiSecuritySchemeReference(TokenScheme, document)] = [] }, []];
        return Task.CompletedTask;
    }

    private static async Task AddRefusals(
        OpenApiOperation operation, OpenApiOperationTransformerContext context, CancellationToken cancelled)
    {
        // A route outside the API, such as a health route, answers in its own way.
        if (!$"/{context.Description.RelativePath}".StartsWith(HttpApi.Root, StringComparison.Ordinal))
        {
            return;
        }

        OpenApiDocument document = context.Document!;
        document.AddComponent(nameof(InputProblem), await context.GetOrCreateSchemaAsync(typeof(InputProblem), null, cancelled));
        document.AddComponent(nameof(Problem), await context.GetOrCreateSchemaAsync(typeof(Problem), null, cancelled));

        bool hasBody = HttpMethods.IsPost(context.Description.HttpMethod ?? "");
        bool hasQuery = operation.Parameters?.Any(parameter => parameter.In == ParameterLocation.Query) == true;
        int[] shared = hasBody ? [400, 401, 403, 413, 429] : hasQuery ? [400, 401, 403, 429] : [401, 403, 429];
        IEnumerable<int> own = (operation.Responses ??= []).Keys.Select(key => int.TryParse(key, out int status) ? status : 0);
        foreach (int status in own.Where(status => status >= 400).Union(shared).ToList())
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
