namespace Fsc.Video;

/// <summary>Puts grey test pictures on a backlight, with each zone driven at its brightest pixel.</summary>
internal sealed class TestBench : IDisposable
{
    // The pictures are just large enough to resolve the zones and the finest sinusoid. The sizes are our own.
    private const int PixelsPerZone = 6;
    private const int LeastWidth = 576;
    private const int MostWidth = 1920;
    private const int MostHeight = 4000;

    private readonly Engine engine;
    private readonly ZoneMeter meter;
    private readonly LightPredictor predictor;
    private readonly int width;
    private readonly int height;
    private readonly int zones;

    public TestBench(Engine engine, DisplayModel display, double degreesAcross)
    {
        this.engine = engine;
        width = Math.Clamp(PixelsPerZone * display.Backlight.Columns, LeastWidth, MostWidth);
        height = Math.Clamp(width * display.Panel.Height!.Value / display.Panel.Width!.Value, 1, MostHeight);
        zones = display.Backlight.Zones;
        DegreesPerPixel = degreesAcross / width;
        meter = new(engine, width, height, ZoneGrid.Of(display.Backlight));
        predictor = new(engine, display.Backlight, width, height);
    }

    public double DegreesPerPixel { get; }

    /// <summary>A picture from its luminance at each x and y, which run from 0 to 1.</summary>
    public float[] Paint(Func<double, double, double> luminance)
    {
        return [.. Enumerable.Range(0, width * height).Select(Pixel)];

        float Pixel(int i) => (float)luminance((i % width + 0.5) / width, (i / width + 0.5) / height);
    }

    /// <summary>The light behind each pixel.</summary>
    public float[] BacklightOf(float[] picture)
    {
        // The meter gives the zones' means, then their maxima, then their minima.
        float[] statistics = new float[3 * zones];
        float[] light = new float[picture.Length];
        meter.Measure(picture, statistics);
        predictor.Predict(statistics.AsSpan(zones, zones), light);
        return light;
    }

    public float[] VeilOf(float[] picture) => GlareVeil.Of(engine, picture, width, DegreesPerPixel);

    public float[] MiddleRow(float[] picture) => picture[(height / 2 * width)..((height / 2 + 1) * width)];

    public void Dispose()
    {
        meter.Dispose();
        predictor.Dispose();
    }
}
