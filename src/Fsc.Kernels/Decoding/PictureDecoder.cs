namespace Fsc.Kernels;

/// <summary>Turns frames into the target picture: linear light on the display's primaries, fitted inside its panel over black.</summary>
internal sealed class PictureDecoder
{
    private readonly Engine engine;
    private readonly FrameFormat format;
    private readonly Picture decoded;
    private readonly int firstRow;
    private readonly Resizer? resizer;
    private readonly Pass pass;
    private bool pending;

    /// <param name="memory">Keeps the picture.</param>
    /// <param name="format">The format of the frames.</param>
    /// <param name="display">A display whose panel size is settled.</param>
    public PictureDecoder(Workspace memory, FrameFormat format, DisplayModel display)
    {
        (engine, this.format, FrameBytes) = (memory.Engine, format, format.ByteCount());
        Picture = new(memory, display.Panel.Width!.Value, display.Panel.Height!.Value);

        (int squareWidth, int squareHeight) = format.SquareSize();
        double scale = Math.Min((double)Picture.Width / squareWidth, (double)Picture.Height / squareHeight);
        int width = Math.Max(1, (int)Math.Round(squareWidth * scale)), height = Math.Max(1, (int)Math.Round(squareHeight * scale));
        firstRow = (Picture.Height - height) / 2;
        decoded = Picture.Crop((Picture.Width - width) / 2, firstRow, width, height);
        if ((width, height) != (format.Width, format.Height))
        {
            Picture fitted = decoded;
            decoded = new(memory, format.Width, format.Height);
            resizer = new(memory, decoded, fitted);
        }

        var curve = (GammaCurve)format.Colour.Curve;
        pass = format.Colour.Primaries == display.Primaries && curve is { Offset: 0, ToeEnd: 0 }
            ? Through(new PlainPower(memory, curve.Gamma))
            : Through(new PowerAndMatrix(memory, curve, format.Colour.Primaries.To(display.Primaries)));
    }

    /// <summary>The picture. It holds the current frame after <see cref="Finish"/>, or after a pass that took <see cref="TakePending"/>.</summary>
    public Picture Picture { get; }

    public int FrameBytes { get; }

    /// <summary>Takes the next frame, which must stay in place until it has been decoded.</summary>
    public void Begin(View<byte> frame)
    {
        pass.Frame = frame;
        pending = resizer is null;
        if (resizer is null)
            return;
        pass.Decode();
        resizer.Run();
    }

    /// <summary>Hands what is left of the decoding to a pass that visits every row.</summary>
    public IPendingRows? TakePending()
    {
        IPendingRows? rows = pending ? pass : null;
        pending = false;
        return rows;
    }

    public void Finish() => TakePending()?.Decode();

    private Pass Through<TCurve>(TCurve curve)
        where TCurve : struct, ISignalCurve => format.Pixels switch
        {
            { IsYuv: true, Bits: 8 } => InPairs(frame => new YuvKernel<ByteSamples, TCurve>(new(frame), curve, format, decoded)),
            { IsYuv: true } => InPairs(frame => new YuvKernel<WordSamples, TCurve>(new(frame.Cast<ushort>()), curve, format, decoded)),
            { IsInterleaved: true } => InRows(frame => new InterleavedKernel<TCurve>(frame, curve, format, decoded)),
            { Bits: 8 } => InRows(frame => new PlanarKernel<ByteSamples, TCurve>(new(frame), curve, format, decoded)),
            { Bits: 32 } => InRows(frame => new PlanarKernel<FloatSamples, TCurve>(new(frame.Cast<float>()), curve, format, decoded)),
            _ => InRows(frame => new PlanarKernel<WordSamples, TCurve>(new(frame.Cast<ushort>()), curve, format, decoded)),
        };

    // A vector reads a window of chroma as wide as itself, so a narrow picture goes cell by cell.
    private Pass<TKernel> InPairs<TKernel>(Func<View<byte>, TKernel> kernel)
        where TKernel : struct, IRowKernel => new(this, kernel, rowShift: 1, narrow: format.ChromaWidth < 16);

    private Pass<AlongRow<TKernel>> InRows<TKernel>(Func<View<byte>, TKernel> kernel)
        where TKernel : struct, IKernel => new(this, frame => new(kernel(frame)), rowShift: 0, narrow: false);

    private abstract class Pass : IPendingRows
    {
        public View<byte> Frame { get; set; }

        public abstract void Decode();

        public abstract void Decode<T>(int top, int bottom)
            where T : struct, ILanes<T>;
    }

    private sealed class Pass<TKernel>(PictureDecoder owner, Func<View<byte>, TKernel> kernel, int rowShift, bool narrow) : Pass
        where TKernel : struct, IRowKernel
    {
        public override void Decode()
        {
            int rows = GridRow(owner.decoded.Height - 1) + 1;
            if (narrow)
                owner.engine.LaunchEach(new CellByCell<TKernel>(kernel(Frame)), owner.decoded.Width, rows);
            else
                owner.engine.Sweep(kernel(Frame), owner.decoded.Width, rows);
        }

        // Two bands may both decode the pair of rows between them. They write the same values.
        public override void Decode<T>(int top, int bottom)
        {
            (top, bottom) = (Math.Max(top - owner.firstRow, 0), Math.Min(bottom - owner.firstRow, owner.decoded.Height));
            if (top >= bottom)
                return;
            if (narrow)
                KernelLoop.RunWithTail<HostLane, TKernel>(kernel(Frame), 0, owner.decoded.Width, GridRow(top), GridRow(bottom - 1) + 1);
            else
                KernelLoop.RunWithTail<T, TKernel>(kernel(Frame), 0, owner.decoded.Width, GridRow(top), GridRow(bottom - 1) + 1);
        }

        private int GridRow(int row) => (row + rowShift) >> rowShift;
    }
}
