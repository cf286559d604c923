using System.CommandLine;
using System.Text;
using HumpControl.Cli.Options;
using HumpControl.Cli.Shell;
using HumpControl.Descriptions.Sites;
using HumpControl.Field.Sites;
using HumpControl.Reporting;

namespace HumpControl.Cli.Commands;

/// <summary><c>humpctl token</c>: makes, lists and revokes the tokens of a site's HTTP API.</summary>
internal sealed class TokenCommand(Terminal terminal)
{
    private readonly SiteOption config = new() { Required = true };
    private readonly Argument<string> name = new("name") { Description = "Who or what uses it, as the journal will name them" };
    private readonly Option<Role> role = new Option<Role>("--role")
    {
        Description = "A viewer reads; an operator also gives orders",
        Required = true,
    }.AcceptOnlyFromAmong([.. Enum.GetValues<Role>().Select(TokenFile.NameOf)]);

    private readonly JsonOption json = new();

    public static Command Create(Terminal terminal)
    {
        var token = new TokenCommand(terminal);
        Command add = new(
            "add",
            "Make a token, and show it this once. Example: humpctl token add wall --role viewer --config site.yaml")
        {
            token.name, token.role, token.config, token.json,
        };
        Command list = new("list", "Show each token's name and role. Example: humpctl token list --config site.yaml")
        {
            token.config, token.json,
        };
        Command revoke = new(
            "revoke",
            "End a token, also in a running service. Example: humpctl token revoke desk-1 --config site.yaml")
        {
            token.name, token.config, token.json,
        };
        add.SetAction(token.Add);
        list.SetAction(parsed => token.Print(Load(token.PathOf(parsed)), parsed));
        revoke.SetAction(token.Revoke);
        return new Command(
            "token", "Keep the HTTP API's tokens. Example: humpctl token add desk-1 --role operator --config site.yaml")
        {
            add, list, revoke,
        };
    }

    private static ImmutableArray<Token> Load(string path) => Path.Exists(path) ? TokenFile.Load(path) : [];

    private string PathOf(ParseResult parsed) => config.Load(parsed).Access.TokensPath
        ?? throw new InputException(
            parsed.GetRequiredValue(config), 0, "the site has no tokens; remove the line 'tokens: none'");

    private int Add(ParseResult parsed)
    {
        (string path, string given) = (PathOf(parsed), parsed.GetRequiredValue(name).Trim());
        Site site = config.Load(parsed);
        DefaultTokens.MakeIfFirst(site.Access);
        ImmutableArray<Token> tokens = Load(path);
        string? refusal = given.Length is 0 or > Token.LongestName || given.Any(char.IsControl)
                ? $"must be one line of 1 to {Token.LongestName} characters"
            : tokens.Any(known => known.IsNamed(given)) ? $"there is a token {Wording.Quote(given)} already; revoke it first"
            : null;
        if (refusal is not null)
        {
            throw new InputException(name.Name, 0, refusal);
        }

        Token token = Token.Make(given, parsed.GetValue(role), out string secret);
        Save(site, tokens.Add(token));
        terminal.Problem(
            $"{path} now has the {TokenFile.NameOf(token.Role)} {Wording.Quote(given)}. The token is not shown again.");
        if (parsed.GetValue(json))
        {
            terminal.Json(new { token.Name, token.Role, Token = secret });
        }
        else
        {
            terminal.Line(secret);
        }

        return ExitCode.Done;
    }

    private int Revoke(ParseResult parsed)
    {
        (string path, string given) = (PathOf(parsed), parsed.GetRequiredValue(name).Trim());
        ImmutableArray<Token> tokens = Load(path), others = tokens.RemoveAll(known => known.IsNamed(given));
        if (others.Length == tokens.Length)
        {
            throw new InputException(path, 0, Wording.Unknown("token", given, tokens.Select(known => known.Name)));
        }

        Save(config.Load(parsed), others);
        if (!others.Any(known => known.Role == Role.Operator))
        {
            terminal.Problem("No operator's token is left, so nobody can give an order through the API.");
        }

        return Print(others, parsed);
    }

    /// <summary>A running service reads the file at any moment, so it is checked first and replaced whole.</summary>
    private static void Save(Site site, ImmutableArray<Token> tokens)
    {
        (string path, string text) = (site.Access.TokensPath!, TokenFile.ToYaml(tokens));
        TokenFile.Parse(text, path);
        try
        {
            FileOwner owner = FileOwner.Of(path, site.StatePath, site.JournalPath, site.StateFolder.FullPath);
            string target = (File.Exists(path) ? File.ResolveLinkTarget(path, returnFinalTarget: true) : null)?.FullName ?? path;
            PrivateFile.Write(target, Encoding.UTF8.GetBytes(text), owner);
        }
        catch (Exception failed) when (PrivateFile.IsFailure(failed))
        {
            throw new InputException(path, 0, $"cannot be written: {failed.Message}");
        }
    }

    private int Print(ImmutableArray<Token> tokens, ParseResult parsed)
    {
        if (parsed.GetValue(json))
        {
            terminal.Json(new { Tokens = tokens.Select(token => new { token.Name, token.Role }) });
        }
        else
        {
            terminal.Table(["Name", "Role"], tokens.Select(token => (string[])[token.Name, TokenFile.NameOf(token.Role)]));
        }

        return ExitCode.Done;
    }
}
