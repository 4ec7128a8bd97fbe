namespace Fsc.Kernels;

/// <summary>Lends a caller's frames and planes to the device for one frame. They must be pinned meanwhile.</summary>
internal sealed unsafe class CallerMemory(Workspace memory, PlaneLayout layout) : IDisposable
{
    private readonly Stack<Lease<byte>> leases = new(FrameStages.MostEyes * (FrameSamples.MostPlanes + 1));

    /// <summary>Each eye's codes on their way to padded rows. The stages need them end to end.</summary>
    private readonly View<byte>[] unpadded = new View<byte>[FrameStages.MostEyes];
    private byte[] onHost = [];

    private int RowBytes => layout.Width * layout.CodeBytes;

    public FrameSamples Lend(in FrameView frame)
    {
        FrameSamples samples = default;
        for (int number = 0; number < frame.Format.Pixels.Planes; number++)
        {
            InputPlane plane = frame[number];
            int top = Strides.Top(plane.Stride, frame.Format.Rows(number));
            samples[number] = new(Lend(plane.Bytes, isResult: false), top, plane.Stride);
        }

        return samples;
    }

    /// <exception cref="ArgumentException">The rows cannot hold the codes.</exception>
    public void Check(in OutputPlane lc, string name)
    {
        lc.Bytes.RequireAligned(layout.CodeBytes, name);
        Strides.Checked(lc.Bytes.Length, lc.Stride, (RowBytes, layout.LcBytes / RowBytes, layout.CodeBytes), name);
        if (lc.Bytes.View.Length > 0)
            memory.Engine.RequireUsable(lc.Bytes.View);
    }

    /// <summary>Where the stages are to put an eye's codes. <see cref="Deliver"/> ends their way.</summary>
    public View<byte> RoomFor(int eye, in OutputPlane lc)
    {
        if (!IsPadded(lc))
            return Lend(lc.Bytes.Slice(0, layout.LcBytes), isResult: true);
        if (unpadded[eye].Length == 0)
            unpadded[eye] = memory.Allocate<byte>(layout.LcBytes);
        return unpadded[eye];
    }

    public void Deliver(int eye, in OutputPlane lc)
    {
        if (!IsPadded(lc))
            return;
        View<byte> destination = lc.Bytes.View.Length > 0 ? lc.Bytes.View : new(AddressOf(lc.Bytes), lc.Bytes.Length);
        if (!memory.Engine.IsGpu || destination.Host is null)
        {
            CopyRows(unpadded[eye], destination, lc.Stride);
            return;
        }

        Array.Resize(ref onHost, layout.LcBytes);
        memory.Engine.Read<byte>(unpadded[eye], onHost);
        fixed (byte* codes = onHost)
            CopyRows(new(codes, onHost.Length), destination, lc.Stride);
    }

    /// <summary>Ends the frame's leases, the last first. It serves again after that.</summary>
    public void Dispose()
    {
        if (!leases.TryPop(out Lease<byte> last))
            return;
        try
        {
            last.Dispose();
        }
        finally
        {
            Dispose();
        }
    }

    private static byte* AddressOf(in ReadOnlyOperand<byte> pinned) =>
        (byte*)Unsafe.AsPointer(in pinned.GetPinnableReference());

    private bool IsPadded(in OutputPlane lc) => lc.Stride != 0 && lc.Stride != RowBytes;

    private View<byte> Lend(in ReadOnlyOperand<byte> bytes, bool isResult)
    {
        leases.Push(memory.Engine.Borrow(bytes, AddressOf(bytes), bytes.Length, isResult));
        return leases.Peek().View;
    }

    private void CopyRows(View<byte> codes, View<byte> destination, int stride)
    {
        for (int row = 0; row < layout.LcBytes / RowBytes; row += layout.Height)
        {
            var to = new SampleRows(destination, row * Math.Abs(stride) + Strides.Top(stride, layout.Height), stride);
            new SampleRows(codes, row * RowBytes, RowBytes).CopyTo(to, RowBytes, layout.Height, memory.Engine);
        }
    }
}
