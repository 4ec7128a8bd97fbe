namespace Fsc.Kernels;

/// <summary>What the stages of a frame hand on to each other. An encoder fills one again for every frame.</summary>
internal sealed class FrameState(FrameFormat format)
{
    /// <summary>The number of the frame, from 0.</summary>
    public long Index { get; set; }

    public FrameFormat Format { get; set; } = format;

    /// <summary>The frame's samples, unless it is a <see cref="Texture"/>.</summary>
    public View<byte> Samples { get; set; }

    public ShaderImage? Texture { get; set; }

    public FrameShowing Showing { get; set; }

    public FieldOrder Order { get; set; }

    /// <summary>The method's solver; null where it has given the LC codes itself.</summary>
    public ISolverCall? Solver { get; set; }

    /// <summary>Receives the LC codes.</summary>
    public View<byte> Lc { get; set; }

    /// <summary>Whether codes that are made on a graphics device stay there.</summary>
    public bool KeepsCodes { get; set; }

    /// <summary>Receives the LED codes.</summary>
    public View<ushort> Bl { get; set; }
}

/// <summary>A solver of any type, kept until its stage.</summary>
internal interface ISolverCall
{
    void Run(PanelPasses passes, FrameState frame, in FieldShifts shifts);
}

internal sealed class SolverCall<TSolver> : ISolverCall
    where TSolver : struct, IPixelSolver
{
    public TSolver Solver { get; set; }

    public void Run(PanelPasses passes, FrameState frame, in FieldShifts shifts) => passes.Solve(Solver, frame, shifts);
}
