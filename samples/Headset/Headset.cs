using System.Runtime.InteropServices;
using Fsc.Core;
using Fsc.Kernels;
using Fsc.Video;

namespace HeadsetSample;

/// <summary>
/// Two field-sequential panels that one lamp lights, behind a controller that takes fields as channels.
/// </summary>
internal sealed class Headset : IDisposable
{
    public const int Width = 1280;
    public const int Height = 720;

    /// <summary>The pixels from one row to the next. Swap chains and scan-out buffers pad their rows.</summary>
    public const int Pitch = Width + 64;

    private static readonly FrameFormat View = new(
        Width,
        Height,
        new PixelFormat(PixelLayout.Rgbx, Bits: 16) { IsHalf = true },
        ColourEncoding.Linear
    );

    private readonly Engine engine = Engine.CreateCpu();
    private readonly FieldPlanes leftPlanes;
    private readonly FieldPlanes rightPlanes;
    private readonly PanelPictures channels;
    private readonly LedOutput lamp;

    public Headset(int lampPort)
    {
        var display = new DisplayModel
        {
            Backlight = new() { Bits = 8 },
            FrameRate = 90,
        };
        Encoder = FrameEncoder.ForTwoEyes(engine, display, new Optimal3 { Motion = MotionCompensation.Given }, View);
        leftPlanes = new(Encoder.Run.Layout);
        rightPlanes = new(Encoder.Run.Layout);
        channels = new(Encoder.Run, PanelForm.Channels);

        // A real lamp shows the fields in turn. WARNING: that flashes, which can cause photosensitive seizures.
        lamp = LedOutput.Ddp("127.0.0.1", lampPort);
        lamp.AllowFlashing = true;
        lamp.Start(Encoder.Run);
    }

    public FrameEncoder Encoder { get; }

    /// <summary>What the application renders into: red, green, blue and alpha, in linear light.</summary>
    public Half[] Left { get; } = new Half[4 * Pitch * Height];

    public Half[] Right { get; } = new Half[4 * Pitch * Height];

    /// <summary>What the controller scans out: both panels side by side, with four bytes to a pixel.</summary>
    public byte[] ScanOut { get; } = new byte[2 * 4 * Pitch * Height];

    /// <summary>
    /// Compiles the kernels, and shows a dark frame, which brings in this loop's own code and memory.
    /// </summary>
    public void WarmUp()
    {
        Encoder.WarmUp();
        Show(0, 0);
        Encoder.Reset();
    }

    /// <summary>Shows both views. The head's motion moves the picture by so many pixels a frame.</summary>
    public void Show(float right, float down)
    {
        const int Stride = 2 * 4 * Pitch;
        Encoder.SetMotion((ReadOnlySpan<float>)[right, down]);
        Encoder.Encode(ViewOf(Left), ViewOf(Right), leftPlanes.Lc, rightPlanes.Lc, leftPlanes.Bl);
        channels.Write(leftPlanes, 0, ScanOut, PixelLayout.Bgrx, Stride);
        channels.Write(rightPlanes, 0, ScanOut.AsSpan(4 * Width), PixelLayout.Bgrx, Stride);
        lamp.Post(leftPlanes.Bl);
    }

    public void Dispose()
    {
        lamp.Dispose();
        Encoder.Dispose();
        engine.Dispose();
    }

    private static FrameView ViewOf(Half[] pixels) =>
        new(View, new InputPlane(MemoryMarshal.AsBytes(pixels.AsSpan()), stride: 4 * sizeof(ushort) * Pitch));
}
