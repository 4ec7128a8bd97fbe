namespace Fsc.Kernels;

/// <summary>What the stages of a frame hand on to each other. An encoder fills one again for every frame.</summary>
internal sealed class FrameState
{
    /// <summary>The number of the frame, from 0.</summary>
    public long Index { get; set; }

    /// <summary>Whether the caller has said that the frame has nothing to do with those before.</summary>
    public bool IsReset { get; set; }

    /// <summary>
    /// Whether the method has taken over a running display, so that its first frame must not be slow.
    /// </summary>
    public bool IsHurried { get; set; }

    public bool StartsAfresh => Index == 0 || IsReset;

    public FrameShowing Showing { get; set; }

    public FieldOrder Order { get; set; }

    /// <summary>The method's solver, once it has ended its planning.</summary>
    public ISolverCall? Solver { get; set; }

    /// <summary>Whether codes that are made on a graphics device stay there.</summary>
    public bool KeepsCodes { get; set; }

    /// <summary>Receives the LED codes.</summary>
    public View<ushort> Bl { get; set; }
}

/// <summary>The part of a frame that each eye has for itself. Most displays have one.</summary>
internal sealed class EyeState(FrameState frame, FrameFormat format, LcState? lag)
{
    public FrameState Frame => frame;

    /// <summary>Null for an instant panel, and where nothing is overdriven.</summary>
    public LcState? Lag => lag;

    public FrameFormat Format { get; set; } = format;

    /// <summary>The frame's samples, unless it is a <see cref="Texture"/>.</summary>
    public FrameSamples Samples { get; set; }

    public ShaderImage? Texture { get; set; }

    /// <summary>Receives the LC codes.</summary>
    public View<byte> Lc { get; set; }
}

/// <summary>A solver of any type, kept until its stage.</summary>
internal interface ISolverCall
{
    void Run(PanelPasses passes, EyeState eye, in FieldShifts shifts);
}

internal sealed class SolverCall<TSolver> : ISolverCall
    where TSolver : struct, IPixelSolver
{
    public TSolver Solver { get; set; }

    public void Run(PanelPasses passes, EyeState eye, in FieldShifts shifts) => passes.Solve(Solver, eye, shifts);
}
