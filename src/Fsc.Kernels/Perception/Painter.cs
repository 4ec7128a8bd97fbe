using System.Drawing;

namespace Fsc.Kernels;

/// <summary>
/// Turns light or a map into an sRGB picture of any size. Light above white and colours outside sRGB are clipped.
/// </summary>
internal sealed class Painter(Workspace memory, RunInfo run)
{
    private const int TopCode = 255;

    private readonly Dictionary<(Rectangle Crop, Size Size), (Resizer Resizer, Picture Result)> resizers = [];

    // Made on first use, since most evaluations draw nothing.
    private Canvas? canvas;

    /// <summary>Draws a view's planes into three planes of bytes.</summary>
    public void Paint(SceneView view, View<float> planes, int width, int height, View<byte> srgb)
    {
        var panel = new Rectangle(0, 0, run.Layout.Width, run.Layout.Height);
        Rectangle crop = view.CropWithin(run.Layout);
        Limits.Require("The scale of a map", view.MapTop, 1e-6, 1e6);

        canvas ??= new(memory, panel.Size);
        Picture picture = canvas.Picture;
        if (view.IsMap)
        {
            var heat = new HeatKernel(planes, (float)(1 / view.MapTop), canvas.HeatStops, canvas.FromSignal, picture);
            memory.Engine.Launch(heat, panel.Width, panel.Height);
        }
        else
        {
            // A backlight's top code is drawn as white.
            double gain = view.Sight == Sight.Backlight ? 1 / run.Display.Backlight.Headroom : 1;
            Matrix3 toSrgb = Matrix3.Diagonal(new(gain, gain, gain)) * run.Display.Primaries.To(Primaries.Bt709);
            memory.Engine.Launch(new LightKernel(planes, new(toSrgb), picture), panel.Width, panel.Height);
        }

        picture = picture.Crop(crop.X, crop.Y, crop.Width, crop.Height);
        if (crop.Size != new Size(width, height))
            picture = Resized(picture, crop, width, height);
        memory.Engine.Launch(new SrgbKernel(picture, canvas.ToSignal, srgb), width, height);
    }

    private Picture Resized(Picture source, Rectangle crop, int width, int height)
    {
        if (!resizers.TryGetValue((crop, new(width, height)), out (Resizer Resizer, Picture Result) known))
        {
            var result = new Picture(memory, width, height);
            resizers[(crop, new(width, height))] = known = (new(memory, source, result), result);
        }

        known.Resizer.Run();
        return known.Result;
    }

    /// <summary>A picture of the panel's size in linear light, and the tables that drawing needs.</summary>
    private sealed class Canvas(Workspace memory, Size size)
    {
        public Picture Picture { get; } = new(memory, size.Width, size.Height);

        public View<float> HeatStops { get; } = memory.Upload<float>(HeatScale.SignalTable());

        public PowerCurve ToSignal { get; } = new(memory, 1 / SrgbDifference.Gamma, SrgbDifference.Gain * TopCode);

        public PowerAndMatrix FromSignal { get; } = new(memory, (GammaCurve)TransferCurve.Srgb, Matrix3.Identity);
    }

    internal readonly struct LightKernel(View<float> planes, ColourMatrix toSrgb, Picture picture) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            Rgb<T> light = Rgb<T>.Load(planes, y * picture.Width + x, picture.Width * picture.Height);
            picture.StoreCodes(x, y, Picture.ToCodes(toSrgb.Apply(light)));
        }
    }

    /// <summary>Colours a map by the <see cref="HeatScale"/>, in linear light so that it can be resized.</summary>
    internal readonly struct HeatKernel(
        View<float> map,
        float perUnit,
        View<float> stops,
        PowerAndMatrix fromSignal,
        Picture picture
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T position =
                T.AtMost(new FloatSamples(map).Load<T>(y * picture.Width + x) * perUnit, 1f) * HeatScale.Intervals;
            var signal = new Rgb<T>(
                LaneMath.Interpolate(stops, 0, position),
                LaneMath.Interpolate(stops, HeatScale.EntriesPerChannel, position),
                LaneMath.Interpolate(stops, 2 * HeatScale.EntriesPerChannel, position)
            );
            picture.StoreCodes(x, y, fromSignal.ToCodes(signal));
        }
    }

    internal readonly struct SrgbKernel(Picture picture, PowerCurve toSignal, View<byte> srgb) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            for (int colour = 0; colour < 3; colour++)
            {
                T light = picture.Load<T>(colour, x, y);

                // Both have a half added, so that storing them rounds.
                T inToe = T.MulAdd(light, SrgbDifference.ToeSlope * TopCode, 0.5f);
                T aboveToe = toSignal.Spread<T>(0.5f - SrgbDifference.Offset * TopCode).Apply(light);
                T code = T.IfLess(light, SrgbDifference.ToeEnd, inToe, aboveToe);
                T.Store(srgb, (colour * picture.Height + y) * picture.Width + x, code);
            }
        }
    }
}
