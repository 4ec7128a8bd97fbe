namespace Fsc.Kernels;

/// <summary>The light at each zone's own centre, for planes of values on the backlight's grid.</summary>
/// <remarks>The mask has a bit for each plane whose values may be negative.</remarks>
internal sealed class ZoneLight(MethodContext context, int planes, int signedMask = 0)
{
    /// <summary>
    /// The error allowed in a PSF weight where the result only guides a plan, so that speed matters more.
    /// </summary>
    private const double WeightTolerance = 1e-3;

    // One bit for each plane.
    private readonly int allPlanes = (1 << planes) - 1;
    private readonly LightModel model = Model(
        context.Memory,
        context.Display.Backlight,
        (context.Zones.Columns, context.Zones.Rows),
        planes
    );
    private readonly View<float> light = context.Memory.Allocate<float>(planes * context.Zones.Count);

    /// <summary>What spreads one value for each zone over the picture's pixels, as smoothly as light spreads.</summary>
    public static LightModel OverPixels(MethodContext context) =>
        Model(context.Memory, context.Display.Backlight, context.Pictures.Size);

    public static LightModel Model(Workspace memory, Backlight backlight, (int, int) size, int planes = 1) =>
        new(memory, backlight, size, planes, LightPrediction.Psf, WeightTolerance);

    /// <summary>Spreads the values through the PSF. Both they and the result are laid out as (plane, zone).</summary>
    public View<float> Of(View<float> drives)
    {
        model.Spread(drives, context.Zones.Count, allPlanes);
        model.Render(light, allPlanes, signedMask);
        return light;
    }
}
