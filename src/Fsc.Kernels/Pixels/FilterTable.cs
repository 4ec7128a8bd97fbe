namespace Fsc.Kernels;

/// <summary>
/// The colour filters as kernels see them: each subpixel's share of the red, green and blue of an open pixel.
/// </summary>
internal readonly struct FilterTable(Workspace memory, Panel panel)
{
    public readonly int Subpixels = panel.Subpixels;

    private readonly View<float> shares = memory.Upload<float>([
        .. panel.FilterShares.SelectMany(share => (float[])[(float)share.X, (float)share.Y, (float)share.Z]),
    ]);

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Of<T>(int subpixel)
        where T : struct, ILanes<T> =>
        new(T.Read(shares, 3 * subpixel), T.Read(shares, 3 * subpixel + 1), T.Read(shares, 3 * subpixel + 2));
}
