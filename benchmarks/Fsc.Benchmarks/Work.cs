namespace Fsc.Benchmarks;

/// <summary>A call that is timed in this process, and its cell in a table of the performance page.</summary>
/// <param name="Table">The table's title.</param>
/// <param name="Row">The row's name.</param>
/// <param name="Column">The column's head.</param>
/// <param name="CreateEngine">Makes the engine that it runs on.</param>
/// <param name="Prepare">Makes all that the call needs, for the workspace to keep, and returns the call.</param>
public sealed record Work(
    string Table,
    string Row,
    string Column,
    Func<Engine> CreateEngine,
    Func<Workspace, Action> Prepare
)
{
    public override string ToString() => $"{Row}, {Column}";
}
