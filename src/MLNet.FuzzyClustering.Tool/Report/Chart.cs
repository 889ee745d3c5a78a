using System.Text.RegularExpressions;
using System.Xml.Linq;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>The look that the charts share, and their way into the page.</summary>
internal static partial class Chart
{
    public static readonly OxyColor Ink = OxyColor.Parse("#1f2933"), Muted = OxyColor.Parse("#616e7c"), Rule = OxyColor.Parse("#e4e7eb");
    public static readonly OxyColor Accent = OxyColor.Parse("#2f6db3"), Mark = OxyColor.Parse("#d9480f");

    // The first six are from the palette of Okabe and Ito, which most color-blind people can tell apart.
    private static readonly OxyColor[] Palette = Array.ConvertAll(
        "#0072b2 #d55e00 #009e73 #cc79a7 #e69f00 #56b4e9 #6f42c1 #8c564b #8a9a1b #c2185b #455a64 #17becf".Split(), OxyColor.Parse);

    [GeneratedRegex(@"(?<=\d\.\d)\d+")]
    private static partial Regex SpareDigits { get; }

    /// <param name="cluster">From 0.</param>
    public static OxyColor ColorOf(int cluster) => cluster < Palette.Length
        ? Palette[cluster]
        : OxyColor.FromHsv(cluster * 0.618034 % 1, 0.55 + (0.15 * (cluster % 3)), 0.55 + (0.25 * (cluster % 2)));

    public static string Css(OxyColor color) => $"#{color.R:x2}{color.G:x2}{color.B:x2}";

    /// <summary>OxyPlot would take "x_{1}" and "x^{2}" for formulas, so a word joiner goes before each brace.</summary>
    public static string Label(string text, int longest = 34) =>
        Words.Short(text, longest).Replace("{", "\u2060{", StringComparison.Ordinal);

    public static PlotModel Create(params Axis[] axes)
    {
        var plot = new PlotModel
        {
            DefaultFont = "Helvetica",
            DefaultFontSize = 12,
            TextColor = Ink,
            PlotAreaBorderColor = Rule,
            Padding = new(4, 8, 14, 4),
        };
        foreach (var axis in axes)
            plot.Axes.Add(axis);
        return plot;
    }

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

    /// <summary>An axis with a name at each whole number from 0, which runs down or to the right.</summary>
    public static LinearAxis Names(AxisPosition position, IReadOnlyList<string> names)
    {
        var axis = Axis(position, title: null);
        (axis.Minimum, axis.Maximum, axis.MajorStep, axis.MinorStep, axis.TextColor) = (-0.5, names.Count - 0.5, 1, 1, Ink);
        (axis.StartPosition, axis.EndPosition) = position == AxisPosition.Left ? (1, 0) : (0, 1);
        axis.LabelFormatter = value => names.ElementAtOrDefault((int)Math.Round(value)) ?? "";
        return axis;
    }

    public static LineAnnotation Upright(double x, OxyColor color) =>
        new() { Type = LineAnnotationType.Vertical, X = x, Color = color, LineStyle = LineStyle.Dash, Layer = AnnotationLayer.BelowSeries };

    /// <param name="plot">The chart.</param>
    /// <param name="id">Its own in the page.</param>
    /// <param name="description">For those who cannot see it.</param>
    /// <param name="width">In pixels. It shrinks with the page.</param>
    /// <param name="height">In pixels.</param>
    public static Html Draw(PlotModel plot, string id, string description, int width, int height)
    {
        var svg = XElement.Parse(SvgExporter.ExportToString(plot, width, height, isDocument: false, new TextMeasurer()));

        // OxyPlot draws an exception's stack trace in place of the chart.
        if (plot.GetLastPlotException() is not null)
            return $"<p class=\"note\">This chart cannot be drawn, as its values are too large or too close together.</p>";

        foreach (var element in svg.DescendantsAndSelf())
        {
            // An HTML parser knows the namespace, and each chart numbers its clipping paths from 1.
            element.Name = element.Name.LocalName;
            element.Attributes().Where(attribute => attribute.IsNamespaceDeclaration || attribute.Name == "font-family").Remove();
            foreach (var attribute in element.Attributes().Where(attribute => attribute.Name != "style"))
                attribute.Value = SpareDigits.Replace(attribute.Value, "").Replace("clipPath", $"{id}-clip", StringComparison.Ordinal);
        }

        svg.Add(new XAttribute("id", id), new XAttribute("viewBox", $"0 0 {width} {height}"));
        svg.Add(new XAttribute("role", "img"), new XAttribute("aria-label", description));
        return Html.Trusted(svg.ToString(SaveOptions.DisableFormatting));
    }
}
