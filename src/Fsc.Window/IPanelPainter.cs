using System.Drawing;

namespace Fsc.Window;

/// <summary>Puts a panel's pictures in a window. All calls belong on the window's thread.</summary>
internal interface IPanelPainter : IDisposable
{
    /// <summary>
    /// Opens the window full-screen, and tells whether the driver has agreed to present at each refresh.
    /// </summary>
    bool Open(SdlWindow window, Rectangle place);

    /// <summary>Shows one of a frame's pictures.</summary>
    void Show(FieldPlanes planes, int index);
}

/// <summary>Makes the pictures on the CPU, and uploads them.</summary>
internal sealed class UploadingPainter(PanelPictures pictures) : IPanelPainter
{
    private readonly byte[] picture = new byte[(pictures.IsGrey ? 1 : 3) * pictures.Width * pictures.Height];
    private SdlWindow? open;

    public bool Open(SdlWindow window, Rectangle place)
    {
        open = window;
        window.Open(place, fullScreen: true);
        return window.WaitsForRefresh;
    }

    public void Show(FieldPlanes planes, int index)
    {
        pictures.Write(planes, index, picture, pictures.IsGrey ? PixelLayout.Grey : PixelLayout.PlanarRgb);
        open!.Load(new(pictures.Width, pictures.Height), picture);
        open.Present(pictures.Form == PanelForm.Backlight ? Scaling.Stretch : Scaling.None);
    }

    public void Dispose() { }
}
