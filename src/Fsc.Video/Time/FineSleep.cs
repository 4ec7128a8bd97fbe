using System.Runtime.InteropServices;
using Microsoft.Win32.SafeHandles;

namespace Fsc.Video;

/// <summary>
/// Sleeps to about a millisecond. On Windows, <see cref="Thread.Sleep(int)"/> wakes only every 15.6 ms, which is nearly
/// a whole frame at 60 Hz.
/// </summary>
internal static partial class FineSleep
{
    // CREATE_WAITABLE_TIMER_HIGH_RESOLUTION, from Windows 10 version 1803 on; and TIMER_ALL_ACCESS.
    private const uint HighResolution = 0x2;
    private const uint AllAccess = 0x1F0003;

    private const int WindowsTickMilliseconds = 16;

    /// <summary>It may return early, so the caller must look at its clock again.</summary>
    public static void For(int milliseconds)
    {
        if (!OperatingSystem.IsWindows())
            Thread.Sleep(milliseconds);
        else if (!TryTimer(milliseconds))
            Thread.Sleep(Math.Max(0, milliseconds - WindowsTickMilliseconds));
    }

    /// <summary>Lets go of a lock for that long, or until it is pulsed. This too may return early.</summary>
    public static void OnMonitor(object gate, int milliseconds)
    {
        int coarse = OperatingSystem.IsWindows() ? milliseconds - WindowsTickMilliseconds : milliseconds;
        if (coarse > 0)
        {
            Monitor.Wait(gate, coarse);
            return;
        }

        Monitor.Exit(gate);
        For(1);
        Monitor.Enter(gate);
    }

    private static bool TryTimer(int milliseconds)
    {
        using SafeWaitHandle timer = CreateTimer(0, 0, HighResolution, AllAccess);

        // A negative time counts from now.
        long due = -milliseconds * TimeSpan.TicksPerMillisecond;
        return !timer.IsInvalid && SetTimer(timer, due, 0, 0, 0, 0) != 0 && Wait(timer, uint.MaxValue) == 0;
    }

    [LibraryImport("kernel32", EntryPoint = "CreateWaitableTimerExW")]
    private static partial SafeWaitHandle CreateTimer(nint attributes, nint name, uint flags, uint access);

    [LibraryImport("kernel32", EntryPoint = "SetWaitableTimer")]
    private static partial int SetTimer(
        SafeWaitHandle timer,
        in long due,
        int period,
        nint routine,
        nint argument,
        int resume
    );

    [LibraryImport("kernel32", EntryPoint = "WaitForSingleObject")]
    private static partial uint Wait(SafeWaitHandle handle, uint milliseconds);
}
