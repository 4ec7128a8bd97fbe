namespace Fsc.Kernels;

/// <summary>
/// The response of a slow LC over one field. A state is a cell's transmittance as the field starts, and a command is
/// the transmittance to which it would settle.
/// </summary>
internal readonly struct LcLag(FieldBudget budget)
{
    /// <summary>A state under this counts as closed, so that a dark cell never decays into denormal floats.</summary>
    private const float Closed = 1e-12f;

    private readonly float inFlash = (float)budget.LagInFlash;
    private readonly float atEnd = budget.LagAtEnd < Closed ? 0 : (float)budget.LagAtEnd;

    // Solving InFlash = wanted gives command = wanted + (wanted − state) × overshoot.
    private readonly float overshoot = (float)(budget.LagInFlash / (1 - budget.LagInFlash));

    /// <summary>The mean over the flash: (1 − LagInFlash) × command + LagInFlash × state.</summary>
    [MethodImpl(AggressiveInlining)]
    public T InFlash<T>(T state, T command)
        where T : struct, ILanes<T> => T.MulAdd(state - command, inFlash, command);

    /// <summary>The next field's state: (1 − LagAtEnd) × command + LagAtEnd × state.</summary>
    [MethodImpl(AggressiveInlining)]
    public T AtEnd<T>(T state, T command)
        where T : struct, ILanes<T>
    {
        T next = T.MulAdd(state - command, atEnd, command);
        return T.IfLess(next, Closed, 0f, next);
    }

    /// <summary>The command from 0 to 1 that brings <see cref="InFlash"/> nearest to what is wanted.</summary>
    [MethodImpl(AggressiveInlining)]
    public T CommandFor<T>(T state, T wanted)
        where T : struct, ILanes<T> => LaneMath.Clamp(T.MulAdd(wanted - state, overshoot, wanted));
}
