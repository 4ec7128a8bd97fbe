namespace Fsc.Video;

/// <summary>The orders in which a method can show its fields.</summary>
internal static class FieldOrders
{
    /// <summary>The method in each order, starting with its own. One without that option is given alone.</summary>
    /// <remarks>
    /// Where the LC does not lag, the reverse of an order only mirrors its fringes, so one of each pair is left out.
    /// </remarks>
    public static IEnumerable<Method> Of(Method method, bool lags)
    {
        if (method is not ReorderableMethod reorderable)
            return [method];

        // Of a pair, that order is kept which has red and blue, or else the ends, the same way round as the given one.
        string given = reorderable.Order.ToUpperInvariant();
        string marks = given.Contains('R') && given.Contains('B') ? "RB" : $"{given[0]}{given[^1]}";
        return Permutations(given)
            .Where(order => lags || IsForwards(order) == IsForwards(given))
            .Select(order => order == given ? method : reorderable with { Order = order });

        bool IsForwards(string order) => order.IndexOf(marks[0]) < order.IndexOf(marks[1]);
    }

    /// <summary>The method's order, or nothing where it has no such option.</summary>
    public static string Letters(Method method) => (method as ReorderableMethod)?.Order ?? "";

    private static IEnumerable<string> Permutations(string letters) =>
        letters.Length == 1
            ? [letters]
            : letters.SelectMany((first, at) => Permutations(letters.Remove(at, 1)).Select(rest => first + rest));
}
