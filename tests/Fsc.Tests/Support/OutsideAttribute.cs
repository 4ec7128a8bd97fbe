using Xunit.v3;

namespace Fsc.Tests;

/// <summary>
/// Marks a slow check against an outside program, such as a driver or an X server, or on outside data.
/// scripts/test-outside.sh runs these, and scripts/test.sh all the others.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method)]
public sealed class OutsideAttribute : Attribute, ITraitAttribute
{
    public const string Name = "Category";
    public const string Value = "Outside";

    /// <summary>Whether the running test is marked.</summary>
    public static bool IsOnThisTest =>
        TestContext.Current.Test?.Traits.GetValueOrDefault(Name)?.Contains(Value) != false;

    /// <summary>Marks one case of a theory, if it is such a check.</summary>
    public static TRow If<TRow>(bool isOutside, TRow row)
        where TRow : TheoryDataRowBase
    {
        if (isOutside)
            row.Traits[Name] = [Value];
        return row;
    }

    public IReadOnlyCollection<KeyValuePair<string, string>> GetTraits() => [new(Name, Value)];
}
