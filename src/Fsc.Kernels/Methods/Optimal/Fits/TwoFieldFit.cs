namespace Fsc.Kernels;

/// <summary>Two fields, by the bounded least squares of <see cref="TwoFields"/>.</summary>
internal readonly struct TwoFieldFit : IFit
{
    [MethodImpl(AggressiveInlining)]
    public void Show<T, TPixel>(ref TPixel pixel, in Rgb<T> needed)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        TwoFields.Transmittances<T>(needed, pixel.Light(0), pixel.Light(1), 1f, out T first, out T second);
        pixel.Show(0, first);
        pixel.Show(1, second);
    }

    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> Backpropagate<T>(in Samples samples, int index, in Rgb<T> needed)
        where T : struct, ILanes<T>
    {
        Rgb<T> a = samples.LightOf<T>(index, 0).AtLeast(FitMath.LeastLight);
        Rgb<T> b = samples.LightOf<T>(index, 1).AtLeast(FitMath.LeastLight);
        var pair = new PairGradient<T>(samples, index, 0, needed, needed, a, b);
        samples.AddByLight(index, 0, pair.ByFirst);
        samples.AddByLight(index, 1, pair.BySecond);
        return pair.ByWanted + pair.ThroughWeights;
    }
}
