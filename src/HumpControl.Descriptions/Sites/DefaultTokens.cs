using System.Text;
using HumpControl.Field.Sites;

namespace HumpControl.Descriptions.Sites;

/// <summary>The operator's and the viewer's token of a site that names no token file.</summary>
public static class DefaultTokens
{
    /// <summary>The file that holds the token itself. Null if the site has a token file of its own, or none.</summary>
    public static string? SecretPath(ApiAccess access, Role role) => access.HasDefaultTokens
        ? Path.Join(Path.GetDirectoryName(access.TokensPath), $"{TokenFile.NameOf(role)}.token")
        : null;

    /// <summary>Only while there is no token file, so that a token that was revoked stays so.</summary>
    /// <exception cref="InputException">The state folder cannot be written.</exception>
    public static void MakeIfFirst(ApiAccess access)
    {
        if (access is not { HasDefaultTokens: true, TokensPath: { } path } || Path.Exists(path))
        {
            return;
        }

        try
        {
            (List<Token> tokens, FileOwner owner) = ([], FileOwner.Of(Path.GetDirectoryName(path)!));
            foreach (Role role in Enum.GetValues<Role>())
            {
                tokens.Add(Token.Make(TokenFile.NameOf(role), role, out string secret));
                PrivateFile.Write(SecretPath(access, role)!, Encoding.ASCII.GetBytes($"{secret}\n"), owner);
            }

            PrivateFile.Write(path, Encoding.UTF8.GetBytes(TokenFile.ToYaml(tokens)), owner);
        }
        catch (Exception failed) when (PrivateFile.IsFailure(failed))
        {
            throw new InputException(
                Path.GetDirectoryName(path)!, 0,
                $"the site's tokens cannot be kept here ({failed.Message.TrimEnd('.')}); "
                + $"move the site file, or name another folder in {StateFolder.Variable}");
        }
    }
}
