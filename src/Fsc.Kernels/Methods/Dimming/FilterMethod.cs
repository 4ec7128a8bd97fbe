namespace Fsc.Kernels;

/// <summary>A method for panels with colour filters, which show a frame in one field.</summary>
public abstract record FilterMethod : Method
{
    /// <inheritdoc/>
    public override IReadOnlyList<Field> Fields => Field.FromLetters("W");

    /// <inheritdoc/>
    public override string? Objection(DisplayModel display) =>
        Given.NotNull(display).Panel.Filters == ColourFilters.None ? "needs a panel with colour filters"
        : FilterGamut.SpansColours(display.Panel) ? null
        : "needs three or more filters that tell all colours apart";
}
