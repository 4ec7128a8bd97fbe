namespace Fsc.Kernels;

/// <summary>An engine's use of a <see cref="ShaderDevice"/>, by one thread at a time.</summary>
/// <param name="device">The device.</param>
/// <param name="turn">The engine's own lock, so that no two locks can be taken in two orders.</param>
/// <param name="warn">Is told what falls back on the CPU.</param>
/// <param name="owned">What goes when the engine does.</param>
internal sealed unsafe class ShaderSession(ShaderDevice device, Lock turn, Action<string>? warn, IDisposable? owned)
{
    private readonly List<(nint Start, TexturePlanes Planes)> held = [];
    private readonly HashSet<string> warnings = [];
    private int depth;
    private bool isClosed;

    public ShaderDevice Device => device;

    /// <summary>
    /// Whether the codes in a slot stay on the device until the host asks for them. Otherwise they are read at once.
    /// </summary>
    public bool KeepsCodes { get; set; }

    /// <summary>Takes the device until the result is disposed. Uses may nest.</summary>
    public Use Open()
    {
        turn.Enter();
        try
        {
            ObjectDisposedException.ThrowIf(isClosed, device);
            if (depth == 0)
                device.Begin();
            depth++;
            return new(this);
        }
        catch
        {
            turn.Exit();
            throw;
        }
    }

    public ShaderImage Create(string name, int width, int height, TexelFormat format)
    {
        using Use use = Open();
        return new(device.CreateTexture(width, height, format), width, height) { Name = name, Format = format };
    }

    /// <summary>Frees a texture, unless the engine has gone before it.</summary>
    public void Delete(in ShaderImage texture)
    {
        using Lock.Scope scope = turn.EnterScope();
        if (isClosed)
            return;
        using Use use = Open();
        device.DeleteTexture(texture.Handle);
    }

    /// <summary>From now on, traced maths that reads or writes a view gets these planes in its place.</summary>
    public void Hold(View<byte> view, TexturePlanes planes)
    {
        using Lock.Scope scope = turn.EnterScope();
        held.Add(((nint)view.Host, planes));
    }

    public void Forget(TexturePlanes planes)
    {
        using Lock.Scope scope = turn.EnterScope();
        held.RemoveAll(one => one.Planes == planes);
    }

    /// <summary>The planes that stand for a view, and the one of them that starts at an index; or null.</summary>
    public TexturePlanes? PlanesAt<T>(in View<T> view, int index, out int plane)
        where T : unmanaged
    {
        foreach ((nint start, TexturePlanes planes) in held)
        {
            if (start != (nint)view.Host)
                continue;
            plane = index / (planes.Width * planes.Height);
            return planes;
        }

        plane = 0;
        return null;
    }

    /// <summary>Tells of work that the shaders cannot do, once.</summary>
    public void FallBack(string message)
    {
        using Lock.Scope scope = turn.EnterScope();
        if (warnings.Add(message))
            Telemetry.Warn(warn, message);
    }

    public void Close()
    {
        isClosed = true;
        owned?.Dispose();
    }

    private void EndUse()
    {
        try
        {
            if (--depth == 0)
                device.End();
        }
        finally
        {
            turn.Exit();
        }
    }

    /// <summary>A use of the device. The default stands for none.</summary>
    internal readonly ref struct Use(ShaderSession? session)
    {
        public ShaderDevice Device => session!.Device;

        public void Dispose() => session?.EndUse();
    }
}
