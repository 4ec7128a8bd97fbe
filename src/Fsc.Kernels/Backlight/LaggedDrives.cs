namespace Fsc.Kernels;

/// <summary>Mixes the fields' LED drives to give the light that each command of a slow LC acts on.</summary>
/// <remarks>
/// The lag is linear: the transmittance in flash g is Σ_f M[f, g] × command f. So command f acts on the light Σ_g
/// M[f, g] × light g, and a solver that is given those lights overdrives exactly, within its bounds. M is cyclic where
/// the frame is taken to repeat, and triangular where it starts from a known state. An LC that is not linear is taken
/// to be <see cref="FieldSchedule.Slowest"/>, and the <see cref="Overdriver"/> then makes it behave so.
/// </remarks>
internal sealed class LaggedDrives
{
    private readonly FieldMixer fromState;

    public LaggedDrives(Workspace memory, DisplayModel display, int fields, LcState state)
    {
        State = state;
        FieldBudget[] budgets = new FieldSchedule(display, fields).Slowest;
        OldStateInFlash = budgets[0].LagInFlash;
        Steady = new(memory, fields, Repeating);
        SteadyTransposed = new(memory, fields, (flash, command) => Repeating(command, flash));
        fromState = new(memory, fields, FromState);

        // The state that the last frame left has the weight LagInFlash × LagAtEnd^g in flash g. Express those weights
        // as a mix of the commands' own, Σ_f shares[f] × M[f, g]. M is triangular, so forward substitution solves it.
        float[] shares = new float[fields];
        for (int flash = 0; flash < fields; flash++)
        {
            double residual = budgets[flash].LagInFlash * SlowLc.Decay(budgets, 0, flash);
            for (int command = 0; command < flash; command++)
                residual -= shares[command] * FromState(command, flash);
            shares[flash] = (float)(residual / FromState(flash, flash));
        }

        StateShares = memory.Upload<float>(shares);

        double Repeating(int command, int flash) => SlowLc.SteadyShare(budgets, command, flash);

        double FromState(int command, int flash) => SlowLc.Share(budgets, command, flash);
    }

    public LcState State { get; }

    /// <summary>
    /// For each field, the share of its command's light that passes a cell which the last frame left at full
    /// transmittance.
    /// </summary>
    /// <remarks>
    /// The first frame is taken to follow others like itself. Its state is zero, and the cyclic mix accounts for all of
    /// the lag.
    /// </remarks>
    public View<float> StateShares { get; }

    /// <summary>The share of the first flash's transmittance that is the last frame's.</summary>
    public double OldStateInFlash { get; }

    /// <summary>The mix for the current frame.</summary>
    public FieldMixer Mixer => State.IsKnown ? fromState : Steady;

    /// <summary>The mix for a frame that repeats.</summary>
    public FieldMixer Steady { get; }

    /// <summary>Takes a gradient back from the drives that <see cref="Steady"/> has mixed to the LEDs'.</summary>
    public FieldMixer SteadyTransposed { get; }
}
