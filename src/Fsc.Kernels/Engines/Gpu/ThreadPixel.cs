namespace Fsc.Kernels;

/// <summary>One pixel as a solver or a measure sees it on a GPU.</summary>
internal struct ThreadPixel<T>(PixelInputs inputs, LcPlanes planes, ColumnTotals totals, int x, int y, int strip)
    : IPanelPixel<T>,
        IZonePixel<T>
    where T : struct, ILanes<T>
{
    /// <summary>One bit for each plane that the solver has shown.</summary>
    public long Shown { get; private set; }

    public readonly int X => x;

    public readonly int Y => y;

    public readonly T Column => x;

    public readonly T Row => y;

    public readonly Rgb<T> Target => inputs.Picture.Load<T>(x, y);

    public readonly Rgb<T> Needed
    {
        get
        {
            Rgb<T> target = Target;
            if (inputs.Leak.Exists)
                target = inputs.Leak.Compensate(target, Light(inputs.TotalField));
            return target;
        }
    }

    public readonly T Light(int field, int channel)
    {
        int plane = field * 3 + channel * inputs.ChannelStep;
        T light = LightField.Faint;
        if ((inputs.LitPlanes >> plane & 1) != 0)
        {
            int column = x;
            int row = y;
            if (inputs.Shifts.Exist)
            {
                Offset shift = inputs.Shifts.At<T>(field, x, y).InPixels();
                column = inputs.Shifts.ColumnOf(x, shift);
                row = inputs.Shifts.RowOf(y, shift);
            }

            Parabola<T> parabola = inputs.Light.ParabolaFor<T>(plane, column, y, row);
            light = LightField.OnParabola(
                parabola.Constant,
                parabola.Linear,
                parabola.Quadratic,
                inputs.Light.RowInSpan(y)
            );
        }
        return light;
    }

    public readonly Rgb<T> Light(int field) => new(Light(field, 0), Light(field, 1), Light(field, 2));

    public void Show(int plane, T transmittance)
    {
        for (int copy = plane * planes.Copies; copy < (plane + 1) * planes.Copies; copy++)
            planes.Codes.Store(planes.IndexOf(copy, x, y), copy % planes.Subpixels, transmittance);
        Shown |= 1L << plane;
    }

    public readonly void Mean(int index, T value)
    {
        int at = totals.IndexOf(index, strip, x);
        T.Store(totals.Values, at, T.Load(totals.Values, at) + value);
    }

    public readonly void Max(int index, T value)
    {
        int at = totals.IndexOf(totals.Counts.Means + index, strip, x);
        T.Store(totals.Values, at, T.Max(value, T.Load(totals.Values, at)));
    }

    public readonly void Min(int index, T value)
    {
        int at = totals.IndexOf(totals.Counts.Means + totals.Counts.Maxima + index, strip, x);
        T.Store(totals.Values, at, T.Min(value, T.Load(totals.Values, at)));
    }
}
