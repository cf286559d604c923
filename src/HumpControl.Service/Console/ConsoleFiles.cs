using System.Collections.Frozen;
using System.Reflection;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.AspNetCore.Routing;
using Microsoft.AspNetCore.StaticFiles;

namespace HumpControl.Service.Console;

/// <summary>Serves the operator's console from the assembly. Its files tell nothing of the yard, so they need no token.</summary>
internal static class ConsoleFiles
{
    private const string Folder = "console/";

    private static readonly Assembly Holder = typeof(ConsoleFiles).Assembly;

    private static readonly IDictionary<string, string> MediaTypes = new FileExtensionContentTypeProvider().Mappings;

    /// <summary>By path. A build on Windows writes the folders in a resource's name with backslashes.</summary>
    private static readonly FrozenDictionary<string, string> Resources = Holder.GetManifestResourceNames()
        .Where(name => name.StartsWith(Folder, StringComparison.Ordinal))
        .ToFrozenDictionary(name => name[Folder.Length..].Replace('\\', '/'));

    public static void MapConsole(this IEndpointRouteBuilder app)
    {
        string[] reads = [HttpMethods.Get, HttpMethods.Head];
        app.MapMethods("/", reads, () => FileAt("index.html")).ExcludeFromDescription();
        app.MapMethods($"/{Folder}{{**path}}", reads, InFolder).ExcludeFromDescription();
    }

    /// <summary>The page's own links hold only at the root.</summary>
    private static IResult InFolder(string? path) => path is null or "index.html" ? Results.Redirect("/") : FileAt(path);

    private static IResult FileAt(string path) =>
        Resources.TryGetValue(path, out string? name) && Holder.GetManifestResourceStream(name) is { } content
            ? Results.Stream(content, $"{MediaTypes[Path.GetExtension(path)]}; charset=utf-8")
            : Results.NotFound();
}
