namespace Fsc.Kernels;

/// <summary>A frame where it lies: its format, and each of its planes with its own address and stride.</summary>
/// <remarks>Making one copies and allocates nothing. It is checked then, so no kernel can read outside it.</remarks>
public readonly ref struct FrameView
{
    private readonly InputPlane first;
    private readonly InputPlane second;
    private readonly InputPlane third;
    private readonly InputPlane fourth;

    /// <summary>
    /// A frame with as many planes as its <see cref="PixelFormat.Planes"/>, in the order of its layout.
    /// </summary>
    /// <exception cref="ArgumentException">
    /// A plane is missing, too short or left over, or its stride is wrong.
    /// </exception>
    /// <exception cref="SettingsException">The format is impossible.</exception>
    public FrameView(
        FrameFormat format,
        InputPlane first,
        InputPlane second = default,
        InputPlane third = default,
        InputPlane fourth = default
    )
    {
        Format = Given.NotNull(format);
        format.ByteCount();
        this.first = Checked(format, 0, first, nameof(first));
        this.second = Checked(format, 1, second, nameof(second));
        this.third = Checked(format, 2, third, nameof(third));
        this.fourth = Checked(format, 3, fourth, nameof(fourth));
    }

    /// <summary>The format of the frame.</summary>
    public FrameFormat Format { get; }

    /// <summary>A plane, cut to the bytes that it takes; or an empty one past the last.</summary>
    internal InputPlane this[int plane] =>
        plane switch
        {
            0 => first,
            1 => second,
            2 => third,
            _ => fourth,
        };

    /// <summary>A frame whose rows and planes lie end to end, as in <see cref="Frame.Data"/>.</summary>
    /// <exception cref="ArgumentException">It has another length than the format's.</exception>
    public static FrameView Packed(FrameFormat format, ReadOnlyOperand<byte> frame)
    {
        ArgumentNullException.ThrowIfNull(format);
        frame.RequireLength(format.ByteCount(), nameof(frame));
        return new(format, Part(frame, 0), Part(frame, 1), Part(frame, 2), Part(frame, 3));

        InputPlane Part(ReadOnlyOperand<byte> all, int plane) =>
            plane < format.Pixels.Planes
                ? new(all.Slice((int)format.StartOf(plane), format.RowBytes(plane) * format.Rows(plane)), stride: 0)
                : default;
    }

    /// <summary>A part of the frame, such as one eye's half of a side-by-side picture.</summary>
    /// <param name="part">The part's format, with this frame's <see cref="FrameFormat.Pixels"/>.</param>
    /// <param name="left">Its first column. It must be even where two columns share their chroma.</param>
    /// <param name="top">Its first row, counted from the top. It must be even where two rows do.</param>
    public FrameView Crop(FrameFormat part, int left, int top)
    {
        ArgumentNullException.ThrowIfNull(part);
        PixelFormat pixels = Required(nameof(part)).Pixels;
        part.ByteCount();
        if (part.Pixels != pixels)
            throw new ArgumentException("A part must have the pixel format of its frame.", nameof(part));
        if (left < 0 || top < 0 || part.Width > Format.Width - left || part.Height > Format.Height - top)
        {
            throw new ArgumentException(
                $"{part.Width}×{part.Height} pixels at ({left}, {top}) do not lie in {Format.Width}×{Format.Height}.",
                nameof(part)
            );
        }
        if (left % pixels.ChromaColumns != 0 || top % pixels.ChromaRows != 0)
            throw new ArgumentException($"A part at ({left}, {top}) would split the chroma of {pixels.Layout}.");
        return new(
            part,
            Cut(0, part, left, top),
            Cut(1, part, left, top),
            Cut(2, part, left, top),
            Cut(3, part, left, top)
        );
    }

    /// <summary>The format, which only a default view lacks.</summary>
    internal FrameFormat Required(string name) =>
        Format ?? throw new ArgumentException("The view holds no frame.", name);

    private static InputPlane Checked(FrameFormat format, int number, InputPlane plane, string name)
    {
        PixelFormat pixels = format.Pixels;
        if (number < pixels.Planes == (plane.Bytes.Length == 0))
        {
            throw new ArgumentException(
                $"Frames of this format have {pixels.Planes} plane(s), and no other number.",
                name
            );
        }
        if (number >= pixels.Planes)
            return default;
        (int rowBytes, int rows) = (format.RowBytes(number), format.Rows(number));
        plane.Bytes.RequireAligned(pixels.SampleBytes, name);
        int stride = Strides.Checked(plane.Bytes.Length, plane.Stride, (rowBytes, rows, pixels.SampleBytes), name);
        return new(plane.Bytes.Slice(0, (int)Strides.Extent(stride, rowBytes, rows)), stride);
    }

    private InputPlane Cut(int number, FrameFormat part, int left, int top)
    {
        if (number >= part.Pixels.Planes)
            return default;
        InputPlane plane = this[number];
        int above = part.Pixels.RowsDown(number, top);
        int before = plane.Stride > 0 ? above : Format.Rows(number) - above - part.Rows(number);
        int start = before * Math.Abs(plane.Stride) + part.Pixels.BytesAcross(number, left);
        return new(plane.Bytes.Slice(start, plane.Bytes.Length - start), plane.Stride);
    }
}
