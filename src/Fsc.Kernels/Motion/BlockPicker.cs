namespace Fsc.Kernels;

/// <summary>Turns a caller's grid of vectors into one for each block.</summary>
/// <remarks>
/// Bright things break up most, so a block takes the vector of its brightest place. A flat block takes that of a
/// neighbour with detail, whose fields it must make room for.
/// </remarks>
internal sealed class BlockPicker(Workspace memory, IFramePictures pictures)
{
    private const int SpreadRounds = 2;

    private readonly LumaPyramid pyramid = new(memory, pictures, topsOut: false);
    private BlockMotion current = BlockMotion.Over(memory, pictures.Size);
    private BlockMotion spare = BlockMotion.Over(memory, pictures.Size);

    /// <param name="given">The motion of the current frame, or null for none.</param>
    public BlockMotion Pick(MotionGrid? given)
    {
        Engine engine = memory.Engine;
        if (given is not MotionGrid grid)
        {
            engine.LaunchEach(new ClearKernel(current), current.Columns * current.Rows);
            return current;
        }

        if (grid.IsUniform || pyramid.Levels.Count == 0)
        {
            engine.LaunchEach(new CentreKernel(grid, current), current.Columns, current.Rows);
            return current;
        }

        pyramid.Add();
        engine.LaunchEach(new BrightestKernel(grid, pyramid.Levels[0], current), current.Columns, current.Rows);
        for (int round = 0; round < SpreadRounds; round++)
        {
            engine.LaunchEach(new SpreadKernel(current, spare), current.Columns, current.Rows);
            (current, spare) = (spare, current);
        }

        return current;
    }

    [MethodImpl(AggressiveInlining)]
    private static Offset VectorAt<T>(in MotionGrid grid, int x, int y)
        where T : struct, ILanes<T>
    {
        grid.At(x, y, out T right, out T down);
        return new(
            (int)T.First(T.Floor(right * FieldShifts.Steps + 0.5f)),
            (int)T.First(T.Floor(down * FieldShifts.Steps + 0.5f))
        );
    }

    internal readonly struct ClearKernel(BlockMotion result) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> => result.Set<T>(x, default, 0);
    }

    internal readonly struct CentreKernel(MotionGrid grid, BlockMotion result) : IKernel
    {
        private const int Middle = FieldShifts.Block / 2;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T> =>
            result.Set<T>(
                y * result.Columns + x,
                VectorAt<T>(grid, x * FieldShifts.Block + Middle, y * FieldShifts.Block + Middle),
                BlockMotion.Sure
            );
    }

    internal readonly struct BrightestKernel(MotionGrid grid, LumaLevel luma, BlockMotion result) : IKernel
    {
        private const int Side = FieldShifts.Block / 2;

        // A block whose luma spans no more levels than this is flat.
        private const int MostFlatSpan = 4;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int brightest = -1;
            int darkest = byte.MaxValue;
            Offset place = default;
            for (int index = 0; index < Side * Side; index++)
            {
                var at = new Offset(
                    Math.Min(x * Side + index % Side, luma.Width - 1),
                    Math.Min(y * Side + index / Side, luma.Height - 1)
                );
                int value = (int)T.First(T.Load(luma.Samples, luma.Newest + at.Down * luma.Width + at.Right));
                place = value > brightest ? at : place;
                brightest = Math.Max(brightest, value);
                darkest = Math.Min(darkest, value);
            }

            int confidence = brightest - darkest > MostFlatSpan ? BlockMotion.Sure : BlockMotion.Enough;
            result.Set<T>(
                y * result.Columns + x,
                VectorAt<T>(grid, 2 * place.Right + 1, 2 * place.Down + 1),
                confidence
            );
        }
    }

    internal readonly struct SpreadKernel(BlockMotion known, BlockMotion result) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int block = y * known.Columns + x;
            int source = known.Confidence<T>(block) > BlockMotion.Enough ? block : known.SurestAround<T>(x, y);
            result.Set<T>(block, known.Vector<T>(source), known.Confidence<T>(source) - (source == block ? 0 : 1));
        }
    }
}
