namespace Fsc.Video;

/// <summary>
/// The code that computed a cell: the release, a hash of the library, and for a caller's own method hashes of its code
/// and of the values that it holds. A cell from any other code is stale.
/// </summary>
internal sealed record CellOrigin(
    string Release,
    string Library,
    string? MethodCode = null,
    string? MethodValues = null
)
{
    private static readonly CellOrigin BuiltIn = new(Product.Version, CodeHash.Of([typeof(CellOrigin).Assembly]));

    /// <summary>The origin of the cells that this process computes under a method.</summary>
    public static CellOrigin Of(Method method)
    {
        if (MethodContents.IsBuiltIn(method))
            return BuiltIn;
        var contents = new MethodContents(method);
        return BuiltIn with { MethodCode = CodeHash.Of(contents.Assemblies), MethodValues = contents.Hash };
    }

    /// <summary>Why a stored cell cannot stand for one of this origin, or null where it can.</summary>
    public string? ObjectionTo(CellResult cell, string method) =>
        cell.Origin switch
        {
            // Such a cell names its release only at the start of its conditions.
            null => $"computed by {cell.Conditions.Split(';')[0]}, with no record of its build",
            { } old when old.Release != Release => $"computed by Fsc.Gpu {old.Release}, and this is {Release}",
            { } old when old.Library != Library => $"computed by another build of Fsc.Gpu {Release}",
            { } old when old.MethodCode != MethodCode => $"computed by another build of the method '{method}'",
            { } old when old.MethodValues != MethodValues => $"computed with other values in the method '{method}'",
            _ => null,
        };
}
