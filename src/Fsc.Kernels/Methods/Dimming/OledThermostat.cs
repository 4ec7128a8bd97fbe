namespace Fsc.Kernels;

/// <summary>
/// A limiter that follows the panel's temperature over time, and darkens the picture only as that nears the limit.
/// </summary>
/// <remarks>
/// Hammer (2014, Table 7.1) only names these types, so the model is our reading. Temperature is counted as the even
/// load that would keep it up. It approaches the blurred load with a first-order lag.
/// </remarks>
public abstract record OledThermostat : OledLimiter
{
    // A cell may take this many times its distance from the limit on top of the limit. Its temperature then closes in
    // on the limit without passing it.
    private const float Eagerness = 8;

    // No step may close more than the whole distance to the limit.
    private const float FastestRate = 1 / (1 + Eagerness);

    // At that rate, these steps leave a thousandth of the distance to the steady temperature.
    private const int SettlingSteps = 60;

    private protected OledThermostat() { }

    /// <summary>How far heat spreads, as a share of the height.</summary>
    [Option("How far heat spreads, as a share of the height.", Least = 0.01, Most = 1)]
    public double Spread { get; init; } = 0.12;

    /// <summary>The panel's thermal time constant, in seconds.</summary>
    [Option("The panel's thermal time constant, in seconds.", Least = 0.1, Most = 3600)]
    public double Seconds { get; init; } = 120;

    /// <summary>
    /// Whether the panel starts cold. Otherwise it starts as if it had shown the first frame for long.
    /// </summary>
    [Option("Start cold, and not as if the first frame had been shown for long.")]
    public bool Cold { get; init; }

    private protected abstract bool IsLocal { get; }

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        var map = new HeatMap(context, Spread);
        int cells = map.Grid.Count;
        var state = new State(NewCells(), NewCells(), NewCells(), (float)Limit);
        View<float> shown = NewCells();
        View<float> shownHeat = NewCells();
        var meter = new PlaneMeter(context.Memory, cells, 1, ZoneGrid.Whole);
        View<float> extremes = meter.NewResult();
        View<float> greatest = meter.MaximaIn(extremes);
        float rate = (float)Math.Min(1 - Math.Exp(-1 / (Seconds * context.Display.FrameRate)), FastestRate);
        EvenDrives.Set(context, 1);
        return () =>
        {
            View<float> load = map.Measure();
            map.Settle(load, state.Heat);
            if (context.FrameIndex == 0 && !Cold)
            {
                Step(load, share: 1, isFirstGuess: true);
                for (int step = 0; step < SettlingSteps; step++)
                    Step(load, FastestRate, isFirstGuess: false);
            }

            Step(load, rate, isFirstGuess: false);
            if (IsLocal)
                context.Solve(new OledThermal.Solver(map.Aligned(state.Demand), state.Limit, context.Filters));
            else
                context.Solve(new OledHistogram.Solver(greatest, state.Limit, context.Filters));
        };

        void Step(View<float> load, float share, bool isFirstGuess)
        {
            context.Engine.Launch(new DemandKernel(state, isFirstGuess ? 1 : 0), cells);
            meter.Measure(state.Demand, cells, extremes);
            context.Engine.Launch(new ShownKernel(state, load, greatest, IsLocal ? 1 : 0, shown), cells);
            map.Settle(shown, shownHeat);
            context.Engine.Launch(new WarmKernel(state, shownHeat, share), cells);
        }

        View<float> NewCells() => context.Memory.Allocate<float>(cells);
    }

    /// <param name="Temperature">Each cell's temperature.</param>
    /// <param name="Heat">The temperature at which a frame's load would settle.</param>
    /// <param name="Demand">The limit, times the factor by which the frame's heat is over what a cell may take.</param>
    /// <param name="Limit">The greatest temperature.</param>
    internal readonly record struct State(View<float> Temperature, View<float> Heat, View<float> Demand, float Limit);

    internal readonly struct DemandKernel(State state, int isFirstGuess) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T margin = isFirstGuess != 0 ? 0f : state.Limit - T.Load(state.Temperature, x);
            T allowed = T.AtLeast(T.MulAdd(margin, Eagerness, state.Limit), state.Limit / Eagerness);
            T.Store(state.Demand, x, T.Load(state.Heat, x) * state.Limit / allowed);
        }
    }

    /// <summary>
    /// The load that is left once the picture is darkened: by each cell's own demand, or by the greatest.
    /// </summary>
    internal readonly struct ShownKernel(
        State state,
        View<float> load,
        View<float> greatest,
        int isLocal,
        View<float> shown
    ) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T demand = isLocal != 0 ? T.Load(state.Demand, x) : T.Read(greatest, 0);
            T.Store(shown, x, T.Load(load, x) * state.Limit / T.AtLeast(demand, state.Limit));
        }
    }

    internal readonly struct WarmKernel(State state, View<float> heat, float rate) : IKernel
    {
        [MethodImpl(AggressiveInlining)]
        public void Run<T>(int x, int y)
            where T : struct, ILanes<T>
        {
            T temperature = T.Load(state.Temperature, x);
            T.Store(
                state.Temperature,
                x,
                T.AtLeast(T.MulAdd(T.Load(heat, x) - temperature, rate, temperature), Floors.NoLight)
            );
        }
    }
}

/// <summary>
/// Type (B) of Hammer (2014, Table 7.1): the whole picture is darkened, as far as its hottest place requires.
/// </summary>
public sealed record OledGlobal : OledThermostat
{
    /// <inheritdoc/>
    public override string Name => "oled-global";

    /// <inheritdoc/>
    public override string Summary =>
        "For OLED panels: darkens the whole picture as its hottest place nears the limit (our reading of Hammer "
        + "2014, type B).";

    private protected override bool IsLocal => false;
}

/// <summary>
/// Type (D) of Hammer (2014, Table 7.1): only the places that are hot are darkened. As he warns, their heat may come
/// from earlier frames, so an even area can look uneven.
/// </summary>
public sealed record OledLocal : OledThermostat
{
    /// <inheritdoc/>
    public override string Name => "oled-local";

    /// <inheritdoc/>
    public override string Summary =>
        "For OLED panels: darkens each place as it nears the limit (our reading of Hammer 2014, type D).";

    private protected override bool IsLocal => true;
}
