namespace Fsc.Video;

/// <summary>A fitted PSF over its measurement, on a logarithmic scale that shows a halo as well as the peak.</summary>
internal static class PsfChart
{
    private const int MostDots = 800;
    private const int LinePoints = 300;

    // The line ends this far under the dimmest dot, and dots end at this share of the peak.
    private const double LineMargin = 3;
    private const double LeastLight = 1e-6;

    public static string ToSvg(PsfFit fit)
    {
        (double Radius, double Light)[] lit = [.. fit.Measured.Where(sample => sample.Light > LeastLight).Order()];
        (double Radius, double Light)[] dots = [.. lit.Where((_, i) => i % (1 + lit.Length / MostDots) == 0)];
        double furthest = fit.Measured.Max(sample => sample.Radius);
        double dimmest = dots.Select(dot => dot.Light).DefaultIfEmpty(1).Min();
        (double, double)[] line =
        [
            .. Enumerable
                .Range(0, LinePoints + 1)
                .Select(i => furthest * i / LinePoints)
                .Select(radius => (radius, Light: fit.Psf.At(radius, 0) / fit.Psf.At(0, 0)))
                .TakeWhile(point => point.Light > dimmest / LineMargin),
        ];
        var chart = new Chart("One zone's light", "Zone pitches from the centre", "Share of the peak") { LogY = true };
        return chart.ToSvg([new("Measured", dots) { IsScatter = true }, new($"Fitted: {fit.Shape}", line)]);
    }
}
