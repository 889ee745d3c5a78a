using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>The colors and axes that the report's charts share, and the conversion of a chart to inline SVG.</summary>
internal static partial class Chart
{
    public static readonly OxyColor Ink = OxyColor.Parse("#1f2933"), Muted = OxyColor.Parse("#616e7c"), Border = OxyColor.Parse("#e4e7eb");
    public static readonly OxyColor Accent = OxyColor.Parse("#2f6db3"), Highlight = OxyColor.Parse("#d9480f");

    // The first six are from the palette of Okabe and Ito, which most color-blind people can tell apart.
    private static readonly OxyColor[] Palette = Array.ConvertAll(
        "#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #6f42c1 #8c564b #8a9a1b #c2185b #455a64 #17becf".Split(), OxyColor.Parse);

    /// <summary>Matches the decimals after the first one, which are removed from the SVG's coordinates.</summary>
    [GeneratedRegex(@"(?<=\d\.\d)\d+")]
    private static partial Regex ExtraDecimals { get; }

    /// <summary>
    /// Returns the color of a cluster, which is numbered from 0. Beyond the palette, the hue advances by the golden ratio (0.618034 of the
    /// color circle), which keeps successive colors apart.
    /// </summary>
    public static OxyColor ColorOf(int cluster) => cluster < Palette.Length
        ? Palette[cluster]
        : OxyColor.FromHsv(cluster * 0.618034 % 1, 0.55 + (0.15 * (cluster % 3)), 0.55 + (0.25 * (cluster % 2)));

    public static string Css(OxyColor color) => $"#{color.R:x2}{color.G:x2}{color.B:x2}";

    /// <summary>
    /// Prepares text from the user's data file, such as a column's name, for use in a chart, and shortens it to
    /// <paramref name="maxLength"/> characters. OxyPlot would render an underscore or a caret before a brace as a subscript or a
    /// superscript, so a word joiner is put before each opening brace.
    /// </summary>
    public static string Label(string text, int maxLength = 34) =>
        Words.Shorten(text, maxLength).Replace("{", "\u2060{", StringComparison.Ordinal);

    /// <summary>Creates an empty chart with the report's font and colors, and the given axes.</summary>
    public static PlotModel Create(params Axis[] axes)
    {
        var plot = new PlotModel
        {
            DefaultFont = "Helvetica",
            DefaultFontSize = 12,
            TextColor = Ink,
            PlotAreaBorderColor = Border,
            Padding = new(4, 8, 14, 4),
        };
        foreach (var axis in axes)
            plot.Axes.Add(axis);
        return plot;
    }

    /// <summary>
    /// Creates a linear axis in the report's style. <paramref name="padding"/> is the margin at each end, as a fraction of the range of the
    /// data.
    /// </summary>
    public static LinearAxis Axis(AxisPosition position, string? title, double padding = 0.05) => new()
    {
        Position = position,
        Title = title,
        TitleColor = Muted,
        TextColor = Muted,
        AxisTitleDistance = 8,
        TickStyle = TickStyle.None,
        MajorGridlineStyle = LineStyle.Solid,
        MajorGridlineColor = OxyColor.Parse("#f0f2f4"),
        MinimumPadding = padding,
        MaximumPadding = padding,
        LabelFormatter =
            value => value.ToString(Math.Abs(value) is 0 or (>= 1e-4 and < 1e12) ? "0.#########" : "0.######e+0", provider: null),
    };

    /// <summary>
    /// Creates an axis with a name at each integer from 0. It runs downward if it is on the left, and otherwise to the right.
    /// </summary>
    public static LinearAxis LabeledAxis(AxisPosition position, IReadOnlyList<string> names)
    {
        var axis = Axis(position, title: null);
        (axis.Minimum, axis.Maximum, axis.MajorStep, axis.MinorStep, axis.TextColor) = (-0.5, names.Count - 0.5, 1, 1, Ink);
        (axis.StartPosition, axis.EndPosition) = position == AxisPosition.Left ? (1, 0) : (0, 1);
        axis.LabelFormatter = value => names.ElementAtOrDefault((int)Math.Round(value)) ?? "";
        return axis;
    }

    /// <summary>Creates a dashed vertical line at <paramref name="x"/>, which is in the units of the horizontal axis.</summary>
    public static LineAnnotation VerticalLine(double x, OxyColor color) =>
        new() { Type = LineAnnotationType.Vertical, X = x, Color = color, LineStyle = LineStyle.Dash, Layer = AnnotationLayer.BelowSeries };

    /// <summary>Renders a chart as inline SVG.</summary>
    /// <param name="plot">The chart to render.</param>
    /// <param name="id">The element's id, which must be unique in the page.</param>
    /// <param name="description">The text alternative for screen readers.</param>
    /// <param name="width">The width in pixels. The chart shrinks on a narrower page.</param>
    /// <param name="height">The height in pixels.</param>
    public static Html Draw(PlotModel plot, string id, string description, int width, int height)
    {
        var svg = XElement.Parse(SvgExporter.ExportToString(plot, width, height, isDocument: false, new TextMeasurer()));

        // When rendering fails, OxyPlot draws the stack trace in place of the chart, so a note is returned instead.
        if (plot.GetLastPlotException() is not null)
            return $"<p class=\"note\">This chart cannot be drawn, as its values are too large or too close together.</p>";

        foreach (var element in svg.DescendantsAndSelf())
        {
            // The SVG namespace is dropped, because an HTML parser implies it. Clipping paths get the chart's id as a prefix, because
            // each chart numbers them from 1.
            element.Name = element.Name.LocalName;
            element.Attributes().Where(attribute => attribute.IsNamespaceDeclaration || attribute.Name == "font-family").Remove();
            foreach (var attribute in element.Attributes().Where(attribute => attribute.Name != "style"))
                attribute.Value = ExtraDecimals.Replace(attribute.Value, "").Replace("clipPath", $"{id}-clip", StringComparison.Ordinal);
        }

        svg.Add(new XAttribute("id", id), new XAttribute("viewBox", $"0 0 {width} {height}"));
        svg.Add(new XAttribute("role", "img"), new XAttribute("aria-label", description));
        return Html.Trusted(svg.ToString(SaveOptions.DisableFormatting));
    }
}
