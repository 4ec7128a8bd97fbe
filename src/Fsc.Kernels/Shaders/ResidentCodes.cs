namespace Fsc.Kernels;

/// <summary>A frame's LC codes on a graphics device, with their place on the host.</summary>
internal sealed class ResidentCodes(Workspace memory, PlaneLayout layout, View<byte> host) : IResidentCodes
{
    public View<byte> Host => host;

    /// <summary>As (field in the order shown, subpixel).</summary>
    public TexturePlanes Planes { get; } =
        new ShaderWorkspace(memory).NewPlanesFor(
            host,
            "codes",
            layout,
            layout.Fields * layout.Subpixels,
            layout.CodeBytes
        );

    public void Download()
    {
        memory.ThrowIfDisposed();
        Planes.Read(host, layout.Width);
    }
}
