namespace Fsc.Kernels;

/// <summary>The optimiser's working picture: a few samples in each zone, laid out as in <see cref="PsfLattice"/>.</summary>
/// <remarks>A plane is <see cref="Size"/> long, and a colour is three planes.</remarks>
internal readonly struct SampleGrid(PsfLattice lattice, ZoneGrid zones, int planes)
{
    public readonly View<float> Light = lattice.Light, Gain = lattice.Gain;

    /// <summary>The picture's codes at the samples.</summary>
    public readonly View<float> Codes = lattice.NewRows(3 * lattice.Samples);

    /// <summary>Each field's transmittance.</summary>
    public readonly View<float> Passes = lattice.NewRows(planes * lattice.Samples);

    /// <summary>The loss's gradient with respect to what the still and the moving eye see.</summary>
    public readonly View<float> Still = lattice.NewRows(3 * lattice.Samples), Moving = lattice.NewRows(3 * lattice.Samples);

    public readonly ZoneGrid Zones = zones;
    public readonly int Origin = lattice.Origin, Pitch = lattice.Pitch, Phases = lattice.Phases, Size = lattice.Samples * lattice.Pitch;

    /// <summary>The index of the sample so many steps of the eye from sample <paramref name="sample"/> of a zone.</summary>
    [MethodImpl(AggressiveInlining)]
    public int Shifted(int zone, int sample, EyeStep eye, int steps)
    {
        int column = sample % Phases + steps * eye.Right + 2 * Phases, row = sample / Phases + steps * eye.Down + 2 * Phases;
        return Origin + (row % Phases * Phases + column % Phases) * Pitch + zone + (row / Phases - 2) * Zones.Columns + column / Phases - 2;
    }

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> Target<T>(int index)
        where T : struct, ILanes<T> => new(Picture.ToLinear(T.Load(Codes, index)), Picture.ToLinear(T.Load(Codes, index + Size)), Picture.ToLinear(T.Load(Codes, index + 2 * Size)));

    [MethodImpl(AggressiveInlining)]
    public Rgb<T> LightOf<T>(int field, int index)
        where T : struct, ILanes<T> => Rgb<T>.Load(Light, index + 3 * field * Size, Size);

    /// <summary>Puts the loss's gradient with respect to a field's light in that light's place.</summary>
    [MethodImpl(AggressiveInlining)]
    public void SetPull<T>(int field, int index, in Rgb<T> pull)
        where T : struct, ILanes<T> => (pull * T.Load(Gain, index)).Store(Light, index + 3 * field * Size, Size);
}

/// <summary>How far the eye moves from one field to the next, in samples.</summary>
internal readonly struct EyeStep(int right, int down)
{
    public readonly int Right = right, Down = down;
}

/// <summary>Takes one pixel from each sample's cell, at the same place in all. The grid is the samples', in the picture's order.</summary>
internal readonly struct SampleKernel(Picture picture, SampleGrid grid, View<int> places, float right, float down) : IRowKernel
{
    private readonly int columns = grid.Zones.Columns * grid.Phases;
    private readonly float across = (float)picture.Width / (grid.Zones.Columns * grid.Phases), along = (float)picture.Height / (grid.Zones.Rows * grid.Phases);

    /// <summary>The part of a sample's index that comes from its column, for each column; then the same for each row.</summary>
    public static int[] Places(in SampleGrid grid)
    {
        (int phases, int pitch, int origin, ZoneGrid zones) = (grid.Phases, grid.Pitch, grid.Origin, grid.Zones);
        return
        [
            .. Enumerable.Range(0, zones.Columns * phases).Select(x => x % phases * pitch + x / phases),
            .. Enumerable.Range(0, zones.Rows * phases).Select(y => origin + y % phases * phases * pitch + y / phases * zones.Columns),
        ];
    }

    [MethodImpl(AggressiveInlining)]
    public void Run<T>(int left, int end, int y)
        where T : struct, ILanes<T>
    {
        int row = Math.Min((int)((y + down) * along), picture.Height - 1) * picture.Stride, start = T.Read(places, columns + y), plane = picture.PlaneSize, size = grid.Size, last = picture.Width - 1;
        (View<ushort> from, View<float> to) = (picture.Codes, grid.Codes);
        for (int x = left; x < end; x++)
        {
            int pixel = row + Math.Min((int)((x + right) * across), last);
            new Rgb<T>(T.Load(from, pixel), T.Load(from, pixel + plane), T.Load(from, pixel + 2 * plane)).Store(to, start + T.Read(places, x), size);
        }
    }
}
