namespace Fsc.Kernels;

/// <summary>What <see cref="DimmingMeter"/> takes from each pixel. "Black" is a pixel that should be black.</summary>
internal readonly struct DimmingPixels(FloatPlanes target, FloatPlanes shown, Triple toLuminance, float reflected = 0)
    : IRowFigures
{
    // The statistics: three means, two maxima and two minima.
    public const int ClippedShare = 0;
    public const int BlackShare = 1;
    public const int LuminanceIfBlack = 2;
    public const int BrightestBlack = 3;
    public const int Brightest = 4;
    public const int DarkestBlack = 5;
    public const int Darkest = 6;
    public const int Statistics = 7;

    // Our own thresholds. A colour is clipped where it is under 98% of the target by more than the margin.
    private const float UnclippedShare = 0.98f;
    private const float ClippingMargin = 0.002f;
    private const float BlackThreshold = 1e-4f;

    // Six fields at a headroom of 16 give 96, and sunlight on a dim screen may give a thousand times that.
    private const float AboveAnyLuminance = 1e6f;

    private readonly float redLuminance = (float)toLuminance.X;
    private readonly float blueLuminance = (float)toLuminance.Z;

    public static StatisticCounts Counts => new(Means: 3, Maxima: 2, Minima: 2);

    [MethodImpl(AggressiveOptimization)]
    public void Add<T>(StripTotals totals, int left, int right, int y)
        where T : struct, ILanes<T>
    {
        Rgb<T> weights = new(redLuminance, 1 - redLuminance - blueLuminance, blueLuminance);
        for (int x = left; x < right; x += T.Count)
        {
            Rgb<T> wanted = target.Load<T>(x, y);
            Rgb<T> seen = shown.Load<T>(x, y);
            T black = T.IfLess(wanted.Largest(), BlackThreshold + reflected, 1f, 0f);
            T luminance = seen.Dot(weights);
            totals.Mean(ClippedShare, x, T.IfLess(ClippingMargin, (wanted * UnclippedShare - seen).Largest(), 1f, 0f));
            totals.Mean(BlackShare, x, black);
            totals.Mean(LuminanceIfBlack, x, luminance * black);
            totals.Max(BrightestBlack, x, luminance * black);
            totals.Max(Brightest, x, luminance);
            totals.Min(DarkestBlack, x, luminance + (1f - black) * AboveAnyLuminance);
            totals.Min(Darkest, x, luminance);
        }
    }
}
