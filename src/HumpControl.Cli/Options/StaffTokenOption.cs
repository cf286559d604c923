using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using HumpControl.Descriptions.Sites;
using HumpControl.Field.Sites;
using HumpControl.Rig.Truth;
using HumpControl.Rig.Wire;

namespace HumpControl.Cli.Options;

/// <summary>
/// <c>--token-file</c>, and the rig's way to a site's API. No option takes the token itself, where others could see it.
/// </summary>
internal sealed class StaffTokenOption : Option<string>
{
    private const string Variable = "HUMPCTL_TOKEN";

    public StaffTokenOption()
        : base("--token-file") =>
        (Description, HelpName) =
            ($"A file with an operator's token, if the site has tokens [default: {Variable}, or the service's own]", "file");

    public HttpOfficeClient OpenDesk(ParseResult parsed, Site site, string sitePath)
    {
        UriBuilder service = new(new Uri(site.Listen));
        if (service.Port == 0)
        {
            throw new InputException(sitePath, 0, "the rig's staff cannot find a service that listens on port 0");
        }

        service.Host = service.Host switch { "0.0.0.0" => "127.0.0.1", "[::]" => "[::1]", var host => host };
        using X509Certificate2? certificate = site.Access.Tls is { } tls ? Certificate(tls.CertificatePath) : null;
        string? kept = parsed.GetValue(this) is null && Environment.GetEnvironmentVariable(Variable) is null
            ? DefaultTokens.SecretPath(site.Access, Role.Operator)
            : null;
        HttpOfficeClient client =
            new(site.Yard, site.Access.TokensPath is null || kept is not null ? null : Token(parsed), certificate)
            {
                FindToken = () => File.Exists(kept) ? ReadKept(kept) : null,
            };
        client.ConnectTo(service.Uri);
        return client;
    }

    private static X509Certificate2 Certificate(string path)
    {
        try
        {
            return X509Certificate2.CreateFromPem(TextFile.Read(path));
        }
        catch (CryptographicException)
        {
            throw new InputException(path, 0, "this is not a PEM certificate");
        }
    }

    private static string ReadKept(string path)
    {
        try
        {
            return Checked(TextFile.Read(path), path);
        }
        catch (InputException refused)
        {
            // The staff may ask on a thread of their own, which passes on only this.
            throw new RigException(refused.Message);
        }
    }

    private static string Checked(string text, string source) =>
        text.Trim() is { Length: > 0 } token && token.All(letter => letter is > ' ' and <= '~')
            ? token
            : throw new InputException(source, 0, "must hold one token, as 'humpctl token add' prints it, and nothing else");

    private string Token(ParseResult parsed)
    {
        string? path = parsed.GetValue(this);
        string text = (path is null ? Environment.GetEnvironmentVariable(Variable) : TextFile.Read(path))
            ?? throw new InputException(
                Name, 0, $"the site has tokens, so the staff need an operator's: in this file, or in {Variable}");
        return Checked(text, path ?? Variable);
    }
}
