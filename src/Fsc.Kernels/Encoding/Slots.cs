namespace Fsc.Kernels;

/// <summary>
/// A frame in page-locked memory with a copy on the device, so that its upload can overlap other frames' work.
/// </summary>
public sealed class FrameSlot
{
    private readonly Workspace memory;
    private Memory<byte> mirrored;
    private Mirror mirror;

    /// <summary>A slot that serves any encoder on a workspace's engine, and lives as long as the workspace.</summary>
    public FrameSlot(Frame frame, Workspace memory)
    {
        Frame = Given.NotNull(frame);
        this.memory = Given.NotNull(memory);
        mirrored = frame.Data;
        mirror = memory.Keep(memory.Engine.CreateMirror(mirrored));
    }

    /// <summary>The frame to fill.</summary>
    public Frame Frame { get; }

    /// <summary>A frame that has changed its format may have other memory, and then gets another copy.</summary>
    internal Mirror Mirror
    {
        get
        {
            if (mirrored.Equals(Frame.Data))
                return mirror;
            memory.Release(mirror);
            mirror = memory.Keep(memory.Engine.CreateMirror(Frame.Data));
            mirrored = Frame.Data;
            return mirror;
        }
    }

    /// <summary>
    /// Copies the frame to the device and waits for that copy alone. Any thread may call it. On the CPU it does
    /// nothing.
    /// </summary>
    public void Upload()
    {
        memory.ThrowIfDisposed();
        Mirror.Upload();
    }
}

/// <summary>
/// Planes in page-locked memory with a copy on the device, so that their download can overlap other frames' work.
/// </summary>
public sealed class PlanesSlot
{
    private readonly Workspace memory;

    /// <summary>A slot that serves any encoder on a workspace's engine, and lives as long as the workspace.</summary>
    public PlanesSlot(FieldPlanes planes, Workspace memory)
    {
        Planes = Given.NotNull(planes);
        this.memory = Given.NotNull(memory);
        Mirror = memory.Keep(memory.Engine.CreateMirror(planes.Data));
        if (memory.Engine.Shaders is not null)
            Textures = new(memory, planes.Layout, Mirror.View);
    }

    /// <summary>The planes, which hold a frame's codes after <see cref="Download"/>.</summary>
    public FieldPlanes Planes { get; }

    internal Mirror Mirror { get; }

    internal Engine Engine => memory.Engine;

    /// <summary>The LC codes on a graphics device; null where the engine has none.</summary>
    internal ResidentCodes? Textures { get; }

    /// <summary>
    /// Copies the planes from the device and waits for that copy alone. Any thread may call it. On the CPU it does
    /// nothing.
    /// </summary>
    public void Download()
    {
        memory.ThrowIfDisposed();
        Mirror.Download();
    }
}
