namespace Fsc.Kernels;

/// <summary>The light at each zone's own centre, for planes of values on the backlight's grid.</summary>
/// <param name="context">The display and its memory.</param>
/// <param name="planes">How many planes are spread at once.</param>
/// <param name="signedMask">A bit for each plane whose values may be negative.</param>
internal sealed class ZoneLight(MethodContext context, int planes, int signedMask = 0)
{
    /// <summary>
    /// The error allowed in a PSF weight where the result only guides a plan, so that speed matters more.
    /// </summary>
    public const double WeightTolerance = 1e-3;

    // One bit for each plane.
    private readonly int allPlanes = (1 << planes) - 1;
    private readonly LightModel model = new(
        context.Memory,
        context.Display.Backlight,
        (context.Zones.Columns, context.Zones.Rows),
        planes,
        LightPrediction.Psf,
        WeightTolerance
    );
    private readonly View<float> light = context.Memory.Allocate<float>(planes * context.Zones.Count);

    /// <summary>What spreads one value for each zone over the picture's pixels, as smoothly as light spreads.</summary>
    public static LightModel OverPixels(MethodContext context) =>
        new(
            context.Memory,
            context.Display.Backlight,
            context.Pictures.Size,
            planes: 1,
            LightPrediction.Psf,
            WeightTolerance
        );

    /// <summary>Spreads the values through the PSF. Both they and the result are laid out as (plane, zone).</summary>
    public View<float> Of(View<float> drives)
    {
        model.Spread(drives, context.Zones.Count, allPlanes);
        model.Render(light, allPlanes, signedMask);
        return light;
    }
}
