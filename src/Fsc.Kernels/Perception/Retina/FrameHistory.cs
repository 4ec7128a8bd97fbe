namespace Fsc.Kernels;

/// <summary>A frame and its codes, on the device.</summary>
/// <remarks>
/// The buffer of the input's samples may be longer than they are. <c>Start</c> is the transmittance in which the frame
/// found each cell of a slow LC; null for an instant one.
/// </remarks>
internal sealed record ShownFrame(
    FrameFormat Format,
    View<byte> Frame,
    View<byte> Lc,
    View<ushort> Bl,
    View<float>? Start
);

/// <summary>
/// The last few frames and their codes, kept on the device. They are far smaller than the light that they stand for.
/// </summary>
internal sealed class FrameHistory
{
    private readonly PixelEngine engine;
    private readonly Workspace memory;
    private readonly LcState? state;
    private readonly ShownFrame[] slots;
    private long added;

    public FrameHistory(Workspace memory, int frames, FrameFormat format, DisplayModel display, PlaneLayout layout)
    {
        engine = PixelEngine.Of(memory.Engine);
        this.memory = memory;
        state = LcState.For(memory, display, layout);
        slots = new ShownFrame[frames];
        for (int i = 0; i < frames; i++)
        {
            slots[i] = new(
                format,
                memory.Allocate<byte>(format.ByteCount()),
                memory.Allocate<byte>(layout.LcBytes),
                memory.Allocate<ushort>(layout.BlCodes),
                state is null ? null : memory.Allocate<float>(state.Transmittance.Length)
            );
        }
    }

    public int Count => (int)Math.Min(added, slots.Length);

    /// <summary>A frame by its age: 0 is the newest.</summary>
    public ShownFrame this[int age] => slots[(added - 1 - age) % slots.Length];

    public void Add(FrameFormat format, View<byte> frame, View<byte> lc, View<ushort> bl)
    {
        ref ShownFrame newest = ref slots[added++ % slots.Length];
        if (newest.Format != format)
        {
            // Doubling keeps the buffers that are left behind small beside the last one.
            View<byte> room =
                frame.Length <= newest.Frame.Length
                    ? newest.Frame
                    : memory.Allocate<byte>(Math.Min(2L * frame.Length, int.MaxValue));
            newest = newest with { Format = format, Frame = room };
        }

        engine.Copy(frame, newest.Frame);
        engine.Copy(lc, newest.Lc);
        engine.Copy(bl.Cast<byte>(), newest.Bl.Cast<byte>());
        if (state is null)
            return;

        // The LC moves on with every frame, whether or not anyone looks at it. The first follows others like itself.
        if (!state.IsKnown)
            state.Advance(engine, newest.Lc);
        engine.Launch(new CopyFloats(state.Transmittance, newest.Start!.Value), state.Transmittance.Length);
        state.Advance(engine, newest.Lc);
    }
}
