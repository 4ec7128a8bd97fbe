namespace Fsc.Kernels;

/// <summary>Which pixels a measure sees.</summary>
public enum MeasureDetail
{
    /// <summary>All.</summary>
    EveryPixel,

    /// <summary>
    /// Every colour and highlight. In 4:2:0 video each block of 2×2 pixels shares one colour, and its brightest pixel
    /// stands for it, at a quarter of the cost; means come out a little high. In other formats it is every pixel.
    /// </summary>
    EveryColour,

    /// <summary>As <see cref="EveryColour"/>, on every eighth row of the panel. It may miss thin lines.</summary>
    Sparse,
}

/// <summary>A measure with its buffers. <see cref="MethodContext.CreateStatistics"/> makes one.</summary>
/// <typeparam name="TMeasure">What is taken from each pixel.</typeparam>
public sealed class ZoneStatistics<TMeasure>
    where TMeasure : struct, IZoneMeasure
{
    private readonly MethodContext context;
    private readonly TMeasure measure;
    private readonly ZoneReading reading;

    /// <summary>Where means need another picture than extremes: its reading, and room for its results.</summary>
    private readonly (ZoneReading Reading, View<float> Values)? ofMeans;

    internal ZoneStatistics(
        MethodContext context,
        TMeasure measure,
        ZoneGrid grid,
        ZoneReading reading,
        ZoneReading? ofMeans
    )
    {
        this.context = context;
        this.measure = measure;
        this.reading = reading;
        Values = new(
            context.Memory.Allocate<float>((long)measure.Counts.Total * grid.Count),
            measure.Counts,
            grid.Count
        );
        if (ofMeans is not null)
            this.ofMeans = (ofMeans, context.Memory.Allocate<float>(Values.Values.Length));
    }

    /// <summary>The result of the last <see cref="Measure"/>; zeros before the first.</summary>
    public ZoneValues Values { get; }

    /// <summary>Measures the current frame, under the fields lit so far.</summary>
    public ZoneValues Measure()
    {
        context.RequireRunning();
        Take(reading, Values.Values);
        if (ofMeans is (ZoneReading other, View<float> values))
        {
            Take(other, values);
            context.Engine.Launch(
                new CopyFloats(values, Values.Values),
                values.Length / measure.Counts.Total * measure.Counts.Means
            );
        }

        return Values;
    }

    private void Take(ZoneReading from, View<float> values)
    {
        if (KernelTrial.IsNeededFor(typeof(TMeasure)))
            KernelTrial.RunMeasure(context.Engine, measure, context.Fields, from.Picture.Picture);
        PixelEngine.Of(context.Engine).Measure(measure, from.Inputs(), from.Reducer.Totals, from.Picture.TakePending());
        from.Reducer.Reduce(values);
    }
}

/// <summary>A picture that is measured, with the light behind it and the way from its pixels to zones.</summary>
internal sealed record ZoneReading(LazyPicture Picture, Func<PixelInputs> Inputs, ZoneReducer Reducer);
