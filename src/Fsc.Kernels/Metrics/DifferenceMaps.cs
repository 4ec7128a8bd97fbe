namespace Fsc.Kernels;

/// <summary>
/// Maps of any metric between two pictures of a display's size. Each metric's buffers are made when it is first used.
/// </summary>
internal sealed class DifferenceMaps(Workspace memory, DisplayModel display, double? retinalSpeed)
{
    private readonly Dictionary<Metric, Mapper> mappers = [];
    private SpatialFilter? filter;

    private delegate void Mapper(View<float> first, View<float> second, View<float> map);

    private int Pixels => display.Panel.Width!.Value * display.Panel.Height!.Value;

    /// <summary>Writes one plane of differences between two pictures, each three planes of linear light.</summary>
    public void Map(Metric metric, View<float> first, View<float> second, View<float> map)
    {
        if (!mappers.TryGetValue(metric, out Mapper? mapper))
            mappers[metric] = mapper = Make(metric);
        mapper(first, second, map);
    }

    private Mapper Make(Metric metric) =>
        metric switch
        {
            Metric.Ciede2000 when memory.Engine.IsGpu => Direct(new Ciede2000(new(memory, display.Primaries))),
            Metric.Ciede2000 => InStages(new(memory, display.Primaries)),
            Metric.Flip => new Flip(memory, display).Map,
            Metric.Pu21Psnr => Direct(new Pu21(display)),
            Metric.Cielab or Metric.LabPsnr => Direct(new Cielab(new(memory, display.Primaries))),
            Metric.Cie94 => Direct(new Cie94(new(memory, display.Primaries))),
            Metric.Cieluv or Metric.ChenLuv or Metric.Uv => Direct(
                new LuvDifference(memory, display.Primaries, metric)
            ),
            Metric.Itp => Direct(new Itp(display)),
            Metric.SCielab => Filtered(Direct(new Cielab(LabOfOpponentSignals()))),
            Metric.Rcs => Filtered(Direct(new Rcs())),
            Metric.RcsChroma => AtSecondLuminance(Filtered(Direct(new Rcs()))),
            _ => throw new SettingsException($"Unknown metric {metric}."),
        };

    private LabSpace LabOfOpponentSignals() =>
        new(memory, SpatialFilter.ToOpponent.Inverse(), display.Primaries.White.ToXyz());

    /// <summary>Compares the pictures pixel by pixel, as they are.</summary>
    private Mapper Direct<TDifference>(TDifference difference)
        where TDifference : struct, IDifference =>
        (first, second, map) =>
            memory.Engine.Launch(new DifferenceKernel<TDifference>(difference, first, second, map, Pixels), Pixels);

    private Mapper InStages(LabSpace space)
    {
        return (first, second, map) =>
            memory.Engine.Sweep(
                new Ciede2000Rows(space, OneRow(first), OneRow(second), pictures: 1, OneRow(map)),
                Pixels,
                1
            );

        FloatPlanes OneRow(View<float> planes) => FloatPlanes.Whole(planes, Pixels, 1);
    }

    /// <summary>Compares the second picture with one of its own luminance and the first's chromaticity.</summary>
    private Mapper AtSecondLuminance(Mapper mapper)
    {
        var toXyz = new ColourMatrix(display.Primaries.ToXyz());
        View<float> reference = memory.Allocate<float>(3L * Pixels);

        // The three planes, one below the other, are measured as three zones. Their means come first.
        int width = display.Panel.Width!.Value;
        var meter = new PlaneMeter(memory, width, 3 * display.Panel.Height!.Value, new(1, 3));
        View<float> statistics = memory.Allocate<float>(3 * 3);
        return (first, second, map) =>
        {
            meter.Measure(first, width, statistics);
            var kernel = new ChromaticityReference(toXyz, first, statistics, second, reference, Pixels);
            memory.Engine.Launch(kernel, Pixels);
            mapper(reference, second, map);
        };
    }

    /// <summary>Compares the pictures' opponent signals, after the eye's spatial filters.</summary>
    private Mapper Filtered(Mapper mapper)
    {
        SpatialFilter eye = filter ??= new(memory, display, retinalSpeed);
        return (first, second, map) =>
        {
            eye.Apply(first, second);
            mapper(eye.First, eye.Second, map);
        };
    }
}
