using System.Collections.Immutable;
using System.Text.Json.Serialization;

namespace HumpControl.Files;

/// <summary>Something wrong with a user's input.</summary>
/// <param name="File">The file, or the command-line option, that holds it.</param>
/// <param name="Line">From 1; 0 where no one line is at fault.</param>
public sealed record InputFault(string File, int Line, string Cause)
{
    /// <summary>The cause, for a reader of any language. Null if it has only English.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public Message? Message { get; init; }

    public static InputFault Of(string file, int line, Message cause) =>
        new(file, line, cause.ToString()) { Message = cause.Code == Message.Verbatim ? null : cause };

    public bool Equals(InputFault? other) => (File, Line, Cause) == (other?.File, other?.Line, other?.Cause);

    public override int GetHashCode() => HashCode.Combine(File, Line, Cause);

    public override string ToString() => Line > 0 ? $"{File}:{Line}: {Cause}" : $"{File}: {Cause}";
}

/// <summary>
/// Input that was refused. The message has one <c>file:line: cause</c> for each fault, and is meant for the user.
/// </summary>
public sealed class InputException(ImmutableArray<InputFault> faults) : Exception(string.Join('\n', faults))
{
    public InputException(string file, int line, Message cause)
        : this([InputFault.Of(file, line, cause)])
    {
    }

    public ImmutableArray<InputFault> Faults { get; } = faults;
}
