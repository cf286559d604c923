namespace HumpControl.Rig.Truth;

/// <summary>
/// The rig cannot go on: the yard has no room for a train, or the policy does not hump it. The message is for the user.
/// </summary>
public sealed class RigException(string message) : Exception(message);
