namespace Fsc.Kernels;

/// <summary>
/// Finds each block's motion, coarse to fine: a full search at the top of a pyramid, and at each level the best of the
/// vectors found nearby (after de Haan and others 1993), refined by the gradients (Lucas and Kanade 1981).
/// </summary>
internal sealed class BlockSearch
{
    // The top level is searched so many of its own pixels each way, and further where that is less than so many of the
    // picture's. The third number limits the work.
    private const int LeastRange = 4;
    private const int LeastReach = 48;
    private const int MostRange = 12;

    // A little over 1280×720.
    private const int MostBlocksInFull = 4000;

    private readonly Engine engine;
    private readonly IReadOnlyList<LumaLevel> levels;
    private readonly int range;
    private readonly View<int> mismatches;

    // For each level, in steps of its own pixels: the first guesses, and the results. Those stay for the next frame.
    private readonly (View<int> Guess, View<int> Result)[] vectors;

    /// <summary>Takes a pyramid from its finest level, and may be told how far each way to search the top.</summary>
    public BlockSearch(Workspace memory, IReadOnlyList<LumaLevel> levels, int? topRange = null)
    {
        engine = memory.Engine;
        this.levels = levels;
        LumaLevel top = levels[^1];
        range = topRange ?? Math.Clamp(LeastReach >> levels.Count, LeastRange, MostRange);
        mismatches = memory.Allocate<int>((long)top.Columns * top.Rows * Side * Side);
        vectors = [.. levels.Select(level => (NewVectors(level), NewVectors(level)))];

        View<int> NewVectors(LumaLevel level) => memory.Allocate<int>(2L * level.Columns * level.Rows);
    }

    /// <summary>Whether the picture has so many pixels that a fifth of one does not matter, and time does.</summary>
    public bool IsLarge => levels[0].Columns * levels[0].Rows > MostBlocksInFull;

    /// <summary>The vectors of the finest level that <see cref="Run"/> searches, in steps of its pixels.</summary>
    public View<int> Finest => vectors[Math.Min(1, vectors.Length - 1)].Result;

    private int Side => 2 * range + 1;

    /// <summary>
    /// Searches down to level 1. Level 0 has most of the blocks, so it is matched only where that is needed.
    /// </summary>
    /// <returns>What matches a block of level 0.</returns>
    public BlockMatcher Run()
    {
        int top = vectors.Length - 1;
        int finest = Math.Min(1, top);
        for (int index = top; index >= finest; index--)
        {
            LumaLevel level = levels[index];
            (View<int> guess, View<int> result) = vectors[index];
            if (index == top)
            {
                engine.LaunchWide(new TryKernel(level, range, mismatches), Side * Side, level.Columns * level.Rows);
                engine.LaunchEach(new BestKernel(level, range, mismatches, guess), level.Columns * level.Rows);
            }
            else
            {
                bool onePassWillDo = index == finest && IsLarge;
                Match(level, MatcherFrom(index + 1, level), extra: result, onePassWillDo ? result : guess);
                if (onePassWillDo)
                    break;
            }

            Match(level, new(level, level, guess), extra: guess, result);
        }

        return MatcherFrom(finest, levels[0]);
    }

    private BlockMatcher MatcherFrom(int index, LumaLevel level) => new(level, levels[index], vectors[index].Result);

    private void Match(LumaLevel level, BlockMatcher matcher, View<int> extra, View<int> result) =>
        engine.LaunchWide(new MatchKernel(matcher, extra, result, level.Columns), level.Columns, level.Rows);

    /// <summary>Tries vector x of a square of them on block y.</summary>
    internal readonly struct TryKernel(LumaLevel level, int range, View<int> mismatches) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int side = 2 * range + 1;
            Offset motion = new Offset(x % side - range, x / side - range) * FieldShifts.Steps;

            // Of vectors that fit alike, as along an edge, the shortest wins.
            int length = Math.Abs(x % side - range) + Math.Abs(x / side - range);
            int mismatch = level.Mismatch<T>(y % level.Columns, y / level.Columns, motion);
            T.Write(mismatches, y * side * side + x, mismatch + length * (mismatch / 64 + 1));
        }
    }

    internal readonly struct BestKernel(LumaLevel level, int range, View<int> mismatches, View<int> result) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int side = 2 * range + 1;
            int best = 0;
            int least = int.MaxValue;
            for (int tried = 0; tried < side * side; tried++)
            {
                int mismatch = T.Read(mismatches, x * side * side + tried);
                best = mismatch < least ? tried : best;
                least = Math.Min(least, mismatch);
            }

            level
                .Reachable(new Offset(best % side - range, best / side - range) * FieldShifts.Steps)
                .Write<T>(result, x);
        }
    }

    /// <summary>Matches each block, with its vector in <paramref name="extra"/> as one more candidate.</summary>
    internal readonly struct MatchKernel(BlockMatcher matcher, View<int> extra, View<int> result, int columns) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> =>
            matcher.Best<T>(x, y, Offset.Read<T>(extra, y * columns + x)).Write<T>(result, y * columns + x);
    }
}
