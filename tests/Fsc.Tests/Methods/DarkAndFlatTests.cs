using System.Runtime.InteropServices;

namespace Fsc.Tests;

/// <summary>Black, nearly black and flat frames, on which anything that normalises a picture can flash.</summary>
public class DarkAndFlatTests
{
    private const int Width = 64;
    private const int Height = 36;
    private const double Peak = 1000;

    public static TheoryData<string> Methods => [.. MethodList.All.Select(method => method.Name)];

    public static MatrixTheoryData<ToneMapping, bool> Mappers => new(Enum.GetValues<ToneMapping>(), [false, true]);

    [Theory, MemberData(nameof(Mappers))]
    public void A_tone_mapper_keeps_a_fade_a_fade_and_black_black(ToneMapping mapping, bool isPq)
    {
        double before = -1;
        foreach (double nits in (double[])[0, 0.001, 0.1, 1, 10, 100, 300, 700])
        {
            float[] light = Mapped(mapping, isPq, _ => nits);
            Assert.InRange(light.Max(), 0.5 * nits / Peak, 1.3 * nits / Peak + 1e-6);
            Assert.InRange(light.Min(), Math.Max(before, 0.98 * light.Max()), 1);
            before = light.Max();
        }

        foreach (double star in (double[])[0.01, 500])
        {
            float[] light = Mapped(mapping, isPq, pixel => pixel % 600 == 300 ? star : 0);
            Assert.Equal(12, light.Count(value => value > 1e-6));
            Assert.InRange(light.Max(), 0.5 * star / Peak, 1.3 * star / Peak);
        }
    }

    [Theory, MemberData(nameof(Methods))]
    public void No_method_lights_up_a_dark_frame_or_makes_a_flat_one_uneven(string name)
    {
        Method method = MethodList.Find(name);
        method = method is Blink blink ? blink with { AllowFlashing = true } : method;
        DisplayModel usual = Frames.UsualDisplay(method);
        DisplayModel display = usual with { Panel = usual.Panel with { Width = Width, Height = Height } };
        using Engine engine = BackEnds.Cpu();
        using var encoder = new FrameEncoder(engine, display, method, Frames.Scene(Width, Height).Format);
        using var evaluator = new Evaluator(engine, encoder.Run, encoder.Format);

        // What leaks through a closed panel, with every field fully lit.
        double leak = display.Panel.Leak * display.Backlight.Headroom * method.Fields.Count + 1e-6;

        // Some methods are meant to show a picture brighter.
        double gain = method switch
        {
            ToneScaling => 8,
            RgbwMax or LpdBoost or TwoFieldBoost => 2,
            _ => display.Backlight.Headroom,
        };
        encoder.Reset();
        Assert.InRange(Seen(_ => 0).Max(), 0, leak);
        Assert.InRange(Seen(pixel => pixel % 600 == 300 ? 1e-4 : 0).Max(), 0, leak + 1e-3);
        foreach (double level in (double[])[0.5, 0.05, 0.002])
        {
            float[] green = Seen(_ => level)[(Width * Height)..(2 * Width * Height)];
            Assert.InRange(green.Max(), 0, leak + 1.1 * level * gain);
            Assert.InRange(green.Min(), 0.9 * green.Max() - leak, 2);
        }

        Assert.InRange(Seen(_ => 0).Max(), 0, leak);

        float[] Seen(Func<int, double> grey)
        {
            Frame frame = Frames.Paint(Width, Height, (x, y) =>
                (grey(y * Width + x), grey(y * Width + x), grey(y * Width + x))
            );
            evaluator.Show(frame, encoder.Encode(frame));
            return evaluator.Read(Sight.StillEye);
        }
    }

    private static float[] Mapped(ToneMapping mapping, bool isPq, Func<int, double> nits)
    {
        TransferCurve curve = isPq
            ? new PqCurve { ToneMapping = mapping }
            : new SceneLinearCurve(1) { ToneMapping = mapping };
        var frame = new Frame(
            new(Width, Height, new(PixelLayout.Grey, 32), new(Primaries.Bt709, curve, SignalRange.Full))
        );
        Span<float> samples = MemoryMarshal.Cast<byte, float>(frame.Data.Span);
        for (int pixel = 0; pixel < samples.Length; pixel++)
            samples[pixel] = (float)(isPq ? PqCurve.ToSignal(nits(pixel)) : nits(pixel));
        using Engine engine = BackEnds.Cpu();
        return engine.Decode(frame, new() { PeakLuminance = Peak });
    }
}
