using static Fsc.Video.StudyResults;

namespace Fsc.Video;

/// <summary>
/// The tables that give breakup as a share of the baseline's. One that has nothing to say has no rows.
/// </summary>
internal sealed class ShareTables(StudyResults results)
{
    /// <summary>A row for each method, and a column for each setting and metric.</summary>
    public ReportTable Shares()
    {
        string[] figures =
        [
            .. results.Compared.Where(column => column.EndsWith("breakup", StringComparison.Ordinal) && !Rises(column)),
        ];
        (string Setting, string Figure)[] columns =
        [
            .. from setting in results.Variants.Select(one => results.Setting(one.Variant)).Distinct()
            from figure in figures
            select (setting, figure),
        ];
        string[][] rows = [.. results.Variants.GroupBy(one => one.Variant.ListedName).Select(Row)];

        // A single column would only repeat the paired table.
        return new("shares", ["method", .. columns.Select(Head)], columns.Length > 1 && rows.Length > 1 ? rows : [], 1);

        string Head((string Setting, string Figure) column) =>
            column.Setting.Length == 0 ? column.Figure
            : figures.Length == 1 ? column.Setting
            : $"{column.Setting}: {column.Figure}";

        string[] Row(IGrouping<string, VariantResults> method)
        {
            ILookup<string, VariantResults> bySetting = method.ToLookup(one => results.Setting(one.Variant));
            return
            [
                method.Key,
                .. columns.Select(column =>
                    bySetting[column.Setting].FirstOrDefault() is VariantResults one ? Share(one, column.Figure) : ""
                ),
            ];
        }
    }

    /// <summary>Each method in the order that the study lists, and its best order where that is another.</summary>
    public ReportTable Orders()
    {
        string[] heads = ["order", "best order", "breakup", "share", "error", "errorP99", "power", "best breakup"];
        IEnumerable<(VariantResults, string[])> rows = results.AsListed.Zip(results.Variants, (listed, best) =>
            (listed, Row(listed, best))
        );
        return results.Table("orders", heads, results.Study.BestOrder ? rows : [], textColumns: 2);

        string[] Row(VariantResults listed, VariantResults best) =>
            [
                FieldOrders.Letters(listed.Variant.Method),
                best == listed ? "" : FieldOrders.Letters(best.Variant.Method),
                Number(listed.Mean("breakup")),
                Share(listed, "breakup"),
                Number(listed.Mean("error")),
                Number(listed.Mean("errorP99")),
                Number(listed.Mean("power")),
                best == listed ? "" : Number(best.Mean("breakup")),
            ];
    }

    private string Share(VariantResults one, string column) =>
        results.BaselineOf(one)?.Mean(column) is double whole and > 0 ? Number(one.Mean(column) / whole, "F2") : "";
}
