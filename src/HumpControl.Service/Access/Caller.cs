using HumpControl.Descriptions.Sites;
using Microsoft.AspNetCore.Http;

namespace HumpControl.Service.Access;

/// <summary>Who sent a request.</summary>
/// <param name="Name">The token's; null where the site has no tokens.</param>
internal sealed record Caller(string? Name, Role Role)
{
    /// <summary>Any program on this machine, where the site has no tokens.</summary>
    public static Caller Local { get; } = new(null, Role.Operator);

    /// <summary>Lets a route take the caller as a parameter.</summary>
    public static ValueTask<Caller?> BindAsync(HttpContext context) => ValueTask.FromResult(context.Features.Get<Caller>());

    /// <summary>The name for the record. Anyone can type any name, so a token's goes first.</summary>
    public string? Or(string? typedName) => Name ?? typedName;
}
