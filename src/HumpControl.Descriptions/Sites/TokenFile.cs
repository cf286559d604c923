using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using HumpControl.Descriptions.Yaml;

namespace HumpControl.Descriptions.Sites;

public enum Role
{
    /// <summary>Reads.</summary>
    Viewer,

    /// <summary>Reads, and gives lists, orders and acknowledgements.</summary>
    Operator,
}

/// <summary>A token as it is kept: the secret itself is shown once, and stored nowhere.</summary>
/// <param name="Sha256">Of the secret's UTF-8 bytes, in lower-case hexadecimal.</param>
public sealed record Token(string Name, Role Role, string Sha256)
{
    public const int LongestName = 60;

    /// <summary>The secret has 256 random bits, so a plain hash guards it as well as a slow one would.</summary>
    public static Token Make(string name, Role role, out string secret)
    {
        secret = $"hump_{Base64Url.EncodeToString(RandomNumberGenerator.GetBytes(32))}";
        return new Token(name, role, HashOf(secret));
    }

    public static string HashOf(string secret) => Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(secret)));

    /// <summary>Names that differ only in case would pass for one person's in the journal.</summary>
    public bool IsNamed(string name) => Name.Equals(name, StringComparison.OrdinalIgnoreCase);
}

/// <summary>The API's tokens in YAML. Reading throws <see cref="InputException"/> unless they are sound.</summary>
public static class TokenFile
{
    public const int Format = 1;
    internal const int MostTokens = 500;

    private static readonly Dictionary<string, Role> Roles =
        new(StringComparer.OrdinalIgnoreCase) { ["viewer"] = Role.Viewer, ["operator"] = Role.Operator };

    public static string NameOf(Role role) => Roles.First(each => each.Value == role).Key;

    public static ImmutableArray<Token> Load(string path) => Parse(TextFile.Read(path), path);

    public static ImmutableArray<Token> Parse(string text, string fileName)
    {
        FaultList faults = new(fileName);
        YamlMap file = YamlTree.Parse(text, Format, faults).Map("format", "tokens");
        _ = file["format"];
        List<Token> tokens = [];
        foreach (YamlValue entry in file["tokens"].List(0, MostTokens))
        {
            YamlMap given = entry.Map("name", "role", "sha256");
            (YamlValue name, YamlValue hash) = (given["name"], given["sha256"]);
            Token token = new(name.Text(Token.LongestName), given["role"].OneOf(Roles), ReadHash(hash));
            if (tokens.Exists(other => other.IsNamed(token.Name)))
            {
                name.Refuse($"two tokens are named {Wording.Quote(token.Name)}");
            }
            else if (tokens.Find(other => other.Sha256 == token.Sha256) is { } twin)
            {
                hash.Refuse($"this is the same token as {Wording.Quote(twin.Name)}");
            }

            tokens.Add(token);
        }

        faults.ThrowIfAny();
        return [.. tokens];
    }

    /// <summary>Text that <see cref="Parse"/> reads back as the same tokens.</summary>
    public static string ToYaml(IReadOnlyCollection<Token> tokens) =>
        $"# The hashes of the HTTP API's tokens. `humpctl token` rewrites this file.\nformat: {Format}\n"
        + (tokens.Count == 0 ? "tokens: []\n" : "tokens:\n")
        + string.Concat(tokens.Select(token => $"  - name: '{token.Name.Replace("'", "''", StringComparison.Ordinal)}'\n"
            + $"    role: {NameOf(token.Role)}\n    sha256: '{token.Sha256}'\n"));

    /// <summary>A wrong value is not quoted, since it may be the secret itself.</summary>
    private static string ReadHash(YamlValue value)
    {
        if (value.Scalar is { Length: 2 * SHA256.HashSizeInBytes } hash && hash.All(char.IsAsciiHexDigit))
        {
            return hash.ToLowerInvariant();
        }

        value.Refuse("sha256 must be the token's hash, as 64 hexadecimal digits; 'humpctl token add' writes it");
        return "";
    }
}
