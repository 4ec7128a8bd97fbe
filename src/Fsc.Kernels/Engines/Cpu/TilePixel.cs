using System.Runtime.Intrinsics.X86;

namespace Fsc.Kernels;

/// <summary>Pixels of a tile's row as a solver or a measure sees them on the CPU.</summary>
internal unsafe struct TilePixel<T> : IPanelPixel<T>, IZonePixel<T>
    where T : struct, IHostLanes<T>
{
    /// <summary>How far below the current row the picture is prefetched.</summary>
    private const int PrefetchRows = 2;

    private readonly ushort* red;
    private readonly ushort* green;
    private readonly ushort* blue;
    private readonly nint prefetchDistance;
    private readonly float* parabolas;
    private readonly float* results;
    private readonly nint maximaOffset;
    private readonly nint minimaOffset;
    private readonly int left;
    private readonly nint totalOffset;
    private readonly T row;
    private readonly Leak leak;

    /// <summary>The first lane's column, counted from the tile's left edge.</summary>
    private nint column;

    /// <summary>
    /// Results go to rows of <see cref="TileLight.Pitch"/> floats: transmittance by plane, or statistics in the order
    /// of <paramref name="counts"/>.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public TilePixel(in PixelInputs inputs, in TileLight light, float* results, StatisticCounts counts, int left, int y)
    {
        red = inputs.Picture.Codes.Host + y * inputs.Picture.Stride + left;
        green = red + inputs.Picture.PlaneSize;
        blue = green + inputs.Picture.PlaneSize;
        prefetchDistance = PrefetchRows * inputs.Picture.Stride;
        parabolas = light.Parabolas;
        row = (T)light.Row;
        totalOffset = inputs.TotalField * 3 * TileLight.PlanePitch;
        leak = inputs.Leak;
        maximaOffset = counts.Means * TileLight.Pitch;
        minimaOffset = (counts.Means + counts.Maxima) * TileLight.Pitch;
        this.results = results;
        this.left = left;
        Y = y;
    }

    public readonly int X
    {
        [MethodImpl(AggressiveInlining)]
        get => left + (int)column;
    }

    public int Y
    {
        [MethodImpl(AggressiveInlining)]
        get;
    }

    public readonly T Column
    {
        [MethodImpl(AggressiveInlining)]
        get => T.Index + (T)(float)X;
    }

    public readonly T Row
    {
        [MethodImpl(AggressiveInlining)]
        get => (T)(float)Y;
    }

    public readonly Rgb<T> Target
    {
        [MethodImpl(AggressiveInlining)]
        get =>
            new(
                Picture.ToLinear(T.Load(red + column)),
                Picture.ToLinear(T.Load(green + column)),
                Picture.ToLinear(T.Load(blue + column))
            );
    }

    public readonly Rgb<T> Needed
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            Rgb<T> target = Target;
            if (!leak.Exists)
                return target;

            // Copied colour by colour, or the JIT would keep the target in the memory that the call fills.
            Rgb<T> needed = Compensate(target.R, target.G, target.B, parabolas + column + totalOffset, row, leak);
            return new(needed.R, needed.G, needed.B);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void MoveTo(nint offset)
    {
        column = offset;

        // A tile's rows are too short for the hardware prefetcher to detect the stream before it ends.
        if (Sse.IsSupported && T.Count > 1)
        {
            nint next = offset + prefetchDistance;
            Sse.Prefetch0(red + next);
            Sse.Prefetch0(green + next);
            Sse.Prefetch0(blue + next);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public readonly T Light(int field, int channel) =>
        LightAt(parabolas + column + (field * 3 + channel) * TileLight.PlanePitch, row);

    [MethodImpl(AggressiveInlining)]
    public readonly Rgb<T> Light(int field) => new(Light(field, 0), Light(field, 1), Light(field, 2));

    [MethodImpl(AggressiveInlining)]
    public readonly void Show(int plane, T transmittance) =>
        T.Store(results + plane * TileLight.Pitch + column, transmittance);

    [MethodImpl(AggressiveInlining)]
    public readonly void Mean(int index, T value)
    {
        float* total = results + index * TileLight.Pitch + column;
        T.Store(total, T.Load(total) + value);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Max(int index, T value)
    {
        float* total = results + maximaOffset + index * TileLight.Pitch + column;
        T.Store(total, T.Max(value, T.Load(total)));
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Min(int index, T value)
    {
        float* total = results + minimaOffset + index * TileLight.Pitch + column;
        T.Store(total, T.Min(value, T.Load(total)));
    }

    /// <summary><see cref="LightField.OnParabola"/>, straight from memory.</summary>
    [MethodImpl(AggressiveInlining)]
    private static T LightAt(float* coefficients, T row)
    {
        T slope = T.MulAdd(T.Load(coefficients + 2 * TileLight.Pitch), row, coefficients + TileLight.Pitch);
        return T.AtLeast(T.MulAdd(slope, row, coefficients), (T)LightField.Faint);
    }

    // Kept out of line, so that it spends none of the solver's inlining budget.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static Rgb<T> Compensate(T red, T green, T blue, float* total, T row, Leak leak) =>
        leak.Compensate(
            new Rgb<T>(red, green, blue),
            new Rgb<T>(
                LightAt(total, row),
                LightAt(total + TileLight.PlanePitch, row),
                LightAt(total + 2 * TileLight.PlanePitch, row)
            )
        );
}
