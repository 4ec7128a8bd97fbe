namespace Fsc.Kernels;

/// <summary>
/// Resizes a picture in linear light with a tent filter, which averages when it shrinks and never rings.
/// </summary>
internal sealed class Resizer
{
    // The floats in the widest vector. The tables of columns are padded to a multiple, so that any vector can load
    // them.
    private const int WidestVector = 16;

    // A tap at the very foot of the tent is dropped.
    private const double NegligibleWeight = 1e-9;

    private readonly Engine engine;
    private readonly DownKernel down;
    private readonly AcrossKernel across;
    private readonly int sourceWidth;
    private readonly int width;
    private readonly int height;

    public Resizer(Workspace memory, Picture source, Picture result)
    {
        engine = memory.Engine;
        sourceWidth = source.Width;
        width = result.Width;
        height = result.Height;
        View<float> resizedDown = memory.Allocate<float>(3L * source.Stride * height);
        var rows = new TapTable(Bands(source.Height, height, height), source.Height);
        down = new(
            source,
            resizedDown,
            height,
            memory.Upload<int>(rows.First),
            memory.Upload<float>(rows.Weights),
            rows.Taps
        );

        // Each column has its own first source, so the table is transposed to put neighbouring columns side by side.
        int stride = (width + WidestVector - 1) / WidestVector * WidestVector;
        var columns = new TapTable(Bands(source.Width, width, stride), source.Width);
        float[] weights = new float[columns.Weights.Length];
        for (int i = 0; i < weights.Length; i++)
            weights[i] = columns.Weights[i % stride * columns.Taps + i / stride];
        across = new(
            resizedDown,
            source.Stride,
            result,
            memory.Upload<float>(Array.ConvertAll(columns.First, first => (float)first)),
            memory.Upload<float>(weights),
            columns.Taps,
            stride
        );
    }

    public void Run()
    {
        engine.Launch(down, sourceWidth, height);
        engine.Launch(across, width, height);
    }

    /// <summary>
    /// The weights of the source pixels for each of <paramref name="count"/> results, padding included.
    /// </summary>
    public static Band[] Bands(int sources, int results, int count)
    {
        double ratio = (double)sources / results;
        var bands = new Band[count];
        for (int i = 0; i < count; i++)
            bands[i] = Band.Tent((i + 0.5) * ratio, sources, Math.Max(1, ratio)).Trimmed(NegligibleWeight);
        return bands;
    }

    /// <summary>The first pass: to the result's height at the source's width, as three planes of floats.</summary>
    internal readonly struct DownKernel(
        Picture source,
        View<float> result,
        int height,
        View<int> first,
        View<float> weights,
        int taps
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            Rgb<T> sum = default;
            for (int tap = 0; tap < taps; tap++)
                sum = sum.Plus(source.Load<T>(x, T.Read(first, y) + tap), T.Read(weights, y * taps + tap));
            sum.Store(result, y * source.Stride + x, height * source.Stride);
        }
    }

    /// <summary>The second pass: to the result's width.</summary>
    internal readonly struct AcrossKernel(
        View<float> source,
        int sourceStride,
        Picture result,
        View<float> first,
        View<float> weights,
        int taps,
        int tapStride
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T column = T.Load(first, x);
            int plane = result.Height * sourceStride;
            Rgb<T> sum = default;
            for (int tap = 0; tap < taps; tap++)
            {
                int row = y * sourceStride + tap;
                var light = new Rgb<T>(
                    T.Gather(source, row, column),
                    T.Gather(source, row + plane, column),
                    T.Gather(source, row + 2 * plane, column)
                );
                sum = sum.Plus(light, T.Load(weights, tap * tapStride + x));
            }

            result.StoreCodes(x, y, Picture.ToCodes(sum));
        }
    }
}
