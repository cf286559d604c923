namespace HumpControl.Files;

/// <summary>Opens a user's file, or says why it cannot.</summary>
public static class InputFile
{
    /// <summary>The bytes of a yard file, a site file or a hump list.</summary>
    /// <exception cref="InputException">The file cannot be read, or is too large.</exception>
    public static byte[] Read(string path)
    {
        using Stream stream = Open(path, TextFile.MaxBytes);
        return Guarded(path, () => Copy(stream, path, TextFile.MaxBytes)).ToArray();
    }

    /// <summary>A stream that can be read more than once, even if the file is a pipe.</summary>
    public static Stream Open(string path, long maxBytes) => Directory.Exists(path)
        ? throw new InputException(path, 0, "this is a folder, not a file")
        : Guarded<Stream>(path, () =>
        {
            // A spreadsheet may still hold the file open.
            var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            if (file.CanSeek && file.Length > 0 && file.Length <= maxBytes)
            {
                return file;
            }

            using (file)
            {
                return file.CanSeek && file.Length > 0 ? throw TooLarge(path, maxBytes)
                    : Copy(file, path, Math.Min(maxBytes, 64 << 20));
            }
        });

    public static InputException TooLarge(string fileName, long maxBytes) =>
        new(fileName, 0, Message.Of("file.too_large", maxBytes >> 20));

    private static MemoryStream Copy(Stream stream, string path, long maxBytes)
    {
        var copy = new MemoryStream();
        byte[] buffer = new byte[64 << 10];
        for (int count; (count = stream.Read(buffer)) > 0;)
        {
            copy.Write(buffer, 0, copy.Length + count <= maxBytes ? count : throw TooLarge(path, maxBytes));
        }

        copy.Position = 0;
        return copy;
    }

    private static T Guarded<T>(string path, Func<T> read)
    {
        try
        {
            return read();
        }
        catch (Exception error) when (error is FileNotFoundException or DirectoryNotFoundException or ArgumentException)
        {
            throw new InputException(path, 0, "no such file");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new InputException(path, 0, $"cannot be read: {error.Message}");
        }
    }
}
