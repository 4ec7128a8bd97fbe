using System.Net;
using System.Text;

namespace Fsc.Video;

/// <summary>A page that needs no other file and runs no script. All text is escaped here.</summary>
internal sealed class HtmlPage(string title)
{
    private const string Style =
        "body { font: 15px/1.45 system-ui, sans-serif; max-width: 92em; margin: 2em auto; padding: 0 1em; "
        + "color: #1b1b1f; overflow-wrap: anywhere }\n"
        + "h2 { margin-top: 1.6em } "
        + "table { border-collapse: collapse; margin: 1em 0; font-variant-numeric: tabular-nums }\n"
        + "th, td { padding: .25em .8em; border-bottom: 1px solid #ddd; text-align: right; overflow-wrap: normal } "
        + ".text { text-align: left }\n"
        + "figure { display: inline-block; vertical-align: top; margin: 0 8px 8px 0; width: 240px; font-size: 12px } "
        + "img { max-width: 100% }\n"
        + "details { border-top: 1px solid #ddd; padding: .5em 0; overflow-x: auto } "
        + "summary { font-weight: 600; cursor: pointer } .lead { font-size: 1.2em; max-width: 50em }";

    private readonly StringBuilder body = new();

    public void Heading(string text, int level = 2) => Element($"h{level}", text);

    public void Text(string text) => Element("p", text);

    public void Lead(string text) => Element("p", text, " class=\"lead\"");

    /// <summary>A section that shows only its heading until it is opened.</summary>
    public void Fold(string heading, Action fill)
    {
        body.Append("<details>\n");
        Element("summary", heading);
        fill();
        body.Append("</details>\n");
    }

    public void Table(string[] heads, IEnumerable<string[]> rows, int textColumns)
    {
        body.Append("<table>\n");
        foreach (string[] row in rows.Prepend(heads))
        {
            body.Append("<tr>");
            for (int i = 0; i < row.Length; i++)
                Element(row == heads ? "th" : "td", row[i], i < textColumns ? " class=\"text\"" : "");
        }

        body.Append("</table>\n");
    }

    public void Chart(string svg) => Image("svg+xml", Encoding.UTF8.GetBytes(svg), "Chart");

    public void Picture(byte[] png, string caption)
    {
        body.Append("<figure>");
        Image("png", png, caption);
        Element("figcaption", caption);
        body.Append("</figure>\n");
    }

    public override string ToString() =>
        "<!doctype html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n"
        + "<meta name=\"viewport\" content=\"width=device-width\">\n"
        + $"<title>{WebUtility.HtmlEncode(title)}</title>\n<style>\n{Style}\n</style>\n"
        + $"<h1>{WebUtility.HtmlEncode(title)}</h1>\n{body}</html>\n";

    private void Image(string type, byte[] bytes, string description)
    {
        string source = $"data:image/{type};base64,{Convert.ToBase64String(bytes)}";
        body.Append(null, $"<img alt=\"{WebUtility.HtmlEncode(description)}\" src=\"{source}\">\n");
    }

    private void Element(string tag, string text, string attributes = "") =>
        body.Append(null, $"<{tag}{attributes}>{WebUtility.HtmlEncode(text)}</{tag}>\n");
}
