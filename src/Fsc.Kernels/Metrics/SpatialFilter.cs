using MathNet.Numerics;

namespace Fsc.Kernels;

/// <summary>
/// The eye's spatial filters on opponent colour signals, each a sum of Gaussians (Zhang and Wandell 1996).
/// </summary>
internal sealed class SpatialFilter
{
    /// <summary>From XYZ to luminance, red-green and blue-yellow.</summary>
    public static readonly Matrix3 ToOpponent = new(
        new(0.2787336, 0.7218031, -0.1065520),
        new(-0.4487736, 0.2898056, 0.0771569),
        new(0.0859513, -0.5899859, 0.5011089)
    );

    // A Gaussian's full width at half maximum is 2 √(2 ln 2) sigmas.
    private const double WidthPerSigma = 2.3548200450309493;

    // A Gaussian is cut off at four sigmas, where less than a ten-thousandth of its weight is left.
    private const int ReachInSigmas = 4;

    // With taps closer together than this, a second pass saves too little.
    private const int LeastSparseSpacing = 3;

    // In degrees a second. Kelly's sensitivity is given as a share of its peak at this speed.
    private const double ReferenceSpeed = 3;

    private const int LuminanceChannel = 0;

    // S-CIELAB's Gaussians for each opponent channel: the full width at half maximum in degrees, and the weight.
    private static readonly (double Width, double Weight)[][] Channels =
    [
        [(0.05, 1.00327), (0.225, 0.114416), (7.0, -0.117686)],
        [(0.0685, 0.616725), (0.826, 0.383275)],
        [(0.092, 0.567885), (0.6451, 0.432115)],
    ];

    private readonly MetricContext context;
    private readonly TapList[] toChannel;
    private readonly TapList copy;
    private readonly Blur[][] blurs;
    private readonly Blur[]? sensitivity;
    private readonly View<float> channel;
    private readonly View<float> ping;
    private readonly View<float> pong;

    /// <summary>With a speed, in degrees a second, luminance differences are weighted by Kelly's function.</summary>
    public SpatialFilter(MetricContext context, double? retinalSpeed)
    {
        this.context = context;
        double perDegree = context.Display.PixelsPerDegree();
        Matrix3 matrix = ToOpponent * context.Display.Primaries.ToXyz();
        toChannel = [.. ((Triple[])[matrix.Row1, matrix.Row2, matrix.Row3]).Select(Tap.Mixing).Select(context.NewTaps)];
        copy = context.NewTaps([new(0, 0, 0, 1)]);
        blurs =
        [
            .. Channels.Select(terms =>
                terms.Select(term => MakeBlur(term.Width / WidthPerSigma * perDegree, term.Weight)).ToArray()
            ),
        ];
        sensitivity = retinalSpeed is double speed
            ? [.. FitSensitivity(speed).Select(term => MakeBlur(term.Sigma * perDegree, term.Weight))]
            : null;
        channel = context.NewPlanes(1);
        ping = context.NewPlanes(1);
        pong = context.NewPlanes(1);
        First = context.NewPlanes(3);
        Second = context.NewPlanes(3);
    }

    /// <summary>The first picture's filtered opponent planes.</summary>
    public View<float> First { get; }

    /// <summary>The second picture's.</summary>
    public View<float> Second { get; }

    /// <summary>
    /// Kelly's function at a speed, as a share of its peak at 3°/s, fitted by Gaussians whose sigmas are in degrees.
    /// </summary>
    public static (double Sigma, double Weight)[] FitSensitivity(double speed)
    {
        double peakFrequency = Vision.MostVisibleFrequency(speed);
        double reference = Vision.ContrastSensitivity(Vision.MostVisibleFrequency(ReferenceSpeed), ReferenceSpeed);

        // The sigmas are fixed, so the fit is linear least squares. Both ranges are our own, in decades about the peak.
        double[] sigmas = [.. Generate.LogSpaced(8, -1.5, 0.2).Select(periods => periods / peakFrequency)];
        double[] frequencies = [0, .. Generate.LogSpaced(200, -2, 1.3).Select(ratio => ratio * peakFrequency)];
        double[] wanted =
        [
            .. frequencies.Select(frequency => Vision.ContrastSensitivity(frequency, speed) / reference),
        ];
        double[] weights = Fit.LinearCombination(frequencies, wanted, [.. sigmas.Select(FrequencyResponse)]);
        return [.. sigmas.Zip(weights)];
    }

    /// <summary>Filters two pictures of linear light into <see cref="First"/> and <see cref="Second"/>.</summary>
    public void Apply(View<float> first, View<float> second)
    {
        for (int c = 0; c < 3; c++)
        {
            View<float> filteredFirst = First.Slice(c * context.Pixels, context.Pixels);
            View<float> filteredSecond = Second.Slice(c * context.Pixels, context.Pixels);
            toChannel[c].Apply(first, channel);
            AddBlurs(blurs[c], filteredFirst, keep: 0);

            // Filters are linear, so the second picture is the first plus the filtered difference, which may have a
            // filter of its own.
            toChannel[c].Apply(second, channel);
            toChannel[c].Apply(first, ping);
            copy.Apply(ping, channel, keep: 1, gain: -1);
            copy.Apply(filteredFirst, filteredSecond);
            Blur[] differenceBlurs = c == LuminanceChannel && sensitivity is not null ? sensitivity : blurs[c];
            AddBlurs(differenceBlurs, filteredSecond, keep: 1);
        }
    }

    /// <summary>The Fourier transform of a Gaussian whose area is 1.</summary>
    private static Func<double, double> FrequencyResponse(double sigma) =>
        frequency => Math.Exp(-2 * Math.Pow(Math.PI * sigma * frequency, 2));

    private static Tap[] Gaussian(double sigma, int spacing) =>
        Tap.Gaussian(sigma, reach: (int)Math.Ceiling(ReachInSigmas * sigma / spacing), spacing);

    // A wide Gaussian is a narrow one, and then the rest of its variance on every n-th pixel: about 16 √σ taps in place
    // of 8 σ.
    private Blur MakeBlur(double sigma, double weight)
    {
        int spacing = (int)Math.Sqrt(sigma);
        Tap[][] across =
            spacing < LeastSparseSpacing
                ? [Gaussian(sigma, 1)]
                : [Gaussian(spacing, 1), Gaussian(Math.Sqrt(sigma * sigma - spacing * spacing), spacing)];
        IEnumerable<Tap[]> down = across.Select(Tap.Transposed);
        return new([.. across.Concat(down).Select(context.NewTaps)], (float)weight);
    }

    /// <summary>Sums the blurs of <see cref="channel"/> into the result, replacing it where keep is 0.</summary>
    private void AddBlurs(Blur[] terms, View<float> result, int keep)
    {
        foreach (Blur blur in terms)
        {
            View<float> source = channel;
            View<float> next = ping;
            View<float> spare = pong;
            foreach (TapList pass in blur.Passes.AsSpan(..^1))
            {
                pass.Apply(source, next);
                (source, next, spare) = (next, spare, next);
            }

            blur.Passes[^1].Apply(source, result, keep: keep, gain: blur.Weight);
            keep = 1;
        }
    }

    /// <summary>One Gaussian as passes along the rows and then down the columns, with its weight in the sum.</summary>
    private sealed record Blur(TapList[] Passes, float Weight);
}
