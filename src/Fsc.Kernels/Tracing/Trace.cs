namespace Fsc.Kernels;

/// <summary>What <see cref="TracedLane"/>s record while some pixel maths runs once, for a single pixel.</summary>
internal sealed class Trace(ShaderTables tables)
{
    [ThreadStatic]
    private static Trace? current;

    public static Trace Current => current!;

    public List<Node> Nodes { get; } = [];

    public List<float> Numbers { get; } = [];

    public List<ShaderImage> Inputs { get; } = [];

    /// <summary>The node of each channel of each target.</summary>
    public List<int> Results { get; } = [];

    /// <summary>The planes that the results have been stored in, if they came by way of a view.</summary>
    public TexturePlanes? Written { get; private set; }

    /// <summary>The texel that is being drawn, counted from 0.</summary>
    public TracedLane Column { get; private set; }

    public TracedLane Row { get; private set; }

    /// <summary>Starts afresh, as the trace that lanes on this thread record to.</summary>
    public void Begin()
    {
        current = this;
        Nodes.Clear();
        Numbers.Clear();
        Inputs.Clear();
        Results.Clear();
        Written = null;
        Number(Operation.Number, 0);
        Column = Add(new(Operation.Column));
        Row = Add(new(Operation.Row));
    }

    public TracedLane Add(Node node)
    {
        Nodes.Add(node);
        return new(Nodes.Count - 1);
    }

    public TracedLane Number(Operation kind, float value)
    {
        Numbers.Add(value);
        return Add(new(kind) { Index = Numbers.Count - 1 });
    }

    public TracedLane Texel(in ShaderImage image, int channel, TracedLane column, TracedLane row)
    {
        TracedLane texel = Add(new(Operation.Texel, column.Node, row.Node) { Index = NumberOf(image) });
        return Add(new(Operation.Channel, texel.Node) { Index = channel });
    }

    /// <summary>The shader works the index out in integers, so it may pass 2²⁴.</summary>
    public TracedLane Entry(in ShaderImage table, int start, TracedLane row, int pitch, TracedLane column) =>
        Add(
            new(Operation.Entry, row.Node, column.Node)
            {
                Index = NumberOf(table),
                Start = start,
                Pitch = pitch,
            }
        );

    /// <summary>The same from a view: either planes that are held as textures, or else a table.</summary>
    public TracedLane Load<T>(in View<T> view, int start, TracedLane row, int pitch, TracedLane column)
        where T : unmanaged
    {
        if (tables.Session.PlanesAt(view, start, out int plane) is not TexturePlanes planes)
            return Entry(tables.ImageOf(view), start, row, pitch, column);

        // A kernel over the panel's pixels is traced at pixel 0, which stands for the one that is being drawn.
        return pitch == 0 ? planes.Load(plane, Column, Row) : planes.Load(plane, column, row);
    }

    public void Store<T>(in View<T> view, int index, TracedLane value)
        where T : unmanaged
    {
        Written = tables.Session.PlanesAt(view, index, out int plane)
            ?? throw new UntraceableException("writes to a buffer");
        Set(plane, value);
    }

    public void Set(int channel, TracedLane value)
    {
        while (Results.Count <= channel)
            Results.Add(0);
        Results[channel] = value.Node;
    }

    public void Set(int first, in Rgb<TracedLane> colour)
    {
        Set(first, colour.R);
        Set(first + 1, colour.G);
        Set(first + 2, colour.B);
    }

    private int NumberOf(in ShaderImage image)
    {
        if (!Inputs.Contains(image))
            Inputs.Add(image);
        return Inputs.IndexOf(image);
    }
}
