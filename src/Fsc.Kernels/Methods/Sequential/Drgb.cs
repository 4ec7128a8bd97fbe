namespace Fsc.Kernels;

/// <summary>DRGB with the best of all 512 three-bit backlight colours (Chen 2009, §4.3 and §4.4).</summary>
public sealed record Drgb : DominantSearch
{
    /// <inheritdoc/>
    public override string Name => "drgb";

    /// <inheritdoc/>
    public override string Summary => "A dominant field in the best of 512 colours for the whole screen (Chen 2009).";

    /// <inheritdoc/>
    protected internal override Action Start(MethodContext context)
    {
        var trial = new BreakupTrial(context, this, BreakupTrial.Colours);
        View<int> colours = context.Memory.Upload<int>([.. Enumerable.Range(0, BreakupTrial.Colours)]);
        View<int> state = context.Memory.Allocate<int>(DrgbFeedback.StateSize);
        return WithSearch(context, () =>
        {
            trial.Sample();
            trial.Evaluate(colours);
            context.Engine.LaunchEach(new DrgbFeedback.ChooseKernel(trial.Costs, colours, state, context.Drives), 1);
        });
    }
}
