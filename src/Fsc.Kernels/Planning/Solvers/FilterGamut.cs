namespace Fsc.Kernels;

/// <summary>
/// The colours that listed filters can pass, as the tables by which <see cref="FilterSubpixels"/> shows a pixel.
/// </summary>
/// <remarks>
/// Subpixel i passes tᵢ Fᵢ with tᵢ from 0 to 1, so the colours form a zonotope. Each of its faces is spanned by two
/// filters: with n their cross product, n · colour lies between Σ min(0, n · Fᵢ) and Σ max(0, n · Fᵢ). So the subpixels
/// can be set in turn. The faces of those that are still to come bound each one's transmittance to an interval, and the
/// last three have no freedom left.
/// </remarks>
internal static class FilterGamut
{
    private const double Negligible = 1e-6;

    // The determinant of three unit vectors under which they count as lying in one plane.
    private const double LeastVolume = 0.01;

    // The colours on which faces are tried have so many levels of red, green and blue.
    private const int TrialLevels = 13;

    /// <summary>Whether one field can show colours in three dimensions.</summary>
    public static bool SpansColours(Panel panel) =>
        panel.Subpixels >= 3 && Volume(panel.FilterShares, MostIndependent(panel.FilterShares)) >= LeastVolume;

    /// <summary>Normals whose greatest product with a colour is the light that the colour needs.</summary>
    public static Triple[] NeedFaces(Triple[] filters)
    {
        Triple[] faces =
        [
            .. from normal in Normals(filters)
            from side in (Triple[])[normal, normal.Times(-1)]
            let reach = Reach(side, filters)
            where reach > Negligible
            select side.Times(1 / reach),
        ];

        // Many faces never bound a colour without negative parts.
        IEnumerable<int> levels = Enumerable.Range(0, TrialLevels);
        IEnumerable<Triple> trials =
            from r in levels
            from g in levels
            from b in levels
            select new Triple(r + Negligible, g + 2 * Negligible, b + 3 * Negligible);
        return [.. trials.Select(colour => faces.MaxBy(face => face.Dot(colour))).Distinct()];
    }

    /// <summary>The subpixels in the order in which they are set, each with the bounds on its transmittance.</summary>
    public static IEnumerable<(int Subpixel, Bound[] Bounds)> Steps(Triple[] filters)
    {
        int[] last = MostIndependent(filters);
        int[] order = [.. Enumerable.Range(0, filters.Length).Except(last), .. last];
        foreach ((int place, int subpixel) in order.Index())
        {
            Triple[] others =
            [
                .. (last.Contains(subpixel) ? last.Except([subpixel]) : order[(place + 1)..]).Select(other =>
                    filters[other]
                ),
            ];
            Triple[] normals =
            [
                .. Normals(others).Where(normal => Math.Abs(normal.Dot(filters[subpixel])) > Negligible),
            ];
            IEnumerable<Triple> scaled = normals.Select(normal => normal.Times(1 / normal.Dot(filters[subpixel])));
            yield return (
                subpixel,
                [
                    .. scaled
                        .DistinctBy(Rounded)
                        .Select(normal => new Bound(normal, Reach(normal, others), Reach(normal.Times(-1), others))),
                ]
            );
        }
    }

    private static (double, double, double) Rounded(Triple normal) =>
        (Math.Round(normal.X, 6), Math.Round(normal.Y, 6), Math.Round(normal.Z, 6));

    private static double Reach(Triple normal, Triple[] filters) =>
        filters.Sum(filter => Math.Max(0, normal.Dot(filter)));

    private static IEnumerable<Triple> Normals(Triple[] filters) =>
        filters
            .SelectMany((first, i) => filters[..i].Select(second => first.Cross(second)))
            .Where(normal => normal.Dot(normal) > Negligible * Negligible);

    private static int[] MostIndependent(Triple[] filters) =>
        (
            from c in Enumerable.Range(0, filters.Length)
            from b in Enumerable.Range(0, c)
            from a in Enumerable.Range(0, b)
            select (int[])[a, b, c]
        ).MaxBy(three => Volume(filters, three))!;

    private static double Volume(Triple[] filters, int[] three)
    {
        Triple[] units = [.. three.Select(i => filters[i].Times(1 / Math.Sqrt(filters[i].Dot(filters[i]))))];
        return Math.Abs(units[0].Cross(units[1]).Dot(units[2]));
    }

    /// <summary>
    /// With r the colour that is still to be shown, the transmittance lies from Normal · r − Below to Normal · r +
    /// Above.
    /// </summary>
    internal readonly record struct Bound(Triple Normal, double Below, double Above);
}
