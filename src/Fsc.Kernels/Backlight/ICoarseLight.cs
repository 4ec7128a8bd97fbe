namespace Fsc.Kernels;

/// <summary>Light on a grid that is finer than the zones, from which the pixels are interpolated.</summary>
internal interface ICoarseLight
{
    ZoneGrid Grid { get; }

    /// <summary>
    /// Spreads the planes of drives that are in the mask, and returns planes of light on <see cref="Grid"/>. They stay
    /// valid until the next call.
    /// </summary>
    View<float> Apply(View<float> drives, int planePitch, int planeMask);

    /// <summary>Gives the weights of the cells at each position across the grid, or down it.</summary>
    Func<double, Band> Interpolator(bool isDown);
}
