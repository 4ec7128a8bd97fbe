namespace Fsc.Kernels;

/// <summary>
/// The shares of the light that come from the zones around one zone, on a few lines along an axis: through the zone's
/// own row or column at both edges of the panel, and in its middle.
/// </summary>
internal sealed class ZoneShares
{
    /// <summary>Zones up to this far away count one by one, and the others as one smooth light.</summary>
    public const int Reach = 2;

    /// <summary>Where the lines cross a zone, from its centre.</summary>
    private static readonly double[] Crossings = [0, 0.13, -0.24, 0.35, -0.5, 0.5];

    private readonly Dictionary<double, double[][]> known = [];
    private readonly Backlight backlight;
    private readonly bool isDown;
    private readonly int zone;
    private readonly Neighbourhood[] neighbourhoods;

    public ZoneShares(Backlight backlight, bool isDown, int zone)
    {
        this.backlight = backlight;
        this.isDown = isDown;
        this.zone = zone;
        int sideways = isDown ? backlight.Columns : backlight.Rows;
        neighbourhoods = [.. ((int[])[0, sideways / 2, sideways - 1]).Distinct().Select(Around)];
    }

    /// <summary>The shares on each line, at an offset along the axis from the zone's centre.</summary>
    public double[][] At(double offset)
    {
        if (!known.TryGetValue(offset, out double[][]? shares))
        {
            known[offset] = shares = [
                .. neighbourhoods.SelectMany(_ => Crossings, (around, crossing) => On(around, crossing, offset)),
            ];
        }
        return shares;
    }

    private Neighbourhood Around(int side)
    {
        (int column, int row) = isDown ? (side, zone) : (zone, side);
        ILookup<bool, int> byNearness = Enumerable
            .Range(0, backlight.Zones)
            .ToLookup(lit =>
                Math.Abs(lit % backlight.Columns - column) <= Reach && Math.Abs(lit / backlight.Columns - row) <= Reach
            );
        (double before, double middle, double after) = (FarAt(-1), FarAt(0), FarAt(1));
        return new(side, [.. byNearness[true]], middle, (after - before) / 2, (after + before) / 2 - middle);

        double FarAt(double offset) => byNearness[false].Sum(lit => LightOf(lit, offset, side));
    }

    private double[] On(Neighbourhood around, double crossing, double offset)
    {
        double[] lights = Array.ConvertAll(around.Near, lit => LightOf(lit, offset, around.Side + crossing));
        double far = around.Far + offset * (around.FarSlope + offset * around.FarBend);
        double total = backlight.Psf.IsNormalised ? lights.Sum() + far + SeparablePsf.LeastDivisor : 1;

        // Uneven drives make the far light slope and bend otherwise, by about its own size over the reach.
        double[] shares = [.. lights, far, far * offset / Reach, far * offset * offset / (Reach * Reach)];
        return Array.ConvertAll(shares, light => light / total);
    }

    private double LightOf(int lit, double offset, double side)
    {
        (double x, double y) = isDown ? (side, zone + offset) : (zone + offset, side);
        return backlight.Psf.At(x - lit % backlight.Columns, y - lit / backlight.Columns, lit);
    }

    /// <summary>The zones near one zone, and the light of all the others as a parabola along the axis.</summary>
    private sealed record Neighbourhood(int Side, int[] Near, double Far, double FarSlope, double FarBend);
}
