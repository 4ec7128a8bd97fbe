namespace Fsc.Kernels;

/// <summary>An emissive panel's load on a coarse grid, and how its heat spreads.</summary>
internal sealed class HeatMap
{
    // The cells are about square. These values and the next are our own.
    private const int Rows = 36;
    private const int MostColumns = 256;

    // How far a pixel may differ from a cell, in the square root of light, and still share its heat.
    private const double RangeSigma = 0.15;

    private readonly (int Width, int Height) panel;
    private readonly ZoneStatistics<OledLimiter.Load> load;
    private readonly LightModel conduction;

    /// <summary>Heat spreads over a share of the height.</summary>
    public HeatMap(MethodContext context, double spread)
    {
        panel = context.Pictures.Size;
        Grid = new(Math.Clamp(Rows * panel.Width / panel.Height, 1, MostColumns), Rows);
        load = context.CreateStatistics(new OledLimiter.Load(), Grid);

        // Heat spreads as a Gaussian blur, which is the light of a backlight with that PSF.
        var cells = new Backlight
        {
            Columns = Grid.Columns,
            Rows = Grid.Rows,
            Psf = new GaussianSpread(spread * Grid.Rows),
        };
        conduction = ZoneLight.Model(context.Memory, cells, (Grid.Columns, Grid.Rows));
    }

    public ZoneGrid Grid { get; }

    /// <summary>Each cell's load in the current frame.</summary>
    public View<float> Measure() => load.Measure().Values;

    /// <summary>Writes the temperature at which a load would settle, in the units of the load.</summary>
    public void Settle(View<float> loads, View<float> heat)
    {
        conduction.Spread(loads, Grid.Count, 1);
        conduction.Render(heat, 1);
    }

    /// <summary>The filter that lines values of the cells up with the picture's edges.</summary>
    public JointBilateral Aligned(View<float> values) =>
        new(Grid, panel.Width, panel.Height, load.Values.Values.Slice(Grid.Count), values, RangeSigma);
}
