namespace Fsc.Tests;

/// <summary>Ambient light, and the map of zone boundaries.</summary>
public sealed class RoomTests
{
    // π × 100 lux on a screen that reflects a fiftieth give 2 cd/m². White is 200 and the leak 1.
    private const double Lux = 100 * Math.PI;

    private static readonly DisplayModel Display = new()
    {
        Panel = new()
        {
            Filters = ColourFilters.Rgb,
            Contrast = 200,
            Reflectance = 0.02,
        },
    };

    [Fact]
    public void Reflected_light_raises_black_and_hides_the_leak()
    {
        Frame frame = Frames.Paint(96, 20, (x, _) => x < 48 ? (1, 1, 1) : (0, 0, 0));

        Figures lit = frame.See(new FullOn(), Display, new() { Ambient = Lux }, evaluator => evaluator.Measure());

        Assert.Equal(3, lit.Dimming.BlackLevel!.Value, 1e-3);
        Assert.Equal(202 / 3.0, lit.Dimming.Contrast!.Value, 0.01);
        Assert.InRange(lit.Error, 0.1, 0.9 * frame.Measure(new FullOn(), Display).Error);
    }

    [Fact]
    public void The_sheet_counts_the_room()
    {
        using Engine engine = BackEnds.Cpu();

        var sheet = new DisplaySheet(engine, Display, Lux);

        // The room is a grey of 18 cd/m².
        Assert.Equal(202 / 3.0, sheet.CornerBoxContrast, 0.01);
        Assert.StartsWith(
            "180 to 1800 cd/m²",
            sheet.Summary.Single(line => line.Name == "Luminance advised").Value,
            StringComparison.Ordinal
        );
    }

    [Fact]
    public void The_boundary_map_is_the_backlights_gradient_over_its_threshold()
    {
        DisplayModel display = Display with { Backlight = new() { Columns = 2 } };
        Frame frame = Frames.Paint(200, 100, (x, _) => x < 100 ? (1, 1, 1) : (0, 0, 0));

        float[] map = frame.See(new MaxDimming(), display, new(), evaluator => evaluator.Read(Sight.BoundaryMap));

        // Between two Gaussians the light is a logistic curve, whose steepest slope is half of white in a zone of 100
        // pixels. Three picture heights give 300 π / 180 pixels a degree, and the threshold is π / 100.
        Assert.Equal(0.5 / 100 * 300 / 180 * 100, map[50 * 200 + 99], 1e-3);
        Assert.InRange(
            frame.See(new FullOn(), display, new(), evaluator => evaluator.Read(Sight.BoundaryMap)).Max(),
            0,
            1e-3
        );
    }
}
