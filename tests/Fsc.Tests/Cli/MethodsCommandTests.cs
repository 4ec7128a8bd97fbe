using System.Text.Json.Nodes;

namespace Fsc.Tests;

public sealed class MethodsCommandTests
{
    [Fact]
    public void The_list_gives_each_method_one_short_line_under_its_kind()
    {
        string list = Tool.Run("methods").Succeeded().Output.TrimEnd();

        string[] lines = list.Split('\n');
        string[][] groups = [.. list.Split("\n\n").Select(group => group.Split('\n'))];
        Assert.All(lines, line => Assert.InRange(line.Length, 0, 100));
        Assert.InRange(lines.Length, MethodList.All.Count, MethodList.All.Count + 10);
        Assert.All(MethodList.All, method => Assert.Single(lines, line => IsLineOf(method.Name, line)));
        Assert.StartsWith("Field-sequential", HeadingOver("stencil"), StringComparison.Ordinal);
        Assert.StartsWith("Field-sequential", HeadingOver("optimal-3"), StringComparison.Ordinal);
        Assert.StartsWith("Dimming", HeadingOver("optimal-dimming"), StringComparison.Ordinal);
        Assert.Contains("seizures", HeadingOver("blink"), StringComparison.Ordinal);
        Assert.Contains("fsc-gpu methods NAME", lines[^1], StringComparison.Ordinal);

        string HeadingOver(string name) => groups.Single(group => group.Any(line => IsLineOf(name, line)))[0];

        static bool IsLineOf(string name, string line) => line.StartsWith($"  {name} ", StringComparison.Ordinal);
    }

    [Fact]
    public void One_method_is_shown_with_its_credit_displays_and_options()
    {
        string page = Tool.Run("methods", "Stencil").Succeeded().Output;

        Assert.StartsWith("stencil (4 fields)", page, StringComparison.Ordinal);
        Assert.Contains("red, green and blue add the rest.", page, StringComparison.Ordinal);
        Assert.Matches("Credit: +Shieh 2010\n", page);
        Assert.Matches("Displays: .*study-fsc", page);
        Assert.DoesNotContain("study-dimming", page, StringComparison.Ordinal);
        Assert.Contains("order=RDGB", page, StringComparison.Ordinal);
        Assert.Matches(@"smoothing=0 +\[a number from 0 to 0\.999\]", page);
    }

    [Fact]
    public void The_json_of_one_method_is_its_entry_in_the_list_with_credit_and_displays()
    {
        JsonArray list = Json("methods", "--json").AsArray();
        JsonObject one = Json("methods", "rgbw-boost", "--json").AsObject();

        Assert.Equal(MethodList.All.Select(method => method.Name), list.Select(entry => (string?)entry!["name"]));
        JsonObject listed = list.Single(entry => (string?)entry!["name"] == "rgbw-boost")!.AsObject();
        Assert.Equal(["name", "summary", "fields", "lossless", "options"], listed.Select(member => member.Key));
        Assert.All(listed, member => Assert.True(JsonNode.DeepEquals(member.Value, one[member.Key]), member.Key));
        Assert.Equal("Hammer 2014", (string?)one["credit"]);
        Assert.Equal(
            ["rgbw-32", "study-rgbc", "study-rgbcmy", "study-rgby"],
            one["displays"]!.AsArray().GetValues<string>()
        );
        Assert.Null(Json("methods", "rgb", "--json")["credit"]);
    }

    [Fact]
    public void An_unknown_method_is_a_usage_error_that_names_the_choices()
    {
        Outcome outcome = Tool.Run("methods", "stencl", "--json");

        outcome.Refused(2, "Did you mean 'stencil'?");
        Assert.All(MethodList.All, method => Assert.Contains(method.Name, outcome.Errors, StringComparison.Ordinal));
    }

    private static JsonNode Json(params string[] arguments) => JsonNode.Parse(Tool.Run(arguments).Succeeded().Output)!;
}
