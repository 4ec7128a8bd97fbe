using MathNet.Numerics.LinearAlgebra;

namespace Fsc.Kernels;

/// <summary>Interpolates a PSF's light between its samples along one axis, with weights that suit that PSF.</summary>
/// <remarks>
/// Any light is a blend of the <see cref="ZoneShares"/>, so weights that interpolate each share interpolate it too.
/// They are fitted to the shares by least squares (kriging), which needs about half the samples on each axis that a
/// cubic does. The limits are our own.
/// </remarks>
internal sealed class PsfAxis(Backlight backlight, bool isDown)
{
    /// <summary>The error allowed in the light along each of the two axes, as a share of white.</summary>
    private const double Tolerance = 5e-4;

    private const int MostTaps = 6;

    /// <summary>The cubic that the fit starts from needs four samples, even if an axis has only one zone.</summary>
    private const int FewestPhases = 4;

    private const int MostPhases = 32;

    /// <summary>Bounds the samples over the whole panel, at about the pixels of a 1080p picture.</summary>
    private const double MostSamples = 2e6;

    /// <summary>A price on leaving the cubic's weights, which keeps them small where the shares allow many.</summary>
    private const double Ridge = 1e-8;

    private const int ProbesPerPitch = 23;

    /// <summary>Offsets are rounded to so many digits, so that the same one in another zone is known again.</summary>
    private const int OffsetDigits = 8;

    private readonly int zones = isDown ? backlight.Rows : backlight.Columns;
    private readonly Dictionary<int, ZoneShares> shares = [];
    private readonly Dictionary<Place, Fit> fits = [];

    /// <summary>The fewest samples in a pitch that meet the tolerance.</summary>
    public int PhasesNeeded()
    {
        int most = Math.Clamp((int)Math.Sqrt(MostSamples / backlight.Zones), FewestPhases, MostPhases);
        double[] probes =
        [
            .. from zone in (int[])[0, zones - 1, zones / 2]
            from probe in Enumerable.Range(0, ProbesPerPitch + 1)
            select zone + (double)probe / ProbesPerPitch,
        ];
        int phases = FewestPhases;
        while (phases < most && probes.Any(place => FitAt(place, phases).Error > Tolerance))
            phases++;
        return phases;
    }

    /// <summary>The samples' weights at a place, which is in pitches from the panel's edge.</summary>
    public Band At(double place, int phases) => new(FirstTap(place, phases), FitAt(place, phases).Weights);

    private int Taps(int phases) => Math.Min(MostTaps, zones * phases);

    private int FirstTap(double place, int phases) =>
        Math.Clamp((int)Math.Floor(place * phases - (Taps(phases) - 1) / 2.0), 0, zones * phases - Taps(phases));

    private Fit FitAt(double place, int phases)
    {
        // The middle zone stands for all that are far from the edges.
        int zone = Math.Clamp((int)place, 0, zones - 1);
        int like = Math.Min(zone, zones - 1 - zone) <= ZoneShares.Reach ? zone : zones / 2;
        double offset = Math.Round(place - zone - 0.5, OffsetDigits);
        var situation = new Place(like, offset, phases, FirstTap(place, phases) - zone * phases);
        if (!fits.TryGetValue(situation, out Fit? fit))
            fits[situation] = fit = Solve(situation);
        return fit;
    }

    private Fit Solve(Place situation)
    {
        (int zone, double offset, int phases, int first) = situation;
        if (!shares.TryGetValue(zone, out ZoneShares? around))
            shares[zone] = around = new(backlight, isDown, zone);
        int taps = Taps(phases);
        double[][] wanted = around.At(offset);
        double[][][] atTaps = [.. Enumerable.Range(first, taps).Select(tap => around.At((tap + 0.5) / phases - 0.5))];
        Band cubic = Band.Cubic((offset + 0.5) * phases - first, taps);

        var normal = Matrix<double>.Build.Dense(taps, taps, (i, j) => Dot(atTaps[i], atTaps[j]) + (i == j ? Ridge : 0));
        var moments = Vector<double>.Build.Dense(taps, i => Dot(atTaps[i], wanted) + Ridge * cubic[i]);
        double[] weights = new Band(0, normal.LU().Solve(moments).ToArray()).Within(0, taps).Values;
        return new(weights, Enumerable.Range(0, wanted.Length).Max(ErrorOn));

        // The worst drives light just the zones whose shares come out too high, which have half of the errors' sum.
        double ErrorOn(int line)
        {
            double sum = 0;
            for (int share = 0; share < wanted[line].Length; share++)
            {
                double found = 0;
                for (int tap = 0; tap < taps; tap++)
                    found += weights[tap] * atTaps[tap][line][share];
                sum += Math.Abs(found - wanted[line][share]);
            }

            return sum / 2;
        }
    }

    /// <summary>It counts one more share, which is 1 everywhere and so makes the weights sum to 1.</summary>
    private static double Dot(double[][] one, double[][] other)
    {
        double sum = 1;
        for (int line = 0; line < one.Length; line++)
            sum += SeparablePsf.Dot(one[line], other[line]);
        return sum;
    }

    /// <summary>
    /// A place as an offset from a zone's centre, and its first sample, counted from the zone's first.
    /// </summary>
    private sealed record Place(int Zone, double Offset, int Phases, int FirstTap);

    private sealed record Fit(double[] Weights, double Error);
}
