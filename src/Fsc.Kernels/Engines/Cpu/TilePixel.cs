using System.Runtime.Intrinsics.X86;

namespace Fsc.Kernels;

/// <summary>Pixels of a tile's row as a solver or a measure sees them on the CPU.</summary>
internal unsafe struct TilePixel<T> : IPanelPixel<T>, IZonePixel<T>
    where T : struct, IHostLanes<T>
{
    private readonly ushort* picture;
    private readonly nint planeSize, stride;
    private readonly float* above, below;
    private readonly float* results;
    private readonly nint maximaOffset, minimaOffset;
    private readonly int left;
    private readonly nint channelPitch, totalOffset;
    private readonly T fraction;
    private readonly Leak leak;
    private nint i;

    /// <summary>Results go to rows of <see cref="TileLight.Pitch"/> floats: openness by plane, or statistics in the order of <paramref name="counts"/>.</summary>
    [MethodImpl(AggressiveInlining)]
    public TilePixel(in PixelInputs inputs, in TileLight light, float* results, StatisticCounts counts, int left, int y)
    {
        planeSize = inputs.Picture.PlaneSize;
        stride = inputs.Picture.Stride;
        picture = inputs.Picture.Codes.Host + y * stride + left;
        above = light.Above;
        below = light.Below;
        fraction = (T)light.Fraction;
        channelPitch = inputs.ChannelStep * TileLight.Pitch;
        totalOffset = inputs.TotalField * 3 * TileLight.Pitch;
        leak = inputs.Leak;
        maximaOffset = counts.Means * TileLight.Pitch;
        minimaOffset = (counts.Means + counts.Maxima) * TileLight.Pitch;
        this.results = results;
        this.left = left;
        Y = y;
    }

    public readonly int X { [MethodImpl(AggressiveInlining)] get => left + (int)i; }

    public int Y { [MethodImpl(AggressiveInlining)] get; }

    public readonly Rgb<T> Target
    {
        [MethodImpl(AggressiveInlining)]
        get => new(Picture.ToLinear(T.Load(picture + i)), Picture.ToLinear(T.Load(picture + planeSize + i)), Picture.ToLinear(T.Load(picture + 2 * planeSize + i)));
    }

    public readonly Rgb<T> Needed
    {
        [MethodImpl(AggressiveInlining)]
        get
        {
            Rgb<T> target = Target;
            if (leak.Exists)
                target = leak.Compensate(target, new Rgb<T>(Lerp(totalOffset), Lerp(totalOffset + channelPitch), Lerp(totalOffset + 2 * channelPitch)));
            return target;
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void MoveTo(nint offset)
    {
        i = offset;

        // A tile's rows are too short for the hardware to find the stream before it ends.
        if (Sse.IsSupported && T.Count > 1)
        {
            ushort* next = picture + 2 * stride + offset;
            Sse.Prefetch0(next);
            Sse.Prefetch0(next + planeSize);
            Sse.Prefetch0(next + 2 * planeSize);
        }
    }

    [MethodImpl(AggressiveInlining)] public readonly T Light(int field, int channel) => Lerp(field * 3 * TileLight.Pitch + channel * channelPitch);
    [MethodImpl(AggressiveInlining)] public readonly Rgb<T> Light(int field) => new(Light(field, 0), Light(field, 1), Light(field, 2));
    [MethodImpl(AggressiveInlining)] public readonly void Show(int plane, T openness) => T.Store(results + plane * TileLight.Pitch + i, openness);

    [MethodImpl(AggressiveInlining)]
    public readonly void Mean(int index, T value)
    {
        float* total = results + index * TileLight.Pitch + i;
        T.Store(total, T.Load(total) + value);
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Max(int index, T value)
    {
        float* total = results + maximaOffset + index * TileLight.Pitch + i;
        T.Store(total, T.Max(value, T.Load(total)));
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void Min(int index, T value)
    {
        float* total = results + minimaOffset + index * TileLight.Pitch + i;
        T.Store(total, T.Min(value, T.Load(total)));
    }

    [MethodImpl(AggressiveInlining)]
    private readonly T Lerp(nint offset) => LightField.Between(T.Load(above + offset + i), T.Load(below + offset + i), fraction);
}
