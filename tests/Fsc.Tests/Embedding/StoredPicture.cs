using System.Runtime.InteropServices;

namespace Fsc.Tests;

/// <summary>
/// Noise in a plain planar frame, and the same picture in another layout with any strides. The layouts are written out
/// here from the descriptions of V4L2 and DXGI.
/// </summary>
internal sealed class StoredPicture : IDisposable
{
    private readonly List<(GuardedBytes Bytes, int Stride)> planes = [];

    public StoredPicture(PixelFormat pixels, int width, int height, int seed)
    {
        ColourEncoding colour =
            pixels.IsHalf || pixels.Bits == 32 || pixels.Layout >= PixelLayout.Rgb && !pixels.IsYuv
                ? ColourEncoding.Linear
                : ColourEncoding.Bt709;
        Format = new(width, height, pixels, colour);
        PixelLayout plain = pixels.Layout switch
        {
            PixelLayout.Nv12 => PixelLayout.Yuv420,
            PixelLayout.Yuy2 or PixelLayout.Uyvy => PixelLayout.Yuv422,
            >= PixelLayout.Rgb => PixelLayout.PlanarRgb,
            PixelLayout other => other,
        };
        Planar = Frames.Noise(
            Format with
            {
                Pixels = new(plain, pixels.IsHalf ? 32 : pixels.Bits, pixels.Alpha),
            },
            seed
        );
        foreach (ref float value in pixels.IsHalf ? MemoryMarshal.Cast<byte, float>(Planar.Data.Span) : [])
            value = (float)(Half)value;
        if (pixels is { Layout: >= PixelLayout.Rgb, Bits: 10, Alpha: true })
        {
            foreach (ref ushort alpha in MemoryMarshal.Cast<byte, ushort>(Planar.Data.Span)[(3 * width * height)..])
                alpha = (ushort)(alpha % 4 * 341);
        }

        var random = new Random(seed);
        foreach (byte[][] rows in PlanesOfRows())
        {
            int stride = rows[0].Length + pixels.SampleBytes * random.Next(3) * random.Next(20);
            bool isBottomUp = random.Next(2) == 0;
            byte[] bytes = new byte[stride * (rows.Length - 1) + rows[0].Length];
            random.NextBytes(bytes);
            foreach ((int y, byte[] row) in rows.Index())
                row.CopyTo(bytes, stride * (isBottomUp ? rows.Length - 1 - y : y));
            planes.Add((new(bytes, guardsEnd: random.Next(2) == 0), isBottomUp ? -stride : stride));
        }
    }

    public FrameFormat Format { get; }

    public Frame Planar { get; }

    public FrameView View => new(Format, Plane(0), Plane(1), Plane(2), Plane(3));

    public void Dispose() => planes.ForEach(plane => plane.Bytes.Dispose());

    private static byte[][] Rows(int width, int height, Func<int, int, IEnumerable<byte>> bytesAt) =>
        [
            .. Enumerable
                .Range(0, height)
                .Select(y => Enumerable.Range(0, width).SelectMany(x => bytesAt(x, y)).ToArray()),
        ];

    private InputPlane Plane(int index) =>
        index < planes.Count
            ? new(planes[index].Bytes.Start, planes[index].Bytes.Length, planes[index].Stride)
            : default;

    private (int Width, int Height) SizeOf(int plane) =>
        plane is 1 or 2 && Format.Pixels.IsYuv
            ? (Format.ChromaWidth, Format.ChromaHeight)
            : (Format.Width, Format.Height);

    /// <summary>The bytes of one of the planar frame's samples, as the other layout stores them.</summary>
    private byte[] Sample(int plane, int x, int y)
    {
        int size = Planar.Format.Pixels.SampleBytes;
        int start = Enumerable.Range(0, plane).Sum(before => SizeOf(before).Width * SizeOf(before).Height);
        byte[] bytes = Planar.Data.Slice((start + y * SizeOf(plane).Width + x) * size, size).ToArray();
        return Format.Pixels switch
        {
            { IsHalf: true } => BitConverter.GetBytes((Half)BitConverter.ToSingle(bytes)),
            { Layout: PixelLayout.Nv12, Bits: > 8 and int bits } => BitConverter.GetBytes(
                (ushort)(BitConverter.ToUInt16(bytes) << (16 - bits))
            ),
            _ => bytes,
        };
    }

    private byte[][][] PlanesOfRows()
    {
        (int width, int height, PixelFormat pixels, _) = Format;
        (int first, int third) = pixels.Layout is PixelLayout.Bgr or PixelLayout.Bgrx ? (2, 0) : (0, 2);
        int fourth = pixels.Alpha ? 3 : 1;
        return pixels.Layout switch
        {
            PixelLayout.Nv12 =>
            [
                Rows(width, height, (x, y) => Sample(0, x, y)),
                Rows(Format.ChromaWidth, Format.ChromaHeight, (x, y) => [.. Sample(1, x, y), .. Sample(2, x, y)]),
            ],
            PixelLayout.Yuy2 =>
            [
                Rows(Format.ChromaWidth, height, (x, y) =>
                    [Luma(2 * x, y), Sample(1, x, y)[0], Luma(2 * x + 1, y), Sample(2, x, y)[0]]
                ),
            ],
            PixelLayout.Uyvy =>
            [
                Rows(Format.ChromaWidth, height, (x, y) =>
                    [Sample(1, x, y)[0], Luma(2 * x, y), Sample(2, x, y)[0], Luma(2 * x + 1, y)]
                ),
            ],
            PixelLayout.Rgb or PixelLayout.Bgr => [SideBySide(first, 1, third)],
            >= PixelLayout.Rgbx when pixels.Bits == 10 =>
            [
                Rows(width, height, (x, y) =>
                    BitConverter.GetBytes(
                        Code(first, x, y)
                            | Code(1, x, y) << 10
                            | Code(third, x, y) << 20
                            | Code(fourth, x, y) / 341 << 30
                    )
                ),
            ],
            >= PixelLayout.Rgbx => [SideBySide(first, 1, third, fourth)],
            _ =>
            [
                .. Enumerable
                    .Range(0, pixels.Planes)
                    .Select(plane => Rows(SizeOf(plane).Width, SizeOf(plane).Height, (x, y) => Sample(plane, x, y))),
            ],
        };

        byte Luma(int x, int y) => Sample(0, Math.Min(x, width - 1), y)[0];

        int Code(int plane, int x, int y) => BitConverter.ToUInt16(Sample(plane, x, y));

        byte[][] SideBySide(params int[] order) =>
            Rows(width, height, (x, y) => order.SelectMany(plane => Sample(plane, x, y)));
    }
}
