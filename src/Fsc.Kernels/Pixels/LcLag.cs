namespace Fsc.Kernels;

/// <summary>
/// The response of a slow LC over each field. A state is a cell's transmittance as a field starts, and a command is the
/// transmittance to which it would settle.
/// </summary>
/// <remarks>
/// Within a field a cell only opens or only closes, so each way has its own shares. Those of the table are a band's
/// last row's where rows differ. An earlier row has had longer, which scales its lag in every flash by one factor.
/// </remarks>
internal readonly struct LcLag
{
    /// <summary>A state under this counts as closed, so that a dark cell never decays into denormal floats.</summary>
    private const float Closed = 1e-12f;

    private const float LeastExponent = -60;

    // A field's entries in the table. Each is a pair: for opening, and for closing.
    private const int InFlashAt = 0;
    private const int AtEndAt = 2;
    private const int OvershootAt = 4;
    private const int Entries = 6;

    private readonly View<float> table;
    private readonly int isLinear;
    private readonly int width;
    private readonly float bandsPerRow;

    // The log₂ of what a band's first row has of its last row's lag.
    private readonly float riseOverBand;
    private readonly float fallOverBand;

    /// <param name="memory">Keeps the table.</param>
    /// <param name="display">A display whose panel size is settled.</param>
    /// <param name="fields">Fields in a frame.</param>
    /// <param name="asSlowest">Whether to give <see cref="FieldSchedule.Slowest"/> in place of the real LC.</param>
    public LcLag(Workspace memory, DisplayModel display, int fields, bool asSlowest = false)
    {
        PanelTiming timing = display.Timing ?? new();
        var schedule = new FieldSchedule(display, fields);
        (double rise, double fall) = (timing.Response, timing.Fall ?? timing.Response);
        FieldBudget[] opening = asSlowest ? schedule.Slowest : schedule.Budgets(rise);
        FieldBudget[] closing = asSlowest ? schedule.Slowest : schedule.Budgets(fall);
        Func<FieldBudget, double>[] entries =
        [
            budget => budget.LagInFlash,
            budget => budget.LagAtEnd < Closed ? 0 : budget.LagAtEnd,
            budget => budget.LagInFlash / (1 - budget.LagInFlash),
        ];
        table = memory.Upload<float>([
            .. from field in Enumerable.Range(0, fields)
            from entry in entries
            from way in (FieldBudget[])[opening[field], closing[field]]
            select (float)entry(way),
        ]);
        isLinear = asSlowest || schedule.IsLinear ? 1 : 0;
        width = display.Panel.Width!.Value;
        bandsPerRow = (float)timing.ScanRows / display.Panel.Height!.Value;
        (riseOverBand, fallOverBand) = (OverBand(rise), OverBand(fall));

        float OverBand(double response) =>
            timing.ByRow && response > 0
                ? (float)(-opening[0].Addressing / PanelTiming.TimeConstant(response) / Math.Log(2))
                : 0;
    }

    /// <summary>The factors of the rows of consecutive pixels, which are counted through the whole panel.</summary>
    [MethodImpl(AggressiveInlining)]
    public RowFactors<T> RowsOf<T>(int pixel)
        where T : struct, ILanes<T> => isLinear != 0 ? default : UnevenRowsOf<T>(pixel);

    /// <summary>The mean over the flash: (1 − LagInFlash) × command + LagInFlash × state.</summary>
    [MethodImpl(AggressiveInlining)]
    public T InFlash<T>(int field, in RowFactors<T> rows, T state, T command)
        where T : struct, ILanes<T> =>
        T.MulAdd(
            state - command,
            isLinear != 0 ? Entry<T>(field, InFlashAt) : LagInFlash(field, rows, state, command),
            command
        );

    /// <summary>The next field's state: (1 − LagAtEnd) × command + LagAtEnd × state.</summary>
    [MethodImpl(AggressiveInlining)]
    public T AtEnd<T>(int field, T state, T command)
        where T : struct, ILanes<T>
    {
        T lag = Entry<T>(field, AtEndAt);
        if (isLinear == 0)
            lag = T.IfLess(state, command, lag, Entry<T>(field, AtEndAt + 1));
        T next = T.MulAdd(state - command, lag, command);
        return T.IfLess(next, Closed, 0f, next);
    }

    /// <summary>The command from 0 to 1 that brings <see cref="InFlash"/> nearest to what is wanted.</summary>
    [MethodImpl(AggressiveInlining)]
    public T CommandFor<T>(int field, in RowFactors<T> rows, T state, T wanted)
        where T : struct, ILanes<T>
    {
        // Solving InFlash = wanted gives command = wanted + (wanted − state) × lag / (1 − lag).
        T overshoot = Entry<T>(field, OvershootAt);
        if (isLinear == 0)
        {
            T lag = LagInFlash(field, rows, state, wanted);
            overshoot = lag / (1f - lag);
        }

        return LaneMath.Clamp(T.MulAdd(wanted - state, overshoot, wanted));
    }

    [MethodImpl(AggressiveOptimization)]
    private RowFactors<T> UnevenRowsOf<T>(int pixel)
        where T : struct, ILanes<T>
    {
        T.ColumnOf(pixel, width, out T row);
        T place = (row + 0.5f) * bandsPerRow;
        T toLastRow = 1f - (place - T.Floor(place));
        return new(
            LaneMath.Exp2(T.Max(toLastRow * riseOverBand, LeastExponent)),
            LaneMath.Exp2(T.Max(toLastRow * fallOverBand, LeastExponent))
        );
    }

    [MethodImpl(AggressiveInlining)]
    private T LagInFlash<T>(int field, in RowFactors<T> rows, T state, T goal)
        where T : struct, ILanes<T> =>
        T.IfLess(state, goal, rows.Opening * Entry<T>(field, InFlashAt), rows.Closing * Entry<T>(field, InFlashAt + 1));

    [MethodImpl(AggressiveInlining)]
    private T Entry<T>(int field, int entry)
        where T : struct, ILanes<T> => T.Read(table, field * Entries + entry);
}

/// <summary>What some rows have of the lag in their band's last row.</summary>
internal readonly struct RowFactors<T>(T opening, T closing)
    where T : struct, ILanes<T>
{
    public readonly T Opening = opening;
    public readonly T Closing = closing;
}
