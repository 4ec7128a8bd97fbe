namespace Fsc.Kernels;

/// <summary>What a metric starts from: the display whose pictures it compares, and memory on the engine.</summary>
public sealed class MetricContext
{
    private readonly Dictionary<Metric, MetricMap> started = [];
    private readonly double? retinalSpeed;
    private SpatialFilter? filter;

    internal MetricContext(Workspace memory, DisplayModel display, double? retinalSpeed)
    {
        Memory = memory;
        Display = display;
        this.retinalSpeed = retinalSpeed;
    }

    /// <summary>Holds the metric's buffers, and frees them with the evaluator.</summary>
    public Workspace Memory { get; }

    /// <summary>The display. The pictures are in its primaries.</summary>
    public DisplayModel Display { get; }

    /// <summary>The pictures' pixels across.</summary>
    public int Width => Display.Panel.Width!.Value;

    /// <summary>The pictures' pixels down.</summary>
    public int Height => Display.Panel.Height!.Value;

    internal int Pixels => Width * Height;

    /// <summary>The map of a formula that compares the pictures pixel by pixel.</summary>
    public MetricMap Pixelwise<TDifference>(TDifference difference)
        where TDifference : struct, IDifference =>
        (first, second, map) =>
            Memory.Engine.Launch(new DifferenceKernel<TDifference>(difference, first, second, map, Pixels), Pixels);

    /// <summary>Writes any metric's map. Each is started when it is first used.</summary>
    internal void Map(Metric metric, View<float> first, View<float> second, View<float> map)
    {
        if (!started.TryGetValue(metric, out MetricMap? mapper))
            started[metric] = mapper = MetricList.Of(metric).Start(this);
        mapper(first, second, map);
    }

    internal View<float> NewPlanes(int count) => Memory.Allocate<float>((long)count * Pixels);

    internal TapList NewTaps(IEnumerable<Tap> taps) => new(Memory, Width, Height, [taps]);

    internal LabSpace NewLab() => new(Memory, Display.Primaries);

    /// <summary>Compares the second picture with one of its own luminance and the first's chromaticity.</summary>
    internal MetricMap AtSecondLuminance(MetricMap mapper)
    {
        var toXyz = new ColourMatrix(Display.Primaries.ToXyz());
        View<float> reference = NewPlanes(3);

        // The three planes, one below the other, are measured as three zones. Their means come first.
        var meter = new PlaneMeter(Memory, Width, 3 * Height, new(1, 3));
        View<float> statistics = meter.NewResult();
        return (first, second, map) =>
        {
            meter.Measure(first, Width, statistics);
            var kernel = new ChromaticityReference(toXyz, first, statistics, second, reference, Pixels);
            Memory.Engine.Launch(kernel, Pixels);
            mapper(reference, second, map);
        };
    }

    /// <summary>Compares the pictures' opponent signals, after the eye's spatial filters.</summary>
    internal MetricMap Filtered(MetricMap mapper)
    {
        SpatialFilter eye = filter ??= new(this, retinalSpeed);
        return (first, second, map) =>
        {
            eye.Apply(first, second);
            mapper(eye.First, eye.Second, map);
        };
    }
}
