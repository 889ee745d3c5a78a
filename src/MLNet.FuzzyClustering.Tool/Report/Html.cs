using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>Markup. It is made from an interpolated string, whose holes are escaped unless they are markup themselves.</summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    public static readonly Html Empty = Trusted("");

    private readonly StringBuilder _markup = new(literalLength + (16 * formattedCount));

    public static Html Of(Html markup) => markup;

    /// <summary>For markup that holds no text of the file, or that an XML writer has escaped.</summary>
    public static Html Trusted(string markup)
    {
        var html = new Html(markup.Length, 0);
        html.AppendLiteral(markup);
        return html;
    }

    public static Html Join(IEnumerable<Html> parts) => Trusted(string.Concat(parts));

    public void AppendLiteral(string markup) => _markup.Append(markup);

    public void AppendFormatted(Html markup) => _markup.Append(markup._markup);

    public void AppendFormatted(string? text) => _markup.Append(WebUtility.HtmlEncode(Words.Visible(text ?? "")));

    public void AppendFormatted(IFormattable value, string? format = null) =>
        AppendFormatted(value.ToString(format, CultureInfo.InvariantCulture));

    public override string ToString() => _markup.ToString();
}
