namespace Fsc.Kernels;

/// <summary>SSIM (Wang and others 2004) of sRGB signals, as the mean over red, green and blue.</summary>
internal sealed class Ssim(MetricContext context)
{
    /// <summary>The window is 11 pixels wide.</summary>
    public const int Reach = 5;

    // The paper's Gaussian, and its C₁ = 0.01² and C₂ = 0.03² for signals up to 1.
    private const double Sigma = 1.5;
    private const float LuminanceFloor = 1e-4f;
    private const float ContrastFloor = 9e-4f;

    // The window's means of x, y, xy and (x − y)². The last keeps the figure exact where the pictures are alike.
    private const int Moments = 4;

    private readonly Engine engine = context.Memory.Engine;
    private readonly int pixels = context.Pixels;
    private readonly TapList across = context.NewTaps(Tap.Gaussian(Sigma, Reach));
    private readonly TapList down = context.NewTaps(Tap.Transposed(Tap.Gaussian(Sigma, Reach)));
    private readonly View<float> moments = context.NewPlanes(Moments);
    private readonly View<float> halfBlurred = context.NewPlanes(Moments);

    public void Map(View<float> first, View<float> second, View<float> map)
    {
        for (int colour = 0; colour < 3; colour++)
        {
            View<float> one = first.Slice(colour * pixels, pixels);
            View<float> other = second.Slice(colour * pixels, pixels);
            engine.Launch(new MomentKernel(one, other, moments, pixels), pixels);
            across.Apply(moments, halfBlurred, Moments);
            down.Apply(halfBlurred, moments, Moments);
            engine.Launch(new LossKernel(moments, map, pixels, colour), pixels);
        }
    }

    internal readonly struct MomentKernel(View<float> first, View<float> second, View<float> moments, int pixels)
        : IKernel
    {
        private readonly float infinity = float.PositiveInfinity;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T one = SrgbDifference.Signal(T.Load(first, x));
            T other = SrgbDifference.Signal(T.Load(second, x));

            // The window carries what is not light from the border, which no figure counts, to the pixels inside.
            T.Store(moments, x, ValidLight.Checked(one, T.Load(first, x) + T.Load(second, x), infinity));
            T.Store(moments, pixels + x, other);
            T.Store(moments, 2 * pixels + x, one * other);
            T.Store(moments, 3 * pixels + x, (one - other) * (one - other));
        }
    }

    /// <summary>Adds one colour's third of 1 − SSIM to the map.</summary>
    internal readonly struct LossKernel(View<float> moments, View<float> map, int pixels, int colour) : IKernel
    {
        private readonly float infinity = float.PositiveInfinity;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T one = T.Load(moments, x);
            T other = T.Load(moments, pixels + x);
            T squaredOffset = (one - other) * (one - other);
            T covariance = T.Load(moments, 2 * pixels + x) - one * other;
            T varianceOfDifference = T.Load(moments, 3 * pixels + x) - squaredOffset;

            // In both factors, a² + b² = 2ab + (a − b)².
            T luminance = T.MulAdd(one * other, 2f, LuminanceFloor);
            T contrast = T.MulAdd(covariance, 2f, ContrastFloor);
            T similarity = luminance * contrast / ((luminance + squaredOffset) * (contrast + varianceOfDifference));
            T loss = T.AtLeast(1f - similarity, 0f) * (1f / 3);
            T sum = colour == 0 ? loss : loss + T.Load(map, x);
            T.Store(map, x, ValidLight.Checked(sum, one, infinity));
        }
    }
}
