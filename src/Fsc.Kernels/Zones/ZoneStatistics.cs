namespace Fsc.Kernels;

/// <summary>A measure with its buffers. <see cref="MethodContext.CreateStatistics"/> makes one.</summary>
/// <typeparam name="TMeasure">What is taken from each pixel.</typeparam>
public sealed class ZoneStatistics<TMeasure>
    where TMeasure : struct, IZoneMeasure
{
    private readonly MethodContext context;
    private readonly TMeasure measure;
    private readonly ZoneReducer reducer;

    internal ZoneStatistics(MethodContext context, TMeasure measure, ZoneGrid grid, int rowStep)
    {
        (this.context, this.measure) = (context, measure);
        reducer = new(context.Memory, context.Decoder.Picture.Width, context.Decoder.Picture.Height, grid, measure.Counts, rowStep);
        Values = new(context.Memory.Allocate<float>((long)measure.Counts.Total * grid.Count), measure.Counts, grid.Count);
    }

    /// <summary>The result of the last <see cref="Measure"/>; zeros before the first.</summary>
    public ZoneValues Values { get; }

    /// <summary>Measures the current frame, under the fields lit so far.</summary>
    public ZoneValues Measure()
    {
        context.Engine.Measure(measure, context.Inputs(), reducer.Totals, context.Decoder.TakePending());
        reducer.Reduce(Values.Values);
        return Values;
    }
}
