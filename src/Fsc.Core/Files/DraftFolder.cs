namespace Fsc.Core;

/// <summary>A result folder that is filled under another name, and takes its own only when it is whole.</summary>
/// <remarks>
/// The owner decides whether what is at the destination may be replaced, and checks before it publishes.
/// </remarks>
/// <param name="destination">The folder's full path, without a separator at the end.</param>
internal sealed class DraftFolder(string destination) : IDisposable
{
    private bool keep;

    /// <summary>
    /// The folder to write into. It lies beside the destination, so that publishing is only a rename.
    /// </summary>
    public string Draft { get; } = DraftFile.NameBeside(destination, "partial");

    public bool IsPublished { get; private set; }

    /// <summary>The names in a folder; none where there is no such folder.</summary>
    public static string[] NamesIn(string folder) =>
        Directory.Exists(folder)
            ? [.. new DirectoryInfo(folder).EnumerateFileSystemInfos().Select(entry => entry.Name)]
            : [];

    /// <summary>The destination must be absent, empty, or an earlier result that may be overwritten.</summary>
    /// <param name="areOwn">Whether the names in a folder are those of such a result.</param>
    /// <param name="kind">What the result is, and a word for that.</param>
    /// <param name="overwrite">Whether the user has allowed it.</param>
    public void RequireReplaceable(Func<string[], bool> areOwn, (string Full, string Short) kind, bool overwrite)
    {
        string[] names = NamesIn(destination);
        if (File.Exists(destination) || (names.Length > 0 && !areOwn(names)))
        {
            throw new FscException(
                $"'{destination}' holds other things than {kind.Full}, so it is never replaced. Choose another name."
            );
        }

        if (names.Length > 0 && !overwrite)
        {
            throw new FscException(
                $"'{destination}' already holds {kind.Short}. Choose another name, or replace it with overwrite: true."
            );
        }
    }

    public void Create() => Directory.CreateDirectory(Draft);

    /// <summary>Stops <see cref="Dispose"/> from removing the draft.</summary>
    public void Keep() => keep = true;

    /// <summary>
    /// Gives the draft its name. An earlier result is set aside first, and put back if the rename fails.
    /// </summary>
    public void Publish()
    {
        RemoveEmptyDestination();
        string earlier = DraftFile.NameBeside(destination, "replaced");
        bool replacing = Directory.Exists(destination);
        if (replacing)
            Directory.Move(destination, earlier);
        try
        {
            Directory.Move(Draft, destination);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            if (replacing && !Path.Exists(destination))
                Directory.Move(earlier, destination);
            throw;
        }

        IsPublished = true;
        if (replacing)
            Directory.Delete(earlier, recursive: true);
    }

    /// <summary>Keeps an unfinished result: at the destination if that is free, and otherwise beside it.</summary>
    /// <returns>Where it is.</returns>
    public string PublishIncomplete()
    {
        RemoveEmptyDestination();
        string name = Path.Exists(destination) ? DraftFile.NameBeside(destination, "incomplete") : destination;
        Directory.Move(Draft, name);
        return name;
    }

    /// <summary>Removes a draft that was neither published nor kept.</summary>
    public void Dispose()
    {
        if (!keep && Directory.Exists(Draft))
            Directory.Delete(Draft, recursive: true);
    }

    private void RemoveEmptyDestination()
    {
        if (Directory.Exists(destination) && NamesIn(destination).Length == 0)
            Directory.Delete(destination);
    }
}
