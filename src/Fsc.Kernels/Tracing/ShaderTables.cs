namespace Fsc.Kernels;

/// <summary>The host's buffers that some shaders read, each with its copy on the device.</summary>
internal sealed unsafe class ShaderTables(ShaderSession session) : IDisposable
{
    private readonly Dictionary<(nint Start, int Length, Type Element), ShaderTable> tables = [];
    private readonly Dictionary<nint, string> names = [];

    public ShaderSession Session => session;

    /// <summary>Gives a buffer a name in the shaders, in place of a number.</summary>
    public void Name<T>(in View<T> view, string name)
        where T : unmanaged => names[(nint)view.Host] = name;

    /// <summary>The texture of a buffer. <see cref="Update"/> fills it.</summary>
    public ShaderImage ImageOf<T>(in View<T> view)
        where T : unmanaged
    {
        (nint Start, int, Type) key = ((nint)view.Host, view.Length, typeof(T));
        if (!tables.TryGetValue(key, out ShaderTable? table))
        {
            string name = names.GetValueOrDefault(key.Start) ?? FormattableString.Invariant($"table{tables.Count}");
            TexelFormat format = typeof(T) == typeof(int) ? TexelFormat.OneInteger : ShaderTable.FormatOf(sizeof(T));
            tables[key] = table = new(session, name, view.Length, format);
        }

        table.Values = view.Cast<byte>();
        return table.Image;
    }

    /// <summary>Copies whatever has changed in the buffers among some inputs.</summary>
    public void Update(List<ShaderImage> inputs)
    {
        foreach (ShaderTable table in tables.Values)
        {
            if (inputs.Contains(table.Image))
                table.Update();
        }
    }

    public void Dispose()
    {
        foreach (ShaderTable table in tables.Values)
            table.Dispose();
    }
}

/// <summary>A list of values as a texture, row after row.</summary>
internal sealed unsafe class ShaderTable(ShaderSession session, string name, int length, TexelFormat format)
    : IDisposable
{
    public const int WidthBits = 12;
    public const int MostWidth = 1 << WidthBits;

    /// <summary>What the texture was last given by <see cref="Update"/>.</summary>
    private byte[] copy = [];

    public ShaderImage Image { get; } =
        session.Create(name, Math.Min(length, MostWidth), (length + MostWidth - 1) / MostWidth, format);

    /// <summary>Where the host has the values.</summary>
    public View<byte> Values { get; set; }

    /// <summary>The format for bytes, words or floats.</summary>
    public static TexelFormat FormatOf(int valueBytes) =>
        valueBytes switch
        {
            sizeof(byte) => TexelFormat.OneByte,
            sizeof(ushort) => TexelFormat.OneWord,
            _ => TexelFormat.OneFloat,
        };

    /// <summary>Writes the values if they have changed.</summary>
    public void Update()
    {
        var values = new ReadOnlySpan<byte>(Values.Host, Values.Length);
        if (values.SequenceEqual(copy))
            return;
        Array.Resize(ref copy, values.Length);
        values.CopyTo(copy);
        Write(Values);
    }

    public void Write(View<byte> values)
    {
        using ShaderSession.Use use = session.Open();
        use.Device.Write(Image, new(values.Host, values.Length));
    }

    public void Dispose() => session.Delete(Image);
}
