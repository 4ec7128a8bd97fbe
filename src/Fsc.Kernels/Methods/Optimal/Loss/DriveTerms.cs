namespace Fsc.Kernels;

/// <summary>The terms <b>power</b>, <b>ghosts</b> and <b>steadiness</b>, which depend on one drive alone.</summary>
/// <remarks>All are written in the drive's square root r, in which the steps are taken.</remarks>
internal readonly struct DriveTerms(OptimiserParts parts, View<float> price, View<float> lastRoots)
{
    private readonly float ghosts =
        parts.Grid.Fields == 2 && parts.Context.LagToSolve is LaggedDrives lag
            ? (float)(parts.Method.ErrorWeight * lag.OldStateInFlash) * parts.Tuning.GhostWeight
            : 0;
    private readonly int origin = parts.Grid.Origin;
    private readonly int fieldPitch = parts.Grid.Colours * parts.Grid.Pitch;
    private readonly float steadiness = parts.Context.StartsAfresh ? 0 : parts.Tuning.Steadiness;
    private readonly float largeMove = parts.Tuning.LargeMove;

    /// <summary>The terms' value for the drive at an index, and their gradient by its root.</summary>
    [MethodImpl(AggressiveInlining)]
    public T Evaluate<T>(int at, T root, out T byRoot)
        where T : struct, ILanes<T>
    {
        T value = PowerAndGhosts(at, root, out T byPower) + Steadiness(at, root, out T bySteadiness);
        byRoot = byPower + bySteadiness;
        return value;
    }

    /// <summary>
    /// price × r². Of two slow fields the first costs more, since it lights what is left of the last dominant one.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private T PowerAndGhosts<T>(int at, T root, out T byRoot)
        where T : struct, ILanes<T>
    {
        int field = (at - origin) / fieldPitch;
        float weight = T.Read(price, field) + (field == 0 ? ghosts : 0);
        byRoot = root * (2 * weight);
        return root * root * weight;
    }

    /// <summary>weight × (r − the last frame's r)², which grows only linearly from a large move on.</summary>
    [MethodImpl(AggressiveInlining)]
    private T Steadiness<T>(int at, T root, out T byRoot)
        where T : struct, ILanes<T>
    {
        T move = root - T.Load(lastRoots, at);
        T slope = T.Min(T.Max(move, -largeMove), largeMove);
        byRoot = slope * (2 * steadiness);
        return slope * (move + move - slope) * steadiness;
    }
}
