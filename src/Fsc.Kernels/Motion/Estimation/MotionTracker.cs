namespace Fsc.Kernels;

/// <summary>
/// Estimates the motion of each block from one frame to the next, and judges how far it can be trusted.
/// </summary>
/// <remarks>The thresholds are our own.</remarks>
internal sealed class MotionTracker
{
    // Film is shown at 60 frames/s with up to two repeats. A longer rest is taken for a stop.
    private const int MostRepeats = 3;

    // The confidence in the mean speed of a film whose frames repeat. It is too little for fields to be moved.
    private const int Juddering = BlockMotion.Sure / 4;

    // Motion reaches so many blocks into what is too flat to show any, since that is where an edge's fields must go.
    private const int SpreadRounds = 2;

    // In a large picture, no better vector is sought where the coarser one leaves under this share of the contrast.
    private const float GoodEnough = 0.1f;

    private readonly Engine engine;
    private readonly LumaPyramid pyramid;
    private readonly BlockSearch? search;
    private readonly View<int> verdicts;
    private readonly View<int> rowVotes;
    private BlockMotion current;
    private BlockMotion spare;

    // For how many frames each block has shown the same detail.
    private View<int> rests;
    private View<int> lastRests;
    private bool hasFrame;

    public MotionTracker(Workspace memory, IFramePictures pictures)
    {
        engine = memory.Engine;
        pyramid = new(memory, pictures);
        search = pyramid.Levels.Count > 0 ? new(memory, pyramid.Levels) : null;
        current = BlockMotion.Over(memory, pictures.Size);
        spare = BlockMotion.Over(memory, pictures.Size);
        long blocks = (long)current.Columns * current.Rows;
        rests = memory.Allocate<int>(blocks);
        lastRests = memory.Allocate<int>(blocks);
        verdicts = memory.Allocate<int>(blocks);
        rowVotes = memory.Allocate<int>(current.Rows + 1);
    }

    /// <summary>Takes the current frame. The result holds until the next call.</summary>
    public BlockMotion Next()
    {
        pyramid.Add();
        bool isFirst = !hasFrame;
        hasFrame = true;
        if (search is null || isFirst)
            return current;

        LumaLevel level = pyramid.Levels[0];
        (rests, lastRests) = (lastRests, rests);
        Step(
            new JudgeKernel(
                level,
                search.Run(),
                search.IsLarge ? GoodEnough : 0,
                current,
                spare,
                lastRests,
                rests,
                verdicts
            )
        );
        engine.LaunchEach(new SumKernel(verdicts, current.Columns, rowVotes, firstResult: 0), current.Rows);
        engine.LaunchEach(new SumKernel(rowVotes, current.Rows, rowVotes, firstResult: current.Rows), 1);
        for (int round = 0; round <= SpreadRounds; round++)
        {
            Step(
                new SpreadKernel(level, current, spare, rowVotes.Slice(current.Rows), isFirstRound: round == 0 ? 1 : 0)
            );
        }
        return current;
    }

    /// <summary>Takes the next frame for the first, which has no motion.</summary>
    public void Forget()
    {
        if (hasFrame)
            engine.LaunchEach(new BlockPicker.ClearKernel(current), current.Columns * current.Rows);
        hasFrame = false;
    }

    /// <summary>Whether two vectors are near enough to belong to one thing: within two pixels and an eighth.</summary>
    [MethodImpl(AggressiveInlining)]
    private static bool Agree(Offset a, Offset b) => (a - b).Size <= 2 * FieldShifts.Steps + a.Size / 8;

    private void Step<TKernel>(in TKernel kernel)
        where TKernel : struct, IKernel
    {
        engine.LaunchWide(kernel, current.Columns, current.Rows);
        (current, spare) = (spare, current);
    }

    /// <summary>Keeps a block's vector only if it explains the block, and staying still does not.</summary>
    internal readonly struct JudgeKernel(
        LumaLevel level,
        BlockMatcher matcher,
        float goodEnough,
        BlockMotion last,
        BlockMotion result,
        View<int> lastRests,
        View<int> rests,
        View<int> verdicts
    ) : IKernel
    {
        // The most mismatch that may be left, as shares of the window's contrast and of the mismatch without motion.
        private const float MostOfContrast = 0.3f;
        private const float MostOfUnmoved = 0.4f;

        // A block is at rest if its change is under this share of its contrast.
        private const float RestingShare = 1 / 32f;

        // Only blocks of this much contrast vote on a cut. One that is explained outvotes four that are not.
        private const float LeastVotingContrast = 16;
        private const float ExplainedShare = 0.1f;
        private const int VoteAgainstCut = 4;

        // In pixels a frame. Anything slower may seem to rest and move by turns.
        private const int LeastJudder = 2;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int block = y * result.Columns + x;
            Offset halfSize = matcher.Prior<T>(x, y);
            var fit = BlockFit.Of<T>(level, x, y, halfSize);
            if (Math.Min(fit.Moved, fit.Unmoved) > goodEnough * fit.Contrast + BlockFit.Noise)
            {
                Offset before = last.Vector<T>(block);
                halfSize = matcher.Best<T>(x, y, new(before.Right / 2, before.Down / 2));
                fit = BlockFit.Of<T>(level, x, y, halfSize);
            }

            bool isExplained = Math.Min(fit.Moved, fit.Unmoved) < ExplainedShare * fit.Contrast;
            T.Write(
                verdicts,
                block,
                fit.Contrast < LeastVotingContrast ? 0
                    : isExplained ? VoteAgainstCut
                    : -1
            );

            // It is 1 at either limit.
            float doubt =
                (fit.Moved + BlockFit.Noise / 4)
                / Math.Max(Floors.Divisor, Math.Min(MostOfContrast * fit.Contrast, MostOfUnmoved * fit.Unmoved));
            bool moves = doubt <= 1 && !fit.HoldsOverlay;
            bool isAtRest = !moves && fit.Contrast > BlockFit.Noise && fit.Unmoved < RestingShare * fit.Contrast;
            int rest = isAtRest ? Math.Min(T.Read(lastRests, block), MostRepeats) + 1 : 0;
            T.Write(rests, block, rest);

            Offset vector = default;
            int confidence = 0;
            if (moves)
            {
                // What was at rest for a frame or two before it moved is film, and has come that far in all those
                // frames.
                vector = halfSize * 2;
                Offset pixels = vector.InPixels();
                int source = result.BlockAt(
                    x - ((pixels.Right + FieldShifts.Block / 2) >> FieldShifts.BlockBits),
                    y - ((pixels.Down + FieldShifts.Block / 2) >> FieldShifts.BlockBits)
                );
                int repeats = T.Read(lastRests, source);
                confidence = BlockMotion.Sure - (int)(doubt * (BlockMotion.Sure - BlockMotion.Enough));
                if (repeats is > 0 and <= MostRepeats && pixels.Size >= LeastJudder)
                {
                    vector = new(vector.Right / (repeats + 1), vector.Down / (repeats + 1));
                    confidence = Juddering;
                }
            }
            else if (rest is > 0 and <= MostRepeats && last.Confidence<T>(block) == Juddering)
            {
                vector = last.Vector<T>(block);
                confidence = Juddering;
            }

            result.Set<T>(block, vector, confidence);
        }
    }

    /// <summary>Adds up run x of some numbers.</summary>
    internal readonly struct SumKernel(View<int> values, int length, View<int> sums, int firstResult) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int sum = 0;
            for (int index = 0; index < length; index++)
                sum += T.Read(values, x * length + index);
            T.Write(sums, firstResult + x, sum);
        }
    }

    /// <summary>
    /// Drops vectors that stand alone, and all at a cut. A block without one takes a neighbour's, if that fits it no
    /// worse than staying still does.
    /// </summary>
    internal readonly struct SpreadKernel(
        LumaLevel level,
        BlockMotion known,
        BlockMotion result,
        View<int> votes,
        int isFirstRound
    ) : IKernel
    {
        private const int LeastSupporters = 2;
        private const float Slack = 1.25f;
        private const float MostOfContrast = 0.5f;

        [MethodImpl(AggressiveOptimization)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int block = y * known.Columns + x;
            Offset vector = known.Vector<T>(block);
            int confidence = known.Confidence<T>(block);
            if (isFirstRound != 0 && confidence > 0 && (T.Read(votes, 0) < 0 || !HasSupport<T>(x, y, vector)))
            {
                vector = default;
                confidence = 0;
            }
            else if (isFirstRound == 0 && confidence == 0)
            {
                int surest = known.SurestAround<T>(x, y);
                if (known.Confidence<T>(surest) >= BlockMotion.Enough && Fits<T>(x, y, known.Vector<T>(surest)))
                {
                    vector = known.Vector<T>(surest);
                    confidence = BlockMotion.Enough;
                }
            }

            result.Set<T>(block, vector, confidence);
        }

        [MethodImpl(AggressiveInlining)]
        private bool HasSupport<T>(int x, int y, Offset vector)
            where T : struct, ILanes<T>
        {
            // The block counts itself, so it starts below zero.
            int supporters = -1;
            for (
                int row = Math.Max(y - 1, 0);
                row <= Math.Min(y + 1, known.Rows - 1) && supporters < LeastSupporters;
                row++
            )
            {
                for (int column = Math.Max(x - 1, 0); column <= Math.Min(x + 1, known.Columns - 1); column++)
                {
                    int other = row * known.Columns + column;
                    supporters += known.Confidence<T>(other) > 0 && Agree(vector, known.Vector<T>(other)) ? 1 : 0;
                }
            }

            return supporters >= LeastSupporters;
        }

        [MethodImpl(AggressiveInlining)]
        private bool Fits<T>(int x, int y, Offset vector)
            where T : struct, ILanes<T>
        {
            var fit = BlockFit.Of<T>(level, x, y, new(vector.Right / 2, vector.Down / 2));
            return !fit.HoldsOverlay
                && fit.Moved <= Math.Min(Slack * fit.Unmoved, MostOfContrast * fit.Contrast) + BlockFit.Noise;
        }
    }
}
