using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>
/// A piece of HTML markup for the report. It is built from an interpolated string, whose inserted values are escaped unless they are
/// <see cref="Html"/> themselves.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Html(int literalLength, int formattedCount)
{
    public static readonly Html Empty = Trusted("");

    private readonly StringBuilder _markup = new(literalLength + (16 * formattedCount));

    /// <summary>Makes the compiler treat an interpolated string as markup where it would otherwise infer a plain string.</summary>
    public static Html Of(Html markup) => markup;

    /// <summary>
    /// Wraps markup without escaping it. Use it only for markup that holds no text from the file, or that an XML writer has escaped.
    /// </summary>
    public static Html Trusted(string markup)
    {
        var html = new Html(markup.Length, 0);
        html.AppendLiteral(markup);
        return html;
    }

    public static Html Join(IEnumerable<Html> parts) => Trusted(string.Concat(parts));

    public void AppendLiteral(string markup) => _markup.Append(markup);

    public void AppendFormatted(Html markup) => _markup.Append(markup._markup);

    public void AppendFormatted(string? text) => _markup.Append(WebUtility.HtmlEncode(Words.EscapeControls(text ?? "")));

    public void AppendFormatted(IFormattable value, string? format = null) =>
        AppendFormatted(value.ToString(format, CultureInfo.InvariantCulture));

    public override string ToString() => _markup.ToString();
}
