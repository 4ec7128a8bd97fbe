namespace Fsc.Kernels;

/// <summary>What an encoder's passes are made for.</summary>
/// <param name="Display">The display. Its peak is the brightest that the method's picture holds.</param>
/// <param name="Layout">The shape of the planes.</param>
/// <param name="Format">The format of the first frames.</param>
/// <param name="Copies">The planes that each of the solver's fills: 1, or all of a field's subpixels.</param>
/// <param name="MovesFields">Whether the fields are moved after they are solved.</param>
internal sealed record PassSettings(
    DisplayModel Display,
    PlaneLayout Layout,
    FrameFormat Format,
    int Copies,
    bool MovesFields
);

/// <summary>
/// The work on every pixel of a frame, which a back end does in its own way: by kernels, or by shaders.
/// </summary>
/// <remarks>All the rest of a frame is done by kernels, on every back end.</remarks>
internal abstract class PanelPasses(Workspace memory, PassSettings settings) : IPanelLauncher
{
    public abstract IFramePictures Pictures { get; }

    public LcCurve Curve { get; } = new(memory, settings.Display.Panel);

    public int Copies => settings.Copies;

    protected PlaneLayout Layout => settings.Layout;

    /// <summary>Takes the frame, and turns it into light now or when that is first needed.</summary>
    public abstract void Decode(EyeState eye);

    /// <summary>Sets the LC codes, against the light at the places to which the fields will be moved.</summary>
    public abstract void Solve<TSolver>(in TSolver solver, EyeState eye, in FieldShifts shifts)
        where TSolver : struct, IPixelSolver;

    /// <summary>Takes LC codes that were made elsewhere.</summary>
    public abstract void Load(ReadOnlySpan<byte> codes, EyeState eye);

    /// <summary>Finds the brightest of the fields that have been solved.</summary>
    public abstract void Find(AnchorFinder anchor, EyeState eye);

    public abstract void MoveFields(EyeState eye, in FieldShifts shifts);

    public abstract void Launch<TKernel>(in TKernel kernel, int width, int height)
        where TKernel : struct, IKernel;

    /// <summary>Leaves the LC codes where the caller expects them.</summary>
    public virtual void Deliver(EyeState eye) { }

    protected LcPlanes PlanesIn(View<byte> codes, FieldOrder order) =>
        new(new(Curve, codes, Layout.CodeBytes), Layout, order, Copies);
}
