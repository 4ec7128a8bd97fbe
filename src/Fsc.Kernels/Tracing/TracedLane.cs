namespace Fsc.Kernels;

/// <summary>A lane that records its operations in the current <see cref="Trace"/>, and computes nothing.</summary>
internal readonly unsafe struct TracedLane(int node) : ILanes<TracedLane>
{
    public readonly int Node = node;

    public static int Count => 1;

    public static TracedLane Index => default;

    public static implicit operator TracedLane(float value) => Trace.Current.Number(Operation.Number, value);
    public static TracedLane Varying(float value) => Trace.Current.Number(Operation.Uniform, value);
    public static TracedLane operator +(TracedLane a, TracedLane b) => Record(Operation.Add, a, b);
    public static TracedLane operator -(TracedLane a, TracedLane b) => Record(Operation.Subtract, a, b);
    public static TracedLane operator *(TracedLane a, TracedLane b) => Record(Operation.Multiply, a, b);
    public static TracedLane operator /(TracedLane a, TracedLane b) => Record(Operation.Divide, a, b);
    public static TracedLane operator -(TracedLane a) => Record(Operation.Negate, a);
    public static TracedLane MulAdd(TracedLane a, TracedLane b, TracedLane c) => Record(Operation.MulAdd, a, b, c);
    public static TracedLane Min(TracedLane a, TracedLane b) => Record(Operation.Min, a, b);
    public static TracedLane Max(TracedLane a, TracedLane b) => Record(Operation.Max, a, b);
    public static TracedLane AtLeast(TracedLane a, TracedLane floor) => Max(a, floor);
    public static TracedLane AtMost(TracedLane a, TracedLane ceiling) => Min(a, ceiling);
    public static TracedLane Abs(TracedLane a) => Record(Operation.Abs, a);
    public static TracedLane Sqrt(TracedLane a) => Record(Operation.Sqrt, a);
    public static TracedLane Floor(TracedLane a) => Record(Operation.Floor, a);
    public static TracedLane IfLess(TracedLane a, TracedLane b, TracedLane then, TracedLane otherwise) => Record(Operation.IfLess, a, b, then, otherwise);
    public static TracedLane Mantissa(TracedLane a) => Record(Operation.Mantissa, a);
    public static TracedLane Exponent(TracedLane a) => Record(Operation.Exponent, a);
    public static TracedLane PowerOfTwo(TracedLane n) => Record(Operation.PowerOfTwo, n);
    public static float First(TracedLane a) => throw new UntraceableException("takes a lane's value out with First");

    public static TracedLane Load(in View<float> view, int index) => Gather(view, index, default);
    public static TracedLane Load(in View<byte> view, int index) => LoadNear(view, index, default);
    public static TracedLane Load(in View<ushort> view, int index) => LoadNear(view, index, default);
    public static TracedLane Gather(in View<float> view, int index, TracedLane offset) => Trace.Current.Load(view, index, default, 0, offset);
    public static TracedLane LoadNear(in View<byte> view, int index, TracedLane offset) => Trace.Current.Load(view, index, default, 0, offset);
    public static TracedLane LoadNear(in View<ushort> view, int index, TracedLane offset) => Trace.Current.Load(view, index, default, 0, offset);
    public static TracedLane ReadAt(in View<float> view, int start, TracedLane entry) => Gather(view, start, entry);
    public static TracedLane ReadAt(in View<int> view, int start, TracedLane entry) => Trace.Current.Load(view, start, default, 0, entry);
    public static TracedLane LoadAt(in View<float> view, int start, TracedLane row, int pitch, TracedLane column) => Trace.Current.Load(view, start, row, pitch, column);
    public static TracedLane GatherAt(in View<float> view, int start, TracedLane row, int pitch, TracedLane column) => LoadAt(view, start, row, pitch, column);
    public static TracedLane LoadGreaterOfPairs(in View<byte> view, int index) => Max(Load(view, index), Load(view, index + 1));
    public static TracedLane LoadGreaterOfPairs(in View<ushort> view, int index) => Max(Load(view, index), Load(view, index + 1));
    public static TracedLane LoadLesserOfPairs(in View<byte> view, int index) => Min(Load(view, index), Load(view, index + 1));
    public static TracedLane LoadLesserOfPairs(in View<ushort> view, int index) => Min(Load(view, index), Load(view, index + 1));

    // The memory is the host's, and every frame is traced anew. So a value that is read here is the frame's own.
    public static float Read(in View<float> view, int index) => HostLane.Read(view, index);
    public static int Read(in View<int> view, int index) => HostLane.Read(view, index);

    public static void Write(in View<int> view, int index, int value) => throw new UntraceableException("writes to a buffer");
    public static void Store(in View<float> view, int index, TracedLane value) => Trace.Current.Store(view, index, value);
    public static void Store(in View<byte> view, int index, TracedLane value) => Trace.Current.Store(view, index, value);
    public static void Store(in View<ushort> view, int index, TracedLane value) => Trace.Current.Store(view, index, value);

    public static Rgb<TracedLane> LoadInterleaved(in View<byte> view, int index, int pixelBytes, out TracedLane fourth)
    {
        fourth = Load(view, index + pixelBytes - 1);
        return new(Load(view, index), Load(view, index + 1), Load(view, index + 2));
    }

    static TracedLane ILanes<TracedLane>.ColumnOf(int pixel, int width, out TracedLane row)
    {
        row = Trace.Current.Row;
        return Trace.Current.Column;
    }

    /// <summary>The table's gains are a geometric series, which a GPU computes sooner than it fetches them.</summary>
    public static TracedLane OctaveGain(in View<float> table, TracedLane a)
    {
        float top = Read(table, OctaveTable.OctaveMask);
        double power = Math.Log2((double)top / Read(table, OctaveTable.OctaveMask - OctaveTable.FineCount)) / OctaveTable.FineCount;
        return IfLess(a, 2 * OctaveTable.Least, 0f, Record(Operation.Exp2, Exponent(a) * (float)power) * top);
    }

    /// <summary>
    /// Divides a whole number by another, and rounds down. The half keeps the quotient clear of rounding.
    /// </summary>
    public static TracedLane DivRem(TracedLane whole, int divisor, out TracedLane remainder)
    {
        TracedLane quotient = Floor((whole + 0.5f) * (1f / divisor));
        remainder = whole - quotient * divisor;
        return quotient;
    }

    /// <summary>The nearest whole number from 0 to count − 1.</summary>
    public static TracedLane Inside(TracedLane whole, int count) => Min(Max(whole, 0f), count - 1);

    /// <summary><paramref name="then"/> where two whole numbers are equal.</summary>
    public static TracedLane IfEqual(TracedLane a, TracedLane b, TracedLane then, TracedLane otherwise) => IfLess(Abs(a - b), 0.5f, then, otherwise);

    private static TracedLane Record(Operation operation, TracedLane a, TracedLane b = default, TracedLane c = default, TracedLane d = default) =>
        Trace.Current.Add(new(operation, a.Node, b.Node, c.Node, d.Node));
}
