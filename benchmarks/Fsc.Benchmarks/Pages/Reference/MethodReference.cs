using Fsc.Cli;
using static Fsc.Benchmarks.Markdown;

namespace Fsc.Benchmarks;

/// <summary>The built-in methods and their options.</summary>
internal static class MethodReference
{
    private static Method[] Methods => [.. MethodList.All.Where(MethodContents.IsBuiltIn)];

    private static Method[] Sequential => [.. Methods.OfType<SequentialMethod>()];

    public static void Write(Markdown page)
    {
        ILookup<Meaning, Use> uses = Methods
            .SelectMany(method => method.Options, (method, option) => new Use(method, option))
            .ToLookup(use => new Meaning(use.Option.Name, use.Option.Accepts, use.Option.Help));
        IGrouping<Meaning, Use>[] shared = [.. uses.Where(option => FamilyOf(option) is not null)];
        HashSet<Use> sharedUses = [.. shared.SelectMany(option => option)];

        page.Heading(2, "Methods");
        page.Paragraph(
            "Give a method as `NAME` or `NAME:key=value:key=value`. The tables show its options with their defaults, "
                + "but for those that [a whole family takes](#options-of-whole-families). `fsc-gpu methods NAME` also "
                + "lists the displays that it suits."
        );
        page.Heading(3, "Field-sequential methods");
        page.Paragraph("These are for panels with no colour filters, or two.");
        WriteMethods(page, Sequential, sharedUses);
        page.Heading(3, "Dimming methods");
        page.Paragraph("These are for panels with colour filters.");
        WriteMethods(page, Methods.Except(Sequential), sharedUses);

        page.Heading(3, "Options of whole families");
        page.Table(
            ["Option", "Methods", "Values", "Meaning"],
            shared.Select(option => Row(option.Key, $"{option.Key.Name}={DefaultsOf(option)[0]}", FamilyOf(option)!))
        );
        page.Heading(3, "Other options");
        page.Table(
            ["Option", "Methods", "Values", "Meaning"],
            uses.Where(option => FamilyOf(option) is null)
                .OrderBy(option => option.Key.Name, StringComparer.Ordinal)
                .Select(option => Row(option.Key, option.Key.Name, Codes(option.Select(use => use.Method.Name))))
        );
    }

    private static void WriteMethods(Markdown page, IEnumerable<Method> methods, HashSet<Use> sharedUses) =>
        page.Table(
            ["Method", "Fields", "What it does", "Options"],
            from method in methods
            let own = method.Options.Where(option => !sharedUses.Contains(new(method, option)))
            select (string[])
                [
                    Code(method.Name),
                    $"{method.Fields.Count}",
                    Plain(FlagNames.InToolsWords(method.Summary)),
                    Codes(own.Select(option => $"{option.Name}={option.Value}")),
                ]
        );

    private static string[] Row(Meaning option, string spelling, string methods) =>
        [Code(spelling), methods, Plain(option.Accepts), Plain(option.Help)];

    private static string[] DefaultsOf(IEnumerable<Use> uses) => [.. uses.Select(use => use.Option.Value).Distinct()];

    /// <summary>The family whose methods all take an option, with one default; or null.</summary>
    private static string? FamilyOf(IEnumerable<Use> uses)
    {
        if (DefaultsOf(uses).Length > 1)
            return null;
        HashSet<Method> takers = [.. uses.Select(use => use.Method)];
        return takers.SetEquals(Methods) ? "All"
            : takers.SetEquals(Sequential) ? "Field-sequential"
            : null;
    }

    /// <summary>An option apart from its default. One name can mean different things to different methods.</summary>
    private sealed record Meaning(string Name, string Accepts, string Help);

    private sealed record Use(Method Method, MethodOption Option);
}
