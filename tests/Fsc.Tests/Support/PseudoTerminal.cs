using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Fsc.Tests;

/// <summary>The far end of a serial line. Disposing it unplugs the port.</summary>
public sealed partial class PseudoTerminal : IDisposable
{
    private readonly FileStream far;

    // Reading the far end fails while nobody has the near one open.
    private readonly SafeFileHandle near;

    public PseudoTerminal()
    {
        Assert.SkipUnless(OperatingSystem.IsLinux(), "needs a pseudo-terminal");
        far = new("/dev/ptmx", FileMode.Open, FileAccess.ReadWrite, FileShare.ReadWrite, bufferSize: 0);
        int handle = (int)far.SafeFileHandle.DangerousGetHandle();
        byte[] name = new byte[64];
        Assert.Equal((0, 0), (Unlock(handle), NameOf(handle, name, name.Length)));
        Port = System.Text.Encoding.ASCII.GetString(name).TrimEnd('\0');
        const int ReadWithoutControl = 0x100;
        near = new(Open(Port, ReadWithoutControl), ownsHandle: true);
    }

    public string Port { get; }

    public byte[] Read(int count)
    {
        byte[] bytes = new byte[count];
        Task.Factory.StartNew(
                () => far.ReadExactly(bytes),
                CancellationToken.None,
                TaskCreationOptions.LongRunning,
                TaskScheduler.Default
            )
            .WaitAsync(TimeSpan.FromMinutes(1))
            .GetAwaiter()
            .GetResult();
        return bytes;
    }

    public void Write(ReadOnlySpan<byte> bytes) => far.Write(bytes);

    public void Dispose()
    {
        near.Dispose();
        far.Dispose();
    }

    [LibraryImport("libc", EntryPoint = "unlockpt")]
    private static partial int Unlock(int handle);

    [LibraryImport("libc", EntryPoint = "ptsname_r")]
    private static partial int NameOf(int handle, [Out] byte[] name, nint length);

    [LibraryImport("libc", EntryPoint = "open", StringMarshalling = StringMarshalling.Utf8)]
    private static partial int Open(string path, int flags);
}
