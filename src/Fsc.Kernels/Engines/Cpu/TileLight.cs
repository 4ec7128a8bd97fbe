using System.Numerics;

namespace Fsc.Kernels;

/// <summary>
/// The backlight over one tile of a pixel pass, kept in a thread's scratch memory: the knot rows above and below the
/// current row, for each plane in use. Tiles are narrow enough for all of it to stay in the first-level cache.
/// </summary>
internal unsafe struct TileLight
{
    public const int Width = 384;

    /// <summary>Floats from one plane to the next; the extra cache line keeps planes from meeting in one cache set.</summary>
    public const int Pitch = Width + 16;

    /// <summary>The scratch floats that this takes.</summary>
    public const int Floats = 2 * LightField.MostPlanes * Pitch;

    public float* Above;
    public float* Below;
    public float Fraction;
    private int knot;

    public TileLight(float* scratch, in PixelInputs inputs)
    {
        Above = scratch;
        Below = scratch + Floats / 2;

        // A solver may read a colour that its field never lights.
        for (int planes = inputs.DarkPlanes; planes != 0; planes &= planes - 1)
        {
            int offset = BitOperations.TrailingZeroCount(planes) * Pitch;
            new Span<float>(Above + offset, Width).Fill(LightField.Faint);
            new Span<float>(Below + offset, Width).Fill(LightField.Faint);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void StartTile() => knot = -2;

    /// <summary>Makes ready for a row. The rows of a tile come in order.</summary>
    [MethodImpl(AggressiveInlining)]
    public void MoveTo<T>(in PixelInputs inputs, int left, int count, int y)
        where T : struct, IHostLanes<T>
    {
        int wanted = inputs.Light.KnotAbove(y);
        Fraction = inputs.Light.Fraction(y);
        if (wanted == knot || inputs.LitPlanes == 0)
            return;
        if (wanted != knot + 1)
            Fill<T>(Below, inputs.Light, inputs.LitPlanes, wanted, left, count);
        float* spare = Above;
        Above = Below;
        Below = spare;
        Fill<T>(Below, inputs.Light, inputs.LitPlanes, wanted + 1, left, count);
        knot = wanted;
    }

    // The light's rows are padded to whole vectors, so there is no tail.
    [MethodImpl(AggressiveOptimization | NoInlining)]
    private static void Fill<T>(float* destination, in LightField shared, int planes, int knot, int left, int count)
        where T : struct, IHostLanes<T>
    {
        LightField light = shared;
        for (; planes != 0; planes &= planes - 1)
        {
            int plane = BitOperations.TrailingZeroCount(planes);
            float* row = destination + plane * Pitch;
            int i = 0;
            for (; i + 3 * T.Count < count; i += 4 * T.Count)
            {
                light.AtKnot(plane, knot, left + i, out T a, out T b, out T c, out T d);
                T.Store(row + i, a);
                T.Store(row + i + T.Count, b);
                T.Store(row + i + 2 * T.Count, c);
                T.Store(row + i + 3 * T.Count, d);
            }

            for (; i < count; i += T.Count)
                T.Store(row + i, light.AtKnot<T>(plane, knot, left + i));
        }
    }
}
