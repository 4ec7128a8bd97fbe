using System.Numerics;

namespace Fsc.Kernels;

/// <summary>Takes the Fourier series of the screen's mean luminance, and judges each component.</summary>
internal sealed class FlickerSpectrum(DisplayModel display, int fields, Blinking? blinking)
{
    // Under this, a modulation is rounding, and a luminance as a share of white is darkness.
    private const double Negligible = 1e-6;

    // The fundamental of a slow blinking need not be its most visible component.
    private const int BlinkHarmonics = 4;

    // In Hz. Above this, sensitivity only falls with frequency, at any luminance that a display can have.
    private const double PastPeakSensitivity = 30;

    private readonly FlickerSensitivity eye = display.SensitivityToFlicker();
    private readonly Triple toLuminance = display.Primaries.ToXyz().Row2;
    private readonly FieldSchedule schedule = new(display, fields);

    /// <param name="cycle">Frames that are taken to repeat. Each is the mean light as (field, colour).</param>
    public FlickerFigures Judge(IReadOnlyList<float[]> cycle)
    {
        double[] flashes =
        [
            .. from frame in cycle
            from light in frame.Chunk(3)
            select toLuminance.Dot(new(light[0], light[1], light[2])),
        ];
        double mean = flashes.Sum() / cycle.Count;
        double luminance = display.PeakLuminance * mean;
        var steady = new FlickerFigures
        {
            Luminance = luminance,
            CycleFrames = cycle.Count,
            FusionFrameRate = 0,
        };
        if (mean < Negligible)
            return steady;

        Component[] ofFields = [.. FieldComponents(flashes, cycle.Count).Where(one => one.Modulation > Negligible)];
        Component[] ofBlinking = [.. BlinkComponents().Where(one => one.Modulation > Negligible)];
        if (ofFields.Length + ofBlinking.Length == 0)
            return steady;

        Component worst = ofFields.Concat(ofBlinking).MaxBy(Visibility);
        return steady with
        {
            FrameModulation = ModulationAt(cycle.Count, flashes),
            Frequency = worst.Frequency,
            Modulation = worst.Modulation,
            Visibility = Visibility(worst),
            FusionFrameRate = ofBlinking.Any(one => Visibility(one) > 1) ? null : FusionFrameRate(ofFields, luminance),
        };

        double Visibility(Component one) => one.Modulation * eye.At(one.Frequency, luminance);
    }

    /// <summary>What is left of a component where each flash lasts so many of its periods.</summary>
    private static double Sinc(double periods) => periods == 0 ? 1 : double.SinPi(periods) / (Math.PI * periods);

    // Past the field rate, the series repeats with less amplitude.
    private IEnumerable<Component> FieldComponents(double[] flashes, int frames) =>
        from harmonic in Enumerable.Range(1, flashes.Length)
        select new Component(display.FrameRate * harmonic / frames, ModulationAt(harmonic, flashes));

    private IEnumerable<Component> BlinkComponents() =>
        blinking is null
            ? []
            : Enumerable
                .Range(1, BlinkHarmonics)
                .Select(n => new Component(n * blinking.Frequency, 2 * Math.Abs(Sinc(n * blinking.Duty))));

    private double ModulationAt(int harmonic, double[] flashes)
    {
        double periodsPerField = (double)harmonic / flashes.Length;
        Complex sum = 0;
        for (int flash = 0; flash < flashes.Length; flash++)
        {
            int field = flash % fields;
            double amplitude = flashes[flash] * Sinc(periodsPerField * schedule.Flash(field));
            sum +=
                amplitude
                * Complex.FromPolarCoordinates(
                    1,
                    -2 * Math.PI * periodsPerField * (flash - field + schedule.Place(field))
                );
        }

        return 2 * sum.Magnitude / flashes.Sum();
    }

    // Every component's frequency is in proportion to the frame rate.
    private double FusionFrameRate(Component[] components, double luminance)
    {
        double rate = 0;
        foreach ((double frequency, double modulation) in components)
        {
            // The search is slow, and is not needed for a component that has fused at the rate found so far.
            double harmonic = frequency / display.FrameRate;
            if (harmonic * rate < PastPeakSensitivity || modulation * eye.At(harmonic * rate, luminance) > 1)
                rate = Math.Max(rate, eye.FusionFrequency(modulation, luminance) / harmonic);
        }

        return rate;
    }

    private readonly record struct Component(double Frequency, double Modulation);
}
