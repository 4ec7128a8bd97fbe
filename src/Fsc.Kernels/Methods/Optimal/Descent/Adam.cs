namespace Fsc.Kernels;

/// <summary>
/// Adam (Kingma and Ba 2015) on the square roots of the drives, without bias correction. A field's steps are in
/// proportion to the root of its level.
/// </summary>
internal sealed class Adam(OptimiserParts parts)
{
    public State Zones { get; } = new(parts);

    /// <summary>Moves all drives one step downhill, by each zone's own length times a factor.</summary>
    public void Step(View<float> gradient, DriveTerms terms, float lengthFactor) =>
        parts.ForEachZone(new Kernel(parts, Zones, gradient, terms, lengthFactor));

    /// <summary>What the descent keeps, as planes of zones.</summary>
    internal readonly struct State(OptimiserParts parts)
    {
        public readonly View<float> Drives = parts.Drives;

        /// <summary>The drives as the LEDs give them. In a dark zone, one code changes a field's colour.</summary>
        public readonly View<float> Rounded = parts.NewZonePlanes(parts.Grid.Planes);

        /// <summary>The roots of the drives with which the last frame ended.</summary>
        public readonly View<float> LastRoots = parts.NewZonePlanes(parts.Grid.Planes);

        /// <summary>The running means of each drive's gradient, and of its square.</summary>
        public readonly View<float> Means = parts.NewZonePlanes(parts.Grid.Planes);
        public readonly View<float> Squares = parts.NewZonePlanes(parts.Grid.Planes);

        /// <summary>
        /// A plane for each field: the length of its first step in this frame. It is 0 in a zone at rest.
        /// </summary>
        public readonly View<float> Lengths = parts.NewZonePlanes(parts.Grid.Fields);

        private readonly View<float> gains = parts.Gains;
        private readonly LedQuantiser quantiser = new(parts.Display.Backlight);
        private readonly float headroom = (float)parts.Display.Backlight.Headroom;

        [MethodImpl(AggressiveInlining)]
        public void Set<T>(int at, T drive)
            where T : struct, ILanes<T>
        {
            T gain = T.Load(gains, at);
            drive = T.Min(T.Max(drive, 0f), gain * headroom);
            T.Store(Drives, at, drive);
            T.Store(Rounded, at, quantiser.ToDrive(quantiser.ToCode(drive / gain)) * gain);
        }

        /// <summary>Sets a drive, and forgets a share of the way that it was going.</summary>
        [MethodImpl(AggressiveInlining)]
        public void Restart<T>(int at, T drive, T share)
            where T : struct, ILanes<T>
        {
            Set(at, drive);
            T.Store(Means, at, T.Load(Means, at) * (1f - share));
        }
    }

    internal readonly struct Kernel(
        OptimiserParts parts,
        State state,
        View<float> gradients,
        DriveTerms terms,
        float lengthFactor
    ) : IKernel
    {
        /// <summary>The root that a drive of 0 is given. At a root of 0 it would have no gradient.</summary>
        private const float DarkRoot = 0.005f;

        /// <summary>No gradient is taken as steeper, whose square would stall its zone.</summary>
        private const float LargestGradient = 200;

        /// <summary>The level that scales the steps of a dark zone.</summary>
        private const float LeastLevel = 0.0016f;

        // Floors that keep the moments from decaying into denormal floats.
        private const float LeastMean = 1e-20f;
        private const float LeastSquare = 1e-12f;

        private readonly CellGrid grid = parts.Grid;
        private readonly float perCell = 2f / parts.Grid.CellsInZone;
        private readonly float meanRate = parts.Tuning.MeanRate;
        private readonly float squareRate = parts.Tuning.SquareRate;
        private readonly float epsilon = parts.Tuning.Epsilon;
        private readonly float dominantInScale = parts.Tuning.DominantInScale;
        private readonly View<float> colourfulness = parts.Colourfulness;

        // A slow LC needs the other fields to open and close in, and a weak supply needs them to share the light.
        private readonly float neutral =
            parts.Grid.Fields > 1 && parts.Context is { LagToSolve: null, SuppliedDrive: >= 1 }
                ? parts.Tuning.Neutral
                : 0;

        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T colour = T.Load(colourfulness, grid.IndexOf(x, 0));
            T dominant = Sum<T>(state.Drives, x, grid.Dominant);
            for (int field = 0; field < grid.Fields; field++)
            {
                // A dim field must be able to change its colour, so the dominant one's level counts for it too.
                T level =
                    field == grid.Dominant
                        ? dominant
                        : T.MulAdd(dominant, dominantInScale, Sum<T>(state.Drives, x, field));
                T fieldLength =
                    T.Load(state.Lengths, grid.IndexOf(x, field)) * lengthFactor * T.Sqrt(level + LeastLevel);
                int first = grid.IndexOf(x, field * grid.Colours);
                T mean = Sum<T>(gradients, x, field) * (1f / grid.Colours);
                for (int at = first; at < first + grid.Colours * grid.Pitch; at += grid.Pitch)
                    Move(at, T.IfLess(colour, neutral, mean, T.Load(gradients, at)), fieldLength);
                if (neutral > 0)
                    HoldNeutral(x, field, colour);
            }
        }

        /// <summary>
        /// Where all is grey, one white field shows it exactly and with no breakup. Only its level is free.
        /// </summary>
        [MethodImpl(AggressiveOptimization)]
        private void HoldNeutral<T>(int zone, int field, T colour)
            where T : struct, ILanes<T>
        {
            int first = grid.IndexOf(zone, 3 * field);
            Rgb<T> drives = Rgb<T>.Load(state.Drives, first, grid.Pitch);
            T grey = field == grid.Dominant ? drives.Largest() : 0f;
            for (int at = first; at < first + 3 * grid.Pitch; at += grid.Pitch)
                state.Set(at, T.IfLess(colour, neutral, grey, T.Load(state.Drives, at)));
        }

        /// <summary>The sum over a field's colours.</summary>
        [MethodImpl(AggressiveInlining)]
        private T Sum<T>(in View<float> planes, int zone, int field)
            where T : struct, ILanes<T>
        {
            T level = 0f;
            for (int colour = 0; colour < grid.Colours; colour++)
                level += T.Load(planes, grid.IndexOf(zone, field * grid.Colours + colour));
            return level;
        }

        [MethodImpl(AggressiveOptimization)]
        private void Move<T>(int at, T byDrive, T length)
            where T : struct, ILanes<T>
        {
            T drive = T.Load(state.Drives, at);
            T root = T.Sqrt(drive + DarkRoot * DarkRoot);
            terms.Evaluate(at, root, out T gradient);
            gradient = T.MulAdd(byDrive * perCell, root, gradient);

            // Where the fields' lights are nearly dependent a gradient can be huge, so it is clipped.
            gradient = T.Min(T.Max(gradient, -LargestGradient), LargestGradient);
            T mean = T.MulAdd(T.Load(state.Means, at), 1 - meanRate, gradient * meanRate);
            T square = T.Max(
                T.MulAdd(T.Load(state.Squares, at), 1 - squareRate, gradient * gradient * squareRate),
                LeastSquare
            );
            T.Store(state.Means, at, T.IfLess(T.Abs(mean), LeastMean, 0f, mean));
            T.Store(state.Squares, at, square);

            // The root moves by the step, so the drive moves by step × (2 root + step). Written as that change, a step
            // of no length leaves the drive the same to the bit.
            T direction = -mean / (T.Sqrt(square) + epsilon);
            T step = T.Max(direction * length, -root);
            state.Set(at, T.MulAdd(step, root + root + step, drive));
        }
    }
}
