namespace Fsc.Core;

/// <summary>What this release calls itself in recordings and results.</summary>
public static class Product
{
    /// <summary>The release, as major.minor.patch.</summary>
    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);
}
