namespace Fsc.Kernels;

/// <summary>The luma of the last two frames, at half the size, a quarter, and so on.</summary>
internal sealed class LumaPyramid
{
    // The top level is searched in full, so it must be small; but it needs room for windows to move in.
    private const int MostTopWidth = 128;
    private const int LeastTopSide = 2 * LumaLevel.Window;

    // BT.709's weights, here applied to the square roots of light.
    private const float RedWeight = 0.2126f;
    private const float GreenWeight = 0.7152f;
    private const float BlueWeight = 0.0722f;

    // The sum of the filter's weights: (1 + 3 + 3 + 1)².
    private const float FilterSum = 64;

    private readonly Engine engine;
    private readonly IFramePictures pictures;
    private readonly List<LumaLevel> levels = [];

    public LumaPyramid(Workspace memory, IFramePictures pictures, bool topsOut = true)
    {
        engine = memory.Engine;
        this.pictures = pictures;
        (int width, int height) = (LumaLevel.Halved(pictures.Size.Width), LumaLevel.Halved(pictures.Size.Height));
        int columns = FieldShifts.BlocksIn(pictures.Size.Width);
        int rows = FieldShifts.BlocksIn(pictures.Size.Height);
        for (int least = LumaLevel.LeastSide; Math.Min(width, height) >= least; least = LeastTopSide)
        {
            levels.Add(new(memory, width, height, columns, rows));
            if (!topsOut || Math.Max(width, height) <= MostTopWidth)
                break;
            (width, height) = (LumaLevel.Halved(width), LumaLevel.Halved(height));
            (columns, rows) = ((columns + 1) / 2, (rows + 1) / 2);
        }
    }

    /// <summary>From the finest. A picture that is too small for a window has none.</summary>
    public IReadOnlyList<LumaLevel> Levels => levels;

    /// <summary>Takes the current frame as the newest.</summary>
    public void Add()
    {
        for (int index = 0; index < levels.Count; index++)
        {
            LumaLevel level = levels[index] = levels[index].Swapped();
            if (index == 0)
            {
                HalveFrame(level);
            }
            else
            {
                LumaLevel finer = levels[index - 1];
                Halve<ByteSamples>(new(finer.Samples, finer.Newest, finer.Width), 1, level);
            }
        }
    }

    /// <summary>The (1, 3, 3, 1) filter both ways, from three overlapping pairs in each of four rows.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T Filtered<T, TSamples>(in TSamples samples, int index, int pitch)
        where T : struct, ILanes<T>
        where TSamples : struct, IWholeSamples
    {
        T sum = 0f;
        for (int row = 0; row < 4; row++, index += pitch)
        {
            T sides = samples.LoadSumOfPairs<T>(index) + samples.LoadSumOfPairs<T>(index + 2);
            sum = T.MulAdd(T.MulAdd(samples.LoadSumOfPairs<T>(index + 1), 2f, sides), row is 1 or 2 ? 3f : 1f, sum);
        }

        return sum;
    }

    /// <summary>The luma of a picture's codes, on their own scale.</summary>
    [MethodImpl(AggressiveInlining)]
    public static T LumaOf<T>(in Rgb<T> codes)
        where T : struct, ILanes<T> =>
        T.MulAdd(codes.B, BlueWeight, T.MulAdd(codes.G, GreenWeight, codes.R * RedWeight));

    private void HalveFrame(LumaLevel level)
    {
        switch (pictures.Luma())
        {
            case { Bits: 8 } bytes:
                Halve<ByteSamples>(bytes.Rows, 1, level);
                break;
            case LumaPlane words:
                Halve<WordSamples>(words.Rows, 1f / (1 << (words.Bits - 8)), level);
                break;
            default:
                LazyPicture whole = pictures.Whole("motion is searched for in it");
                whole.Finish();
                engine.Launch(new PictureKernel(whole.Picture, level), level.Width, level.Height);
                break;
        }
    }

    private void Halve<TSamples>(SampleRows rows, float gain, LumaLevel level)
        where TSamples : struct, IWholeSamples, IStoredSamples<TSamples> =>
        engine.Launch(new PlaneKernel<TSamples>(new(rows), gain / FilterSum, level), level.Width, level.Height);

    internal readonly struct PlaneKernel<TSamples>(SamplePlane<TSamples> plane, float gain, LumaLevel level) : IKernel
        where TSamples : struct, IWholeSamples, IStoredSamples<TSamples>
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T luma = T.MulAdd(
                Filtered<T, TSamples>(plane.Samples, plane.IndexOf(2 * x, 2 * y), plane.Stride),
                gain,
                0.5f
            );
            T.Store(level.Samples, level.Newest + y * level.Width + x, T.AtMost(luma, byte.MaxValue));
        }
    }

    internal readonly struct PictureKernel(Picture picture, LumaLevel level) : IKernel
    {
        private readonly WordSamples codes = new(picture.Codes);

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int index = 2 * (y * picture.Stride + x);
            T luma = LumaOf(
                new Rgb<T>(
                    Channel<T>(index),
                    Channel<T>(index + picture.PlaneSize),
                    Channel<T>(index + 2 * picture.PlaneSize)
                )
            );
            T.Store(
                level.Samples,
                level.Newest + y * level.Width + x,
                T.MulAdd(luma, byte.MaxValue / (FilterSum * Picture.TopCode), 0.5f)
            );
        }

        [MethodImpl(AggressiveOptimization)]
        private T Channel<T>(int index)
            where T : struct, ILanes<T> => Filtered<T, WordSamples>(codes, index, picture.Stride);
    }
}
