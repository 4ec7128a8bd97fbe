namespace Fsc.Kernels;

/// <summary>
/// The fixed drives of two fields behind two filters, under which each subpixel passes one primary in each field
/// (Langendijk, Cennini and Belik 2009).
/// </summary>
/// <param name="Other">The drives of the field with less luminance.</param>
/// <param name="Dominant">Those of the field with the green, or with more of it.</param>
internal sealed record TwoFilterScheme(Triple Other, Triple Dominant)
{
    // A colour belongs to a subpixel that passes at least this share of it. Otherwise both share it.
    private const double OwnShare = 0.7;

    /// <summary>1 for each colour that belongs to a subpixel, and 0 for the others.</summary>
    public static Triple OwnColours(Triple shares) =>
        new(shares.X >= OwnShare ? 1 : 0, shares.Y >= OwnShare ? 1 : 0, shares.Z >= OwnShare ? 1 : 0);

    /// <summary>Null unless the panel has two filters that each pass a colour of their own.</summary>
    public static TwoFilterScheme? For(Panel panel)
    {
        if (panel.FilterShares is not [Triple first, _])
            return null;

        // Colours in order of luminance, with the subpixel that each belongs to, or −1.
        int[] owners =
        [
            .. ((double[])[first.Y, first.X, first.Z]).Select(share =>
                share >= OwnShare ? 0
                : share <= 1 - OwnShare ? 1
                : -1
            ),
        ];
        if (!owners.Contains(0) || !owners.Contains(1))
            return null;

        // A shared colour takes one field, and the others the other. With none, the colour that has a subpixel to
        // itself is in both.
        int leading = Array.FindIndex(owners, owner => owners.Count(other => other == owner) == 2);
        double[] one =
        [
            .. owners.Select(
                (owner, colour) =>
                    owners.Contains(-1) ? (owner == -1 ? 1 : 0)
                    : colour == leading ? 1
                    : owner == owners[leading] ? 0
                    : 0.5
            ),
        ];
        var lit = new Triple(one[1], one[0], one[2]);
        var rest = new Triple(1 - lit.X, 1 - lit.Y, 1 - lit.Z);
        return lit.Y > 0 ? new(rest, lit) : new(lit, rest);
    }
}
