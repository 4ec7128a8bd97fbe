namespace Fsc.Kernels;

/// <summary>The passes as kernels, on the CPU or through ILGPU.</summary>
internal sealed class KernelPasses : PanelPasses
{
    private readonly PixelEngine engine;
    private readonly PictureDecoder decoder;
    private readonly Func<PixelInputs> inputs;
    private readonly int topCode;

    /// <summary>The solver's codes before they are moved; null where no field is.</summary>
    private readonly View<byte>? unmoved;

    public KernelPasses(Workspace memory, PassSettings settings, BacklightState backlight)
        : base(memory, settings)
    {
        engine = PixelEngine.Of(memory.Engine);
        decoder = new(memory, settings.Format, settings.Display);
        inputs = backlight.Behind(decoder.Picture);
        topCode = settings.Display.Panel.TopCode;
        if (settings.MovesFields)
            unmoved = memory.Allocate<byte>(Layout.LcBytes);
    }

    public override IFramePictures Pictures => decoder;

    public override void Decode(EyeState eye) => decoder.Begin(eye.Samples, eye.Format);

    public override void Solve<TSolver>(in TSolver solver, EyeState eye, in FieldShifts shifts)
    {
        // A pass may decode its rows to scratch memory, but the first frame of moved fields is solved twice.
        if (unmoved is not null && eye.Frame.Index == 0)
            decoder.Full.Finish();
        PixelInputs behind = inputs().With(shifts);
        engine.Solve(solver, behind, PlanesIn(unmoved ?? eye.Lc, eye.Frame.Order), decoder.Full.TakePending());
    }

    public override void Load(ReadOnlySpan<byte> codes, EyeState eye) => engine.Write(codes, eye.Lc);

    public override void Find(AnchorFinder anchor, EyeState eye)
    {
        if (Layout.CodeBytes == 1)
            anchor.Find(new ByteSamples(unmoved!.Value), inputs().Light, eye.Frame.Order);
        else
            anchor.Find(new WordSamples(unmoved!.Value.Cast<ushort>()), inputs().Light, eye.Frame.Order);
    }

    public override void MoveFields(EyeState eye, in FieldShifts shifts)
    {
        if (Layout.CodeBytes == 1)
            Move(new ByteSamples(unmoved!.Value), eye, shifts);
        else
            Move(new WordSamples(unmoved!.Value.Cast<ushort>()), eye, shifts);
    }

    public override void Launch<TKernel>(in TKernel kernel, int width, int height) =>
        engine.Launch(kernel, width, height);

    private void Move<TCodes>(TCodes codes, EyeState eye, in FieldShifts shifts)
        where TCodes : struct, IWholeSamples
    {
        LcCodes result = PlanesIn(eye.Lc, eye.Frame.Order).Codes;
        engine.Launch(
            new FieldWarp<TCodes>(codes, unmoved!.Value, result, shifts, eye.Frame.Order, Layout.Subpixels, topCode),
            Layout.Width,
            Layout.Fields * Layout.Subpixels * shifts.Rows
        );
    }
}
