namespace Fsc.Kernels;

/// <summary>
/// Makes textures and passes that live as long as a workspace, whose engine must have a graphics device.
/// </summary>
internal sealed class ShaderWorkspace(Workspace memory)
{
    public Workspace Memory => memory;

    public ShaderSession Session => memory.Engine.Shaders!;

    public ShaderTables Tables => field ??= memory.Keep(new ShaderTables(Session));

    public TracedPass NewPass(string name) => new(name, Tables);

    public TexturePlanes NewPlanes(string name, (int Width, int Height) size, int count, int valueBytes) =>
        memory.Keep(new TexturePlanes(Session, name, size, count, valueBytes));

    /// <summary>Planes that stand for a view in all traced maths.</summary>
    public TexturePlanes NewPlanesFor(View<byte> view, string name, PlaneLayout layout, int count, int valueBytes)
    {
        TexturePlanes planes = NewPlanes(name, (layout.Width, layout.Height), count, valueBytes);
        Session.Hold(view, planes);
        return planes;
    }
}
