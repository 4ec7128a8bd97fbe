namespace Fsc.Kernels;

/// <summary>The picture that the optimiser reads, with the state of a slow LC at each of its pixels.</summary>
/// <remarks>Where the picture is half the panel's size, the first pixel of each 2×2 block gives the state.</remarks>
internal readonly struct SurveyedPixels(MethodContext context, Picture picture)
{
    private const float SecondStateLevels = 1023;

    public readonly Picture Picture = picture;

    private readonly View<float> states = context.LagToSolve?.State.Transmittance ?? context.Memory.Allocate<float>(1);

    /// <summary>
    /// Panel pixels for each pixel of the picture. It is 0 on an instant panel, so that every pixel reads one state, a
    /// transmittance of 0.
    /// </summary>
    private readonly int columnStep = context.LagToSolve is null
        ? 0
        : context.Display.Panel.Width!.Value / picture.Width;

    /// <summary>Where the second subpixel's states start; or 0 where one state stands for the whole pixel.</summary>
    private readonly int secondSubpixel =
        context.LagToSolve is LaggedDrives lag && TwoFilterScheme.For(context.Display.Panel) is not null
            ? lag.State.Transmittance.Length / 2
            : 0;

    private readonly int panelWidth = context.Display.Panel.Width!.Value;

    [MethodImpl(AggressiveInlining)]
    public T StateAt<T>(int column, int row)
        where T : struct, ILanes<T>
    {
        int index = (row * panelWidth + column) * columnStep;
        T state = T.Load(states, index);
        if (secondSubpixel != 0)
        {
            state = T.MulAdd(
                T.Floor(T.MulAdd(T.Load(states, secondSubpixel + index), SecondStateLevels, 0.5f)),
                2f,
                state
            );
        }
        return state;
    }

    /// <summary>
    /// The two states of a panel with two filters. They travel through the optimiser as one number: the first, plus
    /// twice the second's level.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void Split<T>(T state, out T first, out T second)
        where T : struct, ILanes<T>
    {
        T level = T.Floor(state * 0.5f);
        first = T.MulAdd(level, -2f, state);
        second = level * (1 / SecondStateLevels);
    }
}
