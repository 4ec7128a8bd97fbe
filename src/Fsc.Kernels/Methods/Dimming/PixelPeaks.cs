namespace Fsc.Kernels;

/// <summary>The desired light of Hammer (2014, Eq. 3.12), in which every pixel has a weight of its own.</summary>
/// <remarks>
/// The weight is a product of one for the row and one for the column. So the greatest weighted need is found down each
/// column of pixels first, and then across those columns.
/// </remarks>
internal sealed class PixelPeaks : DesiredLight
{
    private readonly MethodContext context;
    private readonly LazyPicture extremes;
    private readonly int phases;
    private readonly Windows across;
    private readonly Windows down;

    // As (row of samples, column of pixels).
    private readonly View<float> columnPeaks;

    public PixelPeaks(MethodContext context, int phases)
    {
        this.context = context;
        this.phases = phases;
        extremes = context.Pictures.Extremes(PictureDetail.EveryPixel);
        across = Windows.Along(context.Memory, Picture.Width, context.Zones.Columns * phases);
        down = Windows.Along(context.Memory, Picture.Height, SampleRows);
        columnPeaks = context.Memory.Allocate<float>((long)SampleRows * Picture.Stride);
    }

    private Picture Picture => extremes.Picture;

    private int SampleRows => context.Zones.Rows * phases;

    public override void Find(View<float> result, int pitch)
    {
        extremes.Finish();
        var downKernel = new DownKernel(Picture, context.Filters, down, columnPeaks);
        context.Engine.Launch(downKernel, Picture.Width, SampleRows);
        var acrossKernel = new AcrossKernel(columnPeaks, Picture.Stride, context.Zones, phases, across, result, pitch);
        context.Engine.LaunchEach(acrossKernel, context.Zones.Count, phases * phases);
    }

    /// <summary>Along one axis, the run of pixels that each sample sees, and their weights.</summary>
    internal readonly struct Windows(View<int> starts, View<float> weights, int length)
    {
        /// <summary>Each sample's first pixel.</summary>
        public readonly View<int> Starts = starts;

        /// <summary>As (sample, pixel of its window).</summary>
        public readonly View<float> Weights = weights;

        public readonly int Length = length;

        public static Windows Along(Workspace memory, int pixels, int samples)
        {
            // A sample that is smaller than a pixel weights as if it were a pixel wide, so that it sees at least one.
            double spacing = (double)pixels / samples;
            double width = Math.Max(spacing, 1);
            int length = Math.Min((int)Math.Ceiling(2 * WeightReach * width) + 1, pixels);
            int[] starts = new int[samples];
            List<float> weights = [];
            for (int sample = 0; sample < samples; sample++)
            {
                double centre = (sample + 0.5) * spacing;
                starts[sample] = Math.Clamp((int)Math.Floor(centre - WeightReach * width), 0, pixels - length);
                double[] window =
                [
                    .. Enumerable
                        .Range(starts[sample], length)
                        .Select(pixel => Weight(Math.Abs(pixel + 0.5 - centre) / width)),
                ];

                // The nearest pixel has the full weight, so that an even picture gets all its light.
                double nearest = window.Max();
                weights.AddRange(window.Select(weight => (float)(weight / nearest)));
            }

            return new(memory.Upload<int>(starts), memory.Upload<float>([.. weights]), length);
        }
    }

    /// <summary>The greatest weighted need in column x of the pixels, for row y of the samples.</summary>
    internal readonly struct DownKernel(Picture picture, FilterSubpixels filters, Windows down, View<float> columnPeaks)
        : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int top = T.Read(down.Starts, y);
            T peak = 0f;
            for (int row = 0; row < down.Length; row++)
            {
                T need = filters.Need(picture.Load<T>(x, top + row));
                peak = T.Max(peak, need * T.Read(down.Weights, y * down.Length + row));
            }

            T.Store(columnPeaks, y * picture.Stride + x, peak);
        }
    }

    /// <summary>The greatest weighted peak of the columns around sample y of zone x. It takes single lanes.</summary>
    internal readonly struct AcrossKernel(
        View<float> columnPeaks,
        int stride,
        ZoneGrid zones,
        int phases,
        Windows across,
        View<float> result,
        int pitch
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int column = x % zones.Columns * phases + y % phases;
            int row = x / zones.Columns * phases + y / phases;
            int first = row * stride + T.Read(across.Starts, column);
            T peak = 0f;
            for (int i = 0; i < across.Length; i++)
                peak = T.Max(peak, T.Load(columnPeaks, first + i) * T.Read(across.Weights, column * across.Length + i));
            T.Store(result, y * pitch + x, peak);
        }
    }
}
