namespace Fsc.Kernels;

/// <summary>
/// DRGB by feedback (Chen 2009, §4.4 and Fig. 4-12), which tries eight candidates a frame. After a cut they are the
/// eight one-bit colours, then colours at two bits, then at three.
/// </summary>
/// <remarks>
/// The default search is our own: it tries the neighbours of the best colour, and then rests until the picture changes.
/// <see cref="FeedbackSearch.BestTwo"/> is the paper's.
/// </remarks>
public sealed record DrgbFeedback : DominantSearch
{
    internal const int Candidates = 8;

    // The state that is kept between frames: the stage of the search, and the best colour so far.
    private const int StageIndex = 0;
    private const int BestIndex = 1;
    internal const int StateSize = 2;

    // A stage is the number of bits to which the colour is searched.
    private const int OneBit = 1;
    private const int ThreeBits = 3;
    private const int AtRest = 4;

    /// <inheritdoc/>
    public override string Name => "drgb-feedback";

    /// <inheritdoc/>
    public override string Summary =>
        "The dominant colour of drgb, found in three frames of eight trials each (Chen 2009).";

    /// <summary>How each frame's candidates are picked.</summary>
    [Option("Whether the search goes on from the best colour, or from the best two as in the paper.")]
    public FeedbackSearch Search { get; init; }

    /// <summary>Bits 0, 1 and 2 of the number turn red, green and blue fully on.</summary>
    internal static int OneBitColour(int number) =>
        BreakupTrial.TopLevel * BreakupTrial.ColourOf(number & 1, (number >> 1) & 1, (number >> 2) & 1);

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        var trial = new BreakupTrial(context, this, Candidates);
        if (Search == FeedbackSearch.BestTwo)
            return WithSearch(context, new BestTwoSearch(context, trial).Step);

        View<int> colours = context.Memory.Allocate<int>(Candidates);
        View<int> state = context.Memory.Allocate<int>(StateSize);
        View<float> searchedMeans = context.Memory.Allocate<float>(3 * BreakupTrial.Bands);
        return WithSearch(context, () =>
        {
            trial.Sample();
            trial.MeasureBands();
            context.Engine.LaunchEach(new ProposeKernel(trial.BandMeans, searchedMeans, state, colours), 1);
            trial.Evaluate(colours);
            context.Engine.LaunchEach(new ChooseKernel(trial.Costs, colours, state, context.Drives), 1);
        });
    }

    /// <summary>Picks this frame's stage, and sets its candidates.</summary>
    internal readonly struct ProposeKernel(
        View<float> bandMeans,
        View<float> searchedMeans,
        View<int> state,
        View<int> colours
    ) : IKernel
    {
        // Changes in the mean colours of the picture's bands, as a share of their sum. A cut starts the search again,
        // and a drift repeats its last stage. The values are our own.
        private const float Cut = 0.1f;
        private const float Drift = 0.005f;

        // Added to that sum, so that noise in a black picture is not a cut.
        private const float LeastLevel = 1e-4f;

        // The step between levels at two bits.
        private const int CoarseStep = 2;

        // The neighbour that has both more red and more blue.
        private const int TowardsMagenta = 4;

        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            float change = 0;
            float level = LeastLevel;
            for (int i = 0; i < searchedMeans.Length; i++)
            {
                change += Math.Abs(T.Read(bandMeans, i) - T.Read(searchedMeans, i));
                level += T.Read(bandMeans, i);
            }

            int lastStage = change > Drift * level ? ThreeBits : AtRest;
            int stage = change > Cut * level ? OneBit : Math.Min(T.Read(state, StageIndex) + 1, lastStage);
            int best = T.Read(state, BestIndex);
            for (int candidate = 0; candidate < Candidates; candidate++)
            {
                // The step is 2 levels at two bits, 1 at three bits and 0 at rest.
                int colour = stage == OneBit ? OneBitColour(candidate) : Neighbour(best, candidate, AtRest - stage);
                T.Write(colours, candidate, colour);
            }

            T.Write(state, StageIndex, stage);

            // Keep the band means of the last frame that was searched, so that a slow drift adds up.
            for (int i = 0; stage < AtRest && i < searchedMeans.Length; i++)
                T.Store(searchedMeans, i, T.Load(bandMeans, i));
        }

        /// <summary>One of eight colours around a colour. Number 0 has the colour's own hue and saturation.</summary>
        private static int Neighbour(int colour, int number, int step)
        {
            // At two bits, the search spreads from one step above a dark LED, so that no candidate falls below zero.
            if (step == CoarseStep)
                colour |= BreakupTrial.ColourOf(CoarseStep, CoarseStep, CoarseStep);

            // Only hue and saturation matter, so red and blue are measured from green, and each moves by a step or
            // stays.
            int green = BreakupTrial.GreenOf(colour);
            int red = BreakupTrial.RedOf(colour) - green + step * Direction(number % 3);
            int blue = BreakupTrial.BlueOf(colour) - green + step * Direction(number / 3);

            // That makes nine moves for eight candidates. Of those towards magenta and towards green, only the likelier
            // is tried.
            bool greenIsLikelier =
                step == CoarseStep ? green == BreakupTrial.TopLevel && red == blue : Math.Min(red, blue) <= step;
            if (number == TowardsMagenta && greenIsLikelier)
            {
                red -= 2 * step;
                blue -= 2 * step;
            }

            // Put the strongest LED at the top level.
            green = BreakupTrial.TopLevel - Math.Max(0, Math.Max(red, blue));
            return BreakupTrial.ColourOf(Math.Max(0, green + red), Math.Max(0, green), Math.Max(0, green + blue));
        }

        /// <summary>0, +1 and −1 for the digits 0, 1 and 2.</summary>
        private static int Direction(int digit) => (digit + 1) % 3 - 1;
    }

    /// <summary>Keeps the cheapest candidate, and gives it to the dominant field.</summary>
    internal readonly struct ChooseKernel(View<float> costs, View<int> colours, View<int> state, DrivePlanes drives)
        : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            int best = T.Read(colours, BreakupTrial.Cheapest<T>(costs, colours.Length));
            T.Write(state, BestIndex, best);
            drives.Set(0, x, BreakupTrial.DriveOf<T>(best));
        }
    }
}
