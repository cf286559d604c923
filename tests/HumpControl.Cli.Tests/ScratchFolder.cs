namespace HumpControl.Cli.Tests;

internal sealed class ScratchFolder : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("humpctl-");

    public string PathOf(string name) => Path.Combine(folder.FullName, name);

    /// <summary>Returns the new file's path.</summary>
    public string Write(string name, string text)
    {
        File.WriteAllText(PathOf(name), text);
        return PathOf(name);
    }

    public void Dispose() => folder.Delete(recursive: true);
}
