using System.Globalization;
using System.Text.RegularExpressions;
using Fsc.Benchmarks;

namespace Fsc.Tests;

/// <summary>docs/reference.md is what its command would write now.</summary>
public class ReferencePageTests
{
    [Theory, InlineData(""), InlineData("tr-TR")]
    public void The_reference_page_is_up_to_date_under_any_locale(string culture)
    {
        string[] stored = File.ReadAllLines(Path.Combine(Needs.Root, "docs", "reference.md"));

        CultureInfo before = CultureInfo.CurrentCulture;
        CultureInfo.CurrentCulture = new(culture);
        string[] fresh;
        try
        {
            fresh = WithoutAddedMetrics(ReferencePage.Text()).TrimEnd('\n').Split('\n');
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        int same = stored.AsSpan().CommonPrefixLength(fresh);
        Assert.True(
            stored.SequenceEqual(fresh),
            $"docs/reference.md is stale from line {same + 1}, which should be:\n{fresh.ElementAtOrDefault(same)}\n"
                + $"Rewrite it with: {ReferencePage.Rewrite}"
        );
    }

    [Fact]
    public void The_reference_page_outlasts_a_release() =>
        Assert.DoesNotContain(Product.Version, ReferencePage.Text(), StringComparison.Ordinal);

    // Other tests register metrics in this process, and the help of --metric lists those after the built-in ones.
    private static string WithoutAddedMetrics(string page)
    {
        string last = MetricList.Of(Enum.GetValues<Metric>()[^1]).Name;
        return Regex.Replace(page, $"(?<={last})(, [a-z0-9-]+)+(?=, or all)", "");
    }
}
