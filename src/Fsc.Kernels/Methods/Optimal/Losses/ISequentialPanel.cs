namespace Fsc.Kernels;

/// <summary>A panel that shows several fields, which a moving eye sees at different places.</summary>
internal interface ISequentialPanel : IPanelModel
{
    /// <summary>
    /// One field's light at a sample, through the transmittances that are stored at <paramref name="cells"/>.
    /// </summary>
    Rgb<T> Emitted<T>(in SampleGrid grid, int field, int index, int cells)
        where T : struct, ILanes<T>;

    /// <summary>Takes the eyes' gradients back through the pixel solver to each field's backlight.</summary>
    void Backpropagate<T>(in SampleGrid grid, in FieldGradients gradients)
        where T : struct, ILanes<T>;

    /// <summary>
    /// Adds the gradient through what a slow LC's old state lets pass, which the fits know nothing of.
    /// </summary>
    void BackpropagateState<T>(in SampleGrid grid, int index)
        where T : struct, ILanes<T>;
}
