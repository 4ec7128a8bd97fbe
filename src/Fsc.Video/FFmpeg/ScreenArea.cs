using System.Drawing;
using System.Runtime.InteropServices;

namespace Fsc.Video;

/// <summary>The part of a desktop that <c>screen:</c> takes.</summary>
/// <param name="Bounds">Its pixels; empty where they are not known.</param>
/// <param name="IsOurs">Whether this process's windows are on that desktop.</param>
/// <param name="Monitor">On macOS, which captures whole monitors, the number of that monitor.</param>
internal sealed partial record ScreenArea(Rectangle Bounds, bool IsOurs, int? Monitor = null)
{
    /// <summary>
    /// Without a size, it reaches to the end of the monitor that holds the place. Without a place too, it is the main
    /// monitor, which comes first.
    /// </summary>
    public static Rectangle Choose(Rectangle[] monitors, Point? place, (int Width, int Height)? size)
    {
        if (size is var (width, height))
            return new(place ?? default, new(width, height));
        Point corner = place ?? monitors.FirstOrDefault().Location;
        Rectangle holder = Array.Find(monitors, monitor => monitor.Contains(corner));
        return holder.IsEmpty
            ? new(corner, default)
            : Rectangle.FromLTRB(corner.X, corner.Y, holder.Right, holder.Bottom);
    }

    /// <summary>The monitors of an X display, with the main one first; none where it cannot be asked.</summary>
    public static unsafe Rectangle[] MonitorsOnX(string name)
    {
        nint display = 0;
        try
        {
            display = XOpenDisplay(name);
            int count = 0;
            XMonitor* list =
                display == 0 ? null : XRRGetMonitors(display, XDefaultRootWindow(display), onlyActive: 1, out count);
            if (list is null)
                return [];
            XMonitor[] all = new Span<XMonitor>(list, count).ToArray();
            XRRFreeMonitors(list);
            return
            [
                .. all.OrderBy(one => one.IsPrimary == 0)
                    .Select(one => new Rectangle(one.X, one.Y, one.Width, one.Height)),
            ];
        }
        catch (Exception error) when (error is DllNotFoundException or EntryPointNotFoundException)
        {
            return [];
        }
        finally
        {
            if (display != 0)
                _ = XCloseDisplay(display);
        }
    }

    /// <summary>The main monitor alone, in real pixels whatever the scaling.</summary>
    public static Rectangle[] MonitorsOnWindows()
    {
        const int DesktopHeight = 117;
        const int DesktopWidth = 118;
        nint screen = GetDC(0);
        Rectangle main = new(0, 0, GetDeviceCaps(screen, DesktopWidth), GetDeviceCaps(screen, DesktopHeight));
        _ = ReleaseDC(0, screen);
        return [main];
    }

    public bool Overlaps(int monitor, Rectangle bounds) =>
        IsOurs && (Monitor is null ? Bounds.Size.IsEmpty || Bounds.IntersectsWith(bounds) : Monitor == monitor);

    [LibraryImport("libX11.so.6", StringMarshalling = StringMarshalling.Utf8)]
    private static partial nint XOpenDisplay(string name);

    [LibraryImport("libX11.so.6")]
    private static partial nuint XDefaultRootWindow(nint display);

    [LibraryImport("libX11.so.6")]
    private static partial int XCloseDisplay(nint display);

    [LibraryImport("libXrandr.so.2")]
    private static unsafe partial XMonitor* XRRGetMonitors(nint display, nuint window, int onlyActive, out int count);

    [LibraryImport("libXrandr.so.2")]
    private static unsafe partial void XRRFreeMonitors(XMonitor* monitors);

    [LibraryImport("user32")]
    private static partial nint GetDC(nint window);

    [LibraryImport("user32")]
    private static partial int ReleaseDC(nint window, nint context);

    [LibraryImport("gdi32")]
    private static partial int GetDeviceCaps(nint context, int index);

    /// <summary>RandR's XRRMonitorInfo.</summary>
    private readonly record struct XMonitor(
        nuint Name,
        int IsPrimary,
        int IsAutomatic,
        int OutputCount,
        int X,
        int Y,
        int Width,
        int Height,
        int WidthInMm,
        int HeightInMm,
        nint Outputs
    );
}
