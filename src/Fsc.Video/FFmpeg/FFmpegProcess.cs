using System.ComponentModel;
using System.Diagnostics;
using System.Text;
using FFMpegCore;

namespace Fsc.Video;

/// <summary>A running ffmpeg or ffprobe.</summary>
/// <remarks>
/// FFMpegCore's own runner joins arguments into one string without escaping quotes, and keeps every line of the log.
/// Here each argument stays one argument, and memory does not grow with the clip.
/// </remarks>
internal sealed class FFmpegProcess : IDisposable
{
    /// <summary>How long FFmpeg may take over one frame of our own files before it counts as stalled.</summary>
    public static readonly TimeSpan FrameTimeout = TimeSpan.FromMinutes(2);

    private readonly Process process;
    private readonly Thread logReader;
    private readonly Timer watchdog;

    private FFmpegProcess(string program, IEnumerable<string> arguments, Action<LogLine>? onLine, FFOptions? programs)
    {
        var start = new ProcessStartInfo(
            FFmpegPrograms.Find(program, programs),
            ["-hide_banner", "-loglevel", onLine is null ? "level+warning" : "repeat+level+info", .. arguments]
        )
        {
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            StandardErrorEncoding = Encoding.UTF8,
            CreateNoWindow = true,
        };
        start.Environment["AV_LOG_FORCE_NOCOLOR"] = "1";

        // FFmpeg allocates a packet for each raw frame. Left alone, glibc would map, clear and unmap its pages every
        // time.
        start.Environment.TryAdd("MALLOC_MMAP_THRESHOLD_", $"{32 << 20}");
        start.Environment.TryAdd("MALLOC_TRIM_THRESHOLD_", $"{64 << 20}");
        start.Environment.Remove("FFREPORT");
        try
        {
            process = Process.Start(start)!;
        }
        catch (Win32Exception error)
        {
            throw FFmpegPrograms.NotInstalled(program, error);
        }

        Input = process.StandardInput.BaseStream;
        Output = process.StandardOutput.BaseStream;
        LinuxTuning.EnlargePipe(Output);
        LinuxTuning.UseBatchScheduling(process.Id);
        watchdog = new(_ =>
        {
            Stalled = true;
            Kill();
        });
        logReader = new Thread(() => ReadLog(onLine)) { IsBackground = true, Name = "Fsc FFmpeg log" };
        logReader.Start();
    }

    public Stream Input { get; }

    public Stream Output { get; }

    /// <summary>The first error that FFmpeg logged, or null.</summary>
    public string? FirstError { get; private set; }

    public string? LastError { get; private set; }

    /// <summary>Whether it was killed for taking too long.</summary>
    public bool Stalled { get; private set; }

    /// <param name="arguments">The arguments, each as it is.</param>
    /// <param name="onLine">Gets each line of the log, on another thread.</param>
    /// <param name="programs">Says where FFmpeg is, if the application has said so for this input.</param>
    public static FFmpegProcess FFmpeg(
        IEnumerable<string> arguments,
        Action<LogLine>? onLine = null,
        FFOptions? programs = null
    ) => new("ffmpeg", ["-nostdin", "-nostats", .. arguments], onLine, programs);

    public static FFmpegProcess FFprobe(IEnumerable<string> arguments, FFOptions? programs) =>
        new("ffprobe", arguments, null, programs);

    /// <summary>A path that FFmpeg cannot take for an option or a protocol.</summary>
    public static string FileUrl(string path) => "file:" + Path.GetFullPath(path);

    /// <summary>
    /// Until the result is disposed, cancellation or the timeout kills the process, which ends any wait for it.
    /// </summary>
    public Watching Watch(TimeSpan timeout, CancellationToken cancellation)
    {
        watchdog.Change(timeout, Timeout.InfiniteTimeSpan);
        return new(watchdog, cancellation.UnsafeRegister(self => ((FFmpegProcess)self!).Kill(), this));
    }

    /// <summary>Feeds a process that writes the file <paramref name="name"/>.</summary>
    public void Send(ReadOnlySpan<byte> bytes, string name)
    {
        try
        {
            using (Watch(FrameTimeout, default))
                Input.Write(bytes);
        }
        catch (IOException)
        {
            Finish();
            throw WriteError(name);
        }
    }

    /// <summary>Closes the input of such a process, waits for it, and checks that it succeeded.</summary>
    public void FinishWriting(string name)
    {
        try
        {
            Input.Close();
        }
        catch (IOException)
        {
            // Its exit code tells why.
        }

        if (Finish() != 0 || FirstError is not null)
            throw WriteError(name);
    }

    /// <summary>Waits for the process and the end of its log.</summary>
    /// <returns>Its exit code.</returns>
    public int Finish()
    {
        process.WaitForExit();
        logReader.Join();
        return process.ExitCode;
    }

    public void Kill()
    {
        try
        {
            process.Kill();
        }
        catch (Exception error) when (error is InvalidOperationException or Win32Exception)
        {
            // It has ended already.
        }
    }

    public void Dispose()
    {
        watchdog.Dispose();
        Kill();
        Finish();
        Output.Dispose();
        process.StandardError.Dispose();
        try
        {
            Input.Dispose();
        }
        catch (IOException)
        {
            // What was not sent has nowhere to go.
        }

        process.Dispose();
    }

    private FscException WriteError(string name) => new($"Cannot write '{name}': {FirstError ?? "FFmpeg stopped"}");

    private void ReadLog(Action<LogLine>? onLine)
    {
        while (process.StandardError.ReadLine() is string text)
        {
            var line = LogLine.Parse(text);
            onLine?.Invoke(line);
            if (!line.IsError)
                continue;
            FirstError ??= line.Text;
            LastError = line.Text;
        }
    }

    internal readonly struct Watching(Timer watchdog, CancellationTokenRegistration registration) : IDisposable
    {
        public void Dispose()
        {
            watchdog.Change(Timeout.Infinite, Timeout.Infinite);
            registration.Dispose();
        }
    }
}
