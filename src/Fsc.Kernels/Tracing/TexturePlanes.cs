using System.Numerics;
using System.Runtime.InteropServices;

namespace Fsc.Kernels;

/// <summary>Planes of bytes, words or floats on a device, four to a texture.</summary>
internal sealed class TexturePlanes : IDisposable
{
    private const int Channels = ShaderWriter.Channels;

    private readonly ShaderSession session;
    private readonly string name;
    private readonly int valueBytes;
    private ShaderImage[] images;
    private ShaderImage[]? spare;
    private byte[]? texels;

    public TexturePlanes(ShaderSession session, string name, (int Width, int Height) size, int count, int valueBytes)
    {
        this.session = session;
        this.name = name;
        this.valueBytes = valueBytes;
        (Width, Height) = size;
        Count = count;
        images = NewImages();
    }

    public int Width { get; }

    public int Height { get; }

    public int Count { get; }

    private byte[] Texels => texels ??= new byte[images[0].Bytes];

    public TracedLane Load(int plane, TracedLane column, TracedLane row)
    {
        TracedLane value = Trace.Current.Texel(images[plane / Channels], plane % Channels, column, row);
        return valueBytes == 1 ? TracedLane.Floor(TracedLane.MulAdd(value, byte.MaxValue, 0.5f)) : value;
    }

    /// <summary>The first three planes, as a colour.</summary>
    public Rgb<TracedLane> LoadColour(TracedLane column, TracedLane row) =>
        new(Load(0, column, row), Load(1, column, row), Load(2, column, row));

    /// <summary>Draws a pass's results as the planes. Bytes and words drop their fractions, as in any store.</summary>
    public void Draw(TracedPass pass)
    {
        Trace trace = pass.Trace;
        for (int plane = 0; valueBytes == 1 && plane < trace.Results.Count; plane++)
            trace.Set(plane, TracedLane.Floor(new(trace.Results[plane])) * (1f / byte.MaxValue));

        // No texture can be read and drawn to at once.
        if (trace.Inputs.Contains(images[0]))
            (images, spare) = (spare ?? NewImages(), images);
        pass.Draw(images);
    }

    /// <summary>Copies the first texture as it is, with its four planes side by side in each texel.</summary>
    public unsafe void ReadTexels(View<byte> host)
    {
        using ShaderSession.Use use = session.Open();
        use.Device.Read(images[0], new(host.Host, host.Length));
    }

    /// <summary>Copies the planes to the host, where their rows are so many values apart.</summary>
    public void Read(View<byte> host, int rowPitch) => Copy(host, rowPitch, toHost: true);

    public void Write(View<byte> host, int rowPitch) => Copy(host, rowPitch, toHost: false);

    public void Dispose()
    {
        session.Forget(this);
        foreach (ShaderImage image in images.Concat(spare ?? []))
            session.Delete(image);
        (images, spare) = ([], null);
    }

    private ShaderImage[] NewImages()
    {
        TexelFormat format = valueBytes switch
        {
            sizeof(byte) => TexelFormat.Colours,
            sizeof(ushort) => TexelFormat.Words,
            _ => TexelFormat.FloatBits,
        };
        var made = new ShaderImage[(Count + Channels - 1) / Channels];
        for (int i = 0; i < made.Length; i++)
        {
            made[i] = session.Create(
                made.Length == 1 ? name : FormattableString.Invariant($"{name}{i}"),
                Width,
                Height,
                format
            );
        }
        return made;
    }

    private void Copy(View<byte> host, int rowPitch, bool toHost)
    {
        using ShaderSession.Use use = session.Open();
        for (int image = 0; image < images.Length; image++)
        {
            if (toHost)
                use.Device.Read(images[image], Texels);
            for (int plane = Channels * image; plane < Math.Min(Count, Channels * (image + 1)); plane++)
            {
                if (valueBytes == sizeof(byte))
                    CopyPlane<byte>(host, rowPitch, plane, toHost);
                else if (valueBytes == sizeof(ushort))
                    CopyPlane<ushort>(host, rowPitch, plane, toHost);
                else
                    CopyPlane<float>(host, rowPitch, plane, toHost);
            }

            if (!toHost)
                use.Device.Write(images[image], Texels);
        }
    }

    private unsafe void CopyPlane<T>(View<byte> host, int rowPitch, int plane, bool toHost)
        where T : unmanaged
    {
        Span<T> values = MemoryMarshal.Cast<byte, T>(new Span<byte>(host.Host, host.Length));
        for (int y = 0; y < Height; y++)
        {
            Span<T> row = values.Slice((plane * Height + y) * rowPitch, Width);
            Span<T> channel = MemoryMarshal.Cast<byte, T>(Texels.AsSpan())[(Channels * Width * y + plane % Channels)..];
            int x =
                toHost && valueBytes == 1 ? PickBytes(MemoryMarshal.AsBytes(channel), MemoryMarshal.AsBytes(row)) : 0;
            for (; toHost && x < Width; x++)
                row[x] = channel[Channels * x];
            for (; x < Width; x++)
                channel[Channels * x] = row[x];
        }
    }

    /// <summary>Takes every fourth byte, as far as whole vectors reach, and returns how many that gave.</summary>
    private static int PickBytes(ReadOnlySpan<byte> channel, Span<byte> row)
    {
        ReadOnlySpan<Vector<uint>> from = MemoryMarshal.Cast<byte, Vector<uint>>(channel);
        Span<Vector<byte>> to = MemoryMarshal.Cast<byte, Vector<byte>>(row);
        int count = Math.Min(to.Length, from.Length / Channels);
        for (int i = 0, at = 0; i < count; i++, at += Channels)
            to[i] = Vector.Narrow(Vector.Narrow(from[at], from[at + 1]), Vector.Narrow(from[at + 2], from[at + 3]));
        return count * Vector<byte>.Count;
    }
}
