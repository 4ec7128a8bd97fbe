namespace Fsc.OpenGL;

/// <summary>Makes the GPU take the commands of several contexts in the order given, with no wait on the CPU.</summary>
internal sealed class GlFence
{
    private const ulong NoTimeout = ulong.MaxValue;

    private readonly Lock turn = new();

    /// <summary>For each context, the end of its last commands.</summary>
    private readonly Dictionary<GL, nint> ends = [];

    public void Await(GL gl)
    {
        lock (turn)
        {
            foreach ((GL other, nint end) in ends)
            {
                if (other != gl)
                    gl.WaitSync(end, 0u, NoTimeout);
            }
        }
    }

    public void Signal(GL gl)
    {
        lock (turn)
        {
            if (ends.TryGetValue(gl, out nint earlier))
                gl.DeleteSync(earlier);
            ends[gl] = gl.FenceSync(GLEnum.SyncGpuCommandsComplete, 0u);
            gl.Flush();
        }
    }
}
