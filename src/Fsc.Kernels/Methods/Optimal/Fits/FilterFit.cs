namespace Fsc.Kernels;

/// <summary>
/// The optimiser's model of one field behind colour filters: each colour passes its need over its light.
/// </summary>
/// <remarks>
/// Behind RGB filters each colour clips by itself. Behind others, a pixel that is short of light is darkened as a
/// whole.
/// </remarks>
internal readonly struct FilterFit(FilterSubpixels filters) : IFit
{
    [MethodImpl(AggressiveInlining)]
    public void Show<T, TPixel>(ref TPixel pixel, in Rgb<T> needed)
        where T : struct, ILanes<T>
        where TPixel : struct, IPanelPixel<T>
    {
        Rgb<T> passed = needed / pixel.Light(0);
        if (!filters.AreRgb)
            passed *= 1f / T.Max(filters.Need(passed), 1f);
        PrimarySolver.ShowTransmittances(ref pixel, 0, passed);
    }

    [MethodImpl(AggressiveOptimization)]
    public Rgb<T> Backpropagate<T>(in Samples samples, int index, in Rgb<T> needed)
        where T : struct, ILanes<T>
    {
        Rgb<T> light = samples.LightOf<T>(index, 0);
        Rgb<T> ratio = needed / light;
        Rgb<T> byRatio = new(samples.ByLc<T>(index, 0), samples.ByLc<T>(index, 1), samples.ByLc<T>(index, 2));
        if (filters.AreRgb)
        {
            byRatio = FitMath.WherePositive(Rgb<T>.Grey(1f) - ratio, byRatio);
        }
        else
        {
            Rgb<T> face = filters.FaceOf(ratio);
            T scale = 1f / T.Max(face.Dot(ratio), 1f);
            byRatio = byRatio.Plus(face, T.IfLess(scale, 1f, -byRatio.Dot(ratio) * scale, 0f)) * scale;
        }

        Rgb<T> byNeeded = byRatio / light;
        samples.AddByLight(index, 0, byNeeded * ratio * -1f);
        return byNeeded;
    }
}
