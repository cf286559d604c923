using System.CommandLine;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using HumpControl.Field.Sites;
using HumpControl.Formats;
using HumpControl.Formats.Reading;
using HumpControl.Formats.Sites;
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
            ($"A file with an operator's token, if the site has tokens [default: the variable {Variable}]", "file");

    public HttpDesk OpenDesk(ParseResult parsed, Site site, string sitePath)
    {
        UriBuilder service = new(new Uri(site.Listen));
        if (service.Port == 0)
        {
            throw new InputException(sitePath, 0, "the rig's staff cannot find a service that listens on port 0");
        }

        service.Host = service.Host switch { "0.0.0.0" => "127.0.0.1", "[::]" => "[::1]", var host => host };
        using X509Certificate2? certificate = site.Access.Tls is { } tls ? Certificate(tls.CertificatePath) : null;
        HttpDesk desk = new(site.Yard, site.Access.TokensPath is null ? null : Token(parsed), certificate);
        desk.ConnectTo(service.Uri);
        return desk;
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

    private string Token(ParseResult parsed)
    {
        string? path = parsed.GetValue(this);
        string token = (path is null ? Environment.GetEnvironmentVariable(Variable) : TextFile.Read(path))?.Trim()
            ?? throw new InputException(
                Name, 0, $"the site has tokens, so the staff need an operator's: in this file, or in {Variable}");
        return token.Length > 0 && token.All(letter => letter is > ' ' and <= '~')
            ? token
            : throw new InputException(
                path ?? Variable, 0, "must hold one token, as 'humpctl token add' prints it, and nothing else");
    }
}
