using System.Numerics;
using Lane = Fsc.Kernels.TracedLane;

namespace Fsc.Kernels;

/// <summary>Nine pixels from each block of the target, which the host reads in place of all.</summary>
/// <remarks>
/// Six are the block's extremes: its brightest and darkest pixel, and those with the most and the least red and blue
/// against green. Three are taken by their place alone, so that their means are the block's. No block straddles two
/// zones. One pass finds the extremes of each row of a block, and a second those of its rows.
/// </remarks>
internal sealed class ReducedPicture
{
    /// <summary>They take a megabyte. There are more only where there are too many zones for that.</summary>
    public const int MostPixels = 250_000;

    // A block has three texels in each of three rows: two among the extremes, and one in the sample below those.
    private const int Side = 3;
    private const int ExtremeRows = Side - 1;
    private const int ExtremeCount = Side * ExtremeRows;
    private const int TexelBytes = 4;

    // A texel holds the upper eight bits of each colour's ten, and then the lower two bits of all three.
    private const float TopLevel = 1023;
    private const int LowLevels = 4;

    // Scores are under 2¹⁷, and leave room for a pixel's place within a float's 24 bits, as in the optimiser's survey.
    private const int PlaceBits = 24 - 17;

    /// <summary>Brightness is the largest colour plus this share of the sum, so that white outranks red.</summary>
    private const float SumWeight = 0.25f;

    // The R2 sequence (Roberts 2018) moves the sample from row to row, so that no regular pattern can hide from it.
    private const float StrideAcross = 0.7548777f;
    private const float StrideDown = 0.5698403f;

    private readonly Engine engine;
    private readonly TexturePlanes target;
    private readonly Blocks across;
    private readonly Blocks down;
    private readonly TexturePlanes keys;
    private readonly TexturePlanes reduced;
    private readonly TracedPass rowPass;
    private readonly TracedPass blockPass;
    private readonly View<byte> texels;
    private readonly Picture picture;

    public ReducedPicture(ShaderWorkspace shaders, TexturePlanes target, ZoneGrid zones)
    {
        engine = shaders.Memory.Engine;
        this.target = target;
        const double MostBlocks = (double)MostPixels / (Side * Side);
        double squareColumns = Math.Sqrt(MostBlocks * target.Width / target.Height);
        across = new(shaders.Memory, target.Width, zones.Columns, squareColumns);
        down = new(shaders.Memory, target.Height, zones.Rows, MostBlocks / across.Count);
        (int width, int height) = (Side * across.Count, Side * down.Count);
        keys = shaders.NewPlanes("keys", (across.Count, target.Height), ExtremeCount, sizeof(float));
        reduced = shaders.NewPlanes("reduced", (width, height), TexelBytes, sizeof(byte));
        rowPass = shaders.NewPass("reduce-across");
        blockPass = shaders.NewPass("reduce-down");
        texels = shaders.Memory.Allocate<byte>(TexelBytes * width * height);
        picture = new(shaders.Memory, width, height);
        Extremes = new DecodedPicture(picture.Crop(0, 0, width, ExtremeRows * down.Count));
        Sample = new DecodedPicture(picture.Crop(0, ExtremeRows * down.Count, width, down.Count));
    }

    public LazyPicture Extremes { get; }

    public LazyPicture Sample { get; }

    public void Draw()
    {
        DrawKeys(rowPass.Begin());
        keys.Draw(rowPass);
        DrawPixels(blockPass.Begin());
        reduced.Draw(blockPass);
    }

    public void Read()
    {
        reduced.ReadTexels(texels);
        engine.Launch(new UnpackKernel(texels, picture), picture.Width, picture.Height);
    }

    /// <summary>The brightest pixel gets the block's middle column, which is the nearest to its own place.</summary>
    private static Lane ScoreOf(int extreme, in Rgb<Lane> codes)
    {
        Lane score = (extreme / 2) switch
        {
            0 => codes.R - codes.G,
            1 => Lane.MulAdd(codes.Sum(), SumWeight, codes.Largest()),
            _ => codes.B - codes.G,
        };
        return extreme % 2 == 0 ? score : -score;
    }

    private static Lane Fraction(Lane value) => value - Lane.Floor(value);

    /// <summary>
    /// A key has a pixel's score in its upper bits and its place in the lower, so a maximum finds both.
    /// </summary>
    private void DrawKeys(Trace trace)
    {
        float scale = (float)(1 << PlaceBits) / (across.Places * down.Places);
        for (int extreme = 0; extreme < ExtremeCount; extreme++)
        {
            Lane best = -float.MaxValue;
            for (int place = 0; place < across.Longest; place++)
            {
                Lane score = ScoreOf(extreme, target.LoadColour(across.PixelAt(trace.Column, place), trace.Row));
                best = Lane.Max(best, Lane.MulAdd(Lane.Floor(score * scale), across.Places, place));
            }

            trace.Set(extreme, best);
        }
    }

    private void DrawPixels(Trace trace)
    {
        Lane column = Lane.DivRem(trace.Column, Side, out Lane third);
        Lane sampleRow = trace.Row - ExtremeRows * down.Count;
        Lane row = Lane.IfLess(sampleRow, 0f, Lane.DivRem(trace.Row, ExtremeRows, out Lane half), sampleRow);
        Lane extreme = Lane.MulAdd(third, ExtremeRows, half);
        Lane best = -float.MaxValue;
        for (int place = 0; place < down.Longest; place++)
        {
            Lane y = down.PixelAt(row, place);
            Lane key = keys.Load(0, column, y);
            for (int other = 1; other < ExtremeCount; other++)
                key = Lane.IfLess(extreme, other, key, keys.Load(other, column, y));
            best = Lane.Max(best, Lane.MulAdd(key, down.Places, place));
        }

        Lane upper = Lane.Floor(best * (1f / down.Places));
        Lane placeDown = best - upper * down.Places;
        Lane placeAcross = upper - Lane.Floor(upper * (1f / across.Places)) * across.Places;
        Lane sampleAcross = across.PlaceAt(column, (third + Fraction(row * StrideAcross)) * (1f / Side));
        Lane sampleDown = down.PlaceAt(row, Fraction(row * StrideDown));
        Pack(
            trace,
            target.LoadColour(
                across.PixelAt(column, Lane.IfLess(sampleRow, 0f, placeAcross, sampleAcross)),
                down.PixelAt(row, Lane.IfLess(sampleRow, 0f, placeDown, sampleDown))
            )
        );
    }

    private static void Pack(Trace trace, in Rgb<Lane> codes)
    {
        trace.Set(
            0,
            new Rgb<Lane>(High(codes.R, out Lane red), High(codes.G, out Lane green), High(codes.B, out Lane blue))
        );
        trace.Set(3, Lane.MulAdd(Lane.MulAdd(blue, LowLevels, green), LowLevels, red));

        static Lane High(Lane code, out Lane low) =>
            Lane.DivRem(Lane.Floor(Lane.MulAdd(code, TopLevel / Picture.TopCode, 0.5f)), LowLevels, out low);
    }

    internal readonly struct UnpackKernel(View<byte> texels, Picture picture) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            Rgb<T> high = T.LoadInterleaved(texels, (y * picture.Width + x) * TexelBytes, TexelBytes, out T lows);
            T upperTwo = T.Floor(lows * (1f / LowLevels));
            T blue = T.Floor(upperTwo * (1f / LowLevels));
            Rgb<T> low = new(T.MulAdd(upperTwo, -LowLevels, lows), T.MulAdd(blue, -LowLevels, upperTwo), blue);
            picture.StoreCodes(x, y, Rgb<T>.Grey(0.5f).Plus(low.Plus(high, LowLevels), Picture.TopCode / TopLevel));
        }
    }

    /// <summary>The blocks along one axis: as many as are allowed, and the same number in each zone.</summary>
    private sealed class Blocks
    {
        /// <summary>Each block's first and last pixel.</summary>
        private readonly View<int> bounds;

        public Blocks(Workspace memory, int pixels, int zones, double most)
        {
            // An even number also fits the halves of zones, which the optimisers work with.
            int inZone = (int)(Math.Min(most, pixels / 2.0) / zones);
            Count = zones * Math.Max(1, inZone & ~1);
            (int Start, int End)[] extents =
            [
                .. Enumerable.Range(0, Count).Select(i => ZoneGrid.Extent(i, Count, pixels)),
            ];
            bounds = memory.Upload<int>([.. extents.SelectMany(block => (int[])[block.Start, block.End - 1])]);
            Longest = extents.Max(block => block.End - block.Start);
        }

        public int Count { get; }

        public int Longest { get; }

        /// <summary>A power of two that is above every place in a block.</summary>
        public int Places => (int)BitOperations.RoundUpToPowerOf2((uint)Longest);

        /// <summary>A block's pixel at a place, or else its last.</summary>
        public Lane PixelAt(Lane block, Lane place) => Lane.Min(First(block) + place, Last(block));

        /// <summary>The place that is a share of the way through a block.</summary>
        public Lane PlaceAt(Lane block, Lane share) => Lane.Floor((Last(block) - First(block) + 1f) * share);

        private Lane First(Lane block) => Lane.ReadAt(bounds, 0, block + block);

        private Lane Last(Lane block) => Lane.ReadAt(bounds, 1, block + block);
    }
}
