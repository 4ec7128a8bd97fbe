using System.Reflection;
using FFMpegCore;

namespace Fsc.Video;

/// <summary>
/// Finds ffmpeg and ffprobe: in the folder that the application has set in FFMpegCore's options, beside the
/// application, or on the PATH. Never in the current folder, which may have been downloaded.
/// </summary>
internal static class FFmpegPrograms
{
    /// <summary>The program's full path. Given a bare name, .NET would try the current folder first.</summary>
    /// <exception cref="FscException">There is none.</exception>
    public static string Find(string name, FFOptions? options = null)
    {
        string file = OperatingSystem.IsWindows() ? name + ".exe" : name;
        IEnumerable<string> onPath = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => folder.Trim('"'))
            .Where(Path.IsPathFullyQualified);
        return ChosenFolders(options)
            .Append(AppContext.BaseDirectory)
            .Concat(onPath)
            .Select(folder => Path.GetFullPath(Path.Combine(folder, file)))
            .FirstOrDefault(CanRun)
            ?? throw NotInstalled(name);
    }

    public static FscException NotInstalled(string name, Exception? cause = null)
    {
        string install =
            OperatingSystem.IsWindows() ? "winget install Gyan.FFmpeg"
            : OperatingSystem.IsMacOS() ? "brew install ffmpeg"
            : "sudo apt install ffmpeg";
        return new(
            $"Cannot run {name}: FFmpeg is not installed, or not on the PATH. Install it with: {install}",
            cause
        );
    }

    private static bool CanRun(string path) =>
        File.Exists(path)
        && (
            OperatingSystem.IsWindows()
            || (File.GetUnixFileMode(path) & (UnixFileMode.UserExecute | UnixFileMode.OtherExecute)) != 0
        );

    private static string[] ChosenFolders(FFOptions? options)
    {
        // Asking for GlobalFFOptions.Current would load ffmpeg.config.json from the current folder. Its field holds
        // options only if the application has set or asked for them.
        FieldInfo? current = typeof(GlobalFFOptions).GetField("_current", BindingFlags.NonPublic | BindingFlags.Static);
        return (options ?? current?.GetValue(null)) is FFOptions { BinaryFolder: { Length: > 0 } folder }
            ? [Path.Combine(folder, Environment.Is64BitProcess ? "x64" : "x86"), folder]
            : [];
    }
}
