namespace Fsc.Kernels;

/// <summary>
/// Measures how different two pictures look on a display. The same pictures give the same figures on every run.
/// </summary>
public sealed class PictureComparer : IDisposable
{
    private readonly Workspace memory;
    private readonly MetricContext maps;
    private readonly MapSummary summary;

    /// <summary>Holds the differences when the caller does not want them.</summary>
    private readonly View<float> scratchMap;
    private readonly View<float> figuresOnDevice;
    private readonly int width;
    private readonly int pixels;

    /// <summary>Prepares for pictures of the display's size, in its primaries.</summary>
    /// <param name="engine">The engine to compute on.</param>
    /// <param name="display">
    /// A display with a panel size. Its peak luminance and viewing distance count for some metrics.
    /// </param>
    /// <param name="retinalSpeed">See <see cref="EvaluationOptions.RetinalSpeed"/>.</param>
    public PictureComparer(Engine engine, DisplayModel display, double? retinalSpeed = null)
    {
        ArgumentNullException.ThrowIfNull(display);
        var size = new PlaneLayout(display, 1);
        new EvaluationOptions { RetinalSpeed = retinalSpeed }.Validate();
        memory = new(engine) { Owner = typeof(PictureComparer) };
        width = size.Width;
        pixels = size.Width * size.Height;
        maps = new(memory, display, retinalSpeed);
        (summary, scratchMap, figuresOnDevice) = memory.Build(() =>
            (
                new MapSummary(memory, size.Width, size.Height),
                memory.Allocate<float>(pixels),
                memory.Allocate<float>(MapSummary.Floats)
            )
        );
    }

    /// <summary>Compares two pictures. From a GPU, only the figures come back.</summary>
    /// <param name="reference">Finite linear light as (colour, row, column), with white at 1.</param>
    /// <param name="test">The same for the other picture.</param>
    /// <param name="metric">The colour difference.</param>
    /// <exception cref="ArgumentException">A picture is of another size, or holds NaN or infinity.</exception>
    public DifferenceFigures Compare(ReadOnlyOperand<float> reference, ReadOnlyOperand<float> test, Metric metric) =>
        Compare(reference, test, metric, scratchMap);

    /// <summary>Compares two pictures, and also gives the difference at each pixel in <paramref name="map"/>.</summary>
    public DifferenceFigures Compare(
        ReadOnlyOperand<float> reference,
        ReadOnlyOperand<float> test,
        Metric metric,
        Operand<float> map
    ) => Compare(reference, test, metric, map, withPercentiles: true);

    /// <summary>The mean difference alone, which spares the counting for percentiles.</summary>
    public double Mean(ReadOnlyOperand<float> reference, ReadOnlyOperand<float> test, Metric metric) =>
        Compare(reference, test, metric, scratchMap, withPercentiles: false).Mean;

    /// <summary>Frees the buffers.</summary>
    public void Dispose() => memory.Dispose();

    private unsafe DifferenceFigures Compare(
        ReadOnlyOperand<float> reference,
        ReadOnlyOperand<float> test,
        Metric metric,
        Operand<float> map,
        bool withPercentiles
    )
    {
        using Workspace.Use use = memory.BeginUse();
        Span<float> sums = stackalloc float[MapSummary.Floats];
        fixed (float* referencePin = reference)
        fixed (float* testPin = test)
        fixed (float* mapPin = map)
        {
            using Lease<float> first = reference.Lease(memory.Engine, referencePin, 3L * pixels, nameof(reference));
            using Lease<float> second = test.Lease(memory.Engine, testPin, 3L * pixels, nameof(test));
            using Lease<float> differences = map.Lease(memory.Engine, mapPin, pixels, nameof(map));
            maps.Map(metric, first.View, second.View, differences.View);
            summary.Reduce(differences.View, figuresOnDevice, metric, withPercentiles);
            memory.Engine.Read(figuresOnDevice, sums);
            DifferenceFigures figures = summary.Read(sums, metric);
            if (double.IsFinite(figures.Mean))
                return figures;
            throw FaultIn(first.View, nameof(reference))
                ?? FaultIn(second.View, nameof(test))
                ?? new ArgumentException("The pictures hold values that are too large to be light.");
        }
    }

    /// <summary>Names a picture's first value that is not finite. It is slow, and is only called on failure.</summary>
    private ArgumentException? FaultIn(View<float> picture, string name)
    {
        float[] values = new float[picture.Length];
        memory.Engine.Read<float>(picture, values);
        int index = Array.FindIndex(values, value => !float.IsFinite(value));
        if (index < 0)
            return null;
        string what = float.IsNaN(values[index]) ? "NaN" : "an infinite value";
        (int row, int column) = Math.DivRem(index % pixels, width);
        return new($"The {name} picture holds {what} at colour {index / pixels}, row {row}, column {column}.", name);
    }
}
