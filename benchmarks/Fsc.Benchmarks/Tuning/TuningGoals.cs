using System.Globalization;

namespace Fsc.Benchmarks;

/// <summary>What each figure of the <see cref="TuningSuite"/> should stay under, from <c>goals.csv</c>.</summary>
/// <remarks>
/// A figure costs ln(1 + (figure / goal)^(1 / slack)). So each slack by which it misses its goal costs about 1, and
/// beating the goal gains less and less. Noisy figures have more slack.
/// </remarks>
internal sealed class TuningGoals
{
    private readonly List<(string Figure, double Slack, double Goal)> goals = [];

    public TuningGoals(TuningSubject subject)
    {
        string[][] rows =
        [
            .. File.ReadLines(Path.Combine(AppContext.BaseDirectory, "Tuning", "goals.csv"))
                .Select(line => line.Split(',')),
        ];
        int column = Array.IndexOf(rows[0], subject.Name);
        foreach (string[] row in rows.Skip(1).Where(row => row[column] != ""))
            goals.Add((row[0], Parse(row[1]), Parse(row[column])));

        static double Parse(string text) => double.Parse(text, CultureInfo.InvariantCulture);
    }

    public double CostOf(Dictionary<string, double> figures) =>
        goals.Sum(goal => Math.Log(1 + Math.Pow(figures[goal.Figure] / goal.Goal, 1 / goal.Slack)));

    /// <summary>The figures that are over their goals.</summary>
    public IEnumerable<string> MissesOf(Dictionary<string, double> figures) =>
        from goal in goals
        where figures[goal.Figure] > goal.Goal
        select $"{goal.Figure} {figures[goal.Figure]:G3} > {goal.Goal:G3}";

    /// <summary>The figures that have grown, the most first when counted in slacks.</summary>
    public IEnumerable<string> LossesBetween(Dictionary<string, double> before, Dictionary<string, double> after) =>
        from goal in goals
        let ratio = after[goal.Figure] / before[goal.Figure]
        where ratio > 1
        orderby Math.Log(ratio) / goal.Slack descending
        select $"{goal.Figure} ×{ratio:F2}";
}
