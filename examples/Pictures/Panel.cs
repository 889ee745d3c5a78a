using System.Text;

namespace Pictures;

/// <summary>One square plot of a figure, as SVG.</summary>
internal sealed class Panel
{
    private const int Side = 220, Margin = 12, Header = 22, Shades = 6, Gray = 205;

    // The palette of Okabe and Ito, which people with any common color blindness can tell apart.
    private static readonly int[] Colors = [0x0072b2, 0xe69f00, 0x009e73, 0xcc79a7, 0xd55e00, 0x56b4e9, 0x000000, 0xb8ad1c];

    private readonly StringBuilder _body = new();
    private readonly double[] _middle, _scale;

    /// <param name="title">The text above the plot.</param>
    /// <param name="extent">Points that have to lie within it.</param>
    /// <param name="keepsAspect">Whether a unit is equally long on both axes.</param>
    public Panel(string title, IReadOnlyList<double[]> extent, bool keepsAspect = true)
    {
        int[] axes = [0, 1];
        double[] widths = Array.ConvertAll(axes, axis => extent.Max(point => point[axis]) - extent.Min(point => point[axis]));
        _middle = Array.ConvertAll(axes, axis => extent.Min(point => point[axis]) + (widths[axis] / 2));
        _scale = Array.ConvertAll(widths, width => (Side - (2 * Margin)) / (keepsAspect ? widths.Max() : width));
        _body.Append(Invariant($"<text x=\"{Side / 2}\" y=\"16\">{title}</text>\n"));
    }

    /// <summary>Lays panels out in a grid, with a row for each array.</summary>
    public static string ToSvg(Panel[][] rows)
    {
        var placed = rows.SelectMany((row, y) => row.Select((panel, x) =>
            $"<g transform=\"translate({x * Side} {y * (Header + Side)})\">\n{panel._body}</g>\n"));
        return $"""
            <svg xmlns="http://www.w3.org/2000/svg" width="{Side * rows[0].Length}" height="{(Header + Side) * rows.Length}"
            stroke-linecap="round" font-family="sans-serif" font-size="12" text-anchor="middle">
            <rect width="100%" height="100%" fill="white"/>
            {string.Concat(placed)}</svg>

            """;
    }

    /// <summary>
    /// Returns the color of a row's cluster, which fades to gray as the lead of its largest membership over the next falls.
    /// </summary>
    public static string ColorOf(float[] degrees)
    {
        double lead = Math.Round(Shades * (degrees.Max() - degrees.OrderDescending().ElementAtOrDefault(1))) / Shades;
        int color = Colors[Array.IndexOf(degrees, degrees.Max()) % Colors.Length];
        int Mix(int shift) => (int)Math.Round(Gray + (lead * (((color >> shift) & 255) - Gray)));
        return $"#{Mix(16):x2}{Mix(8):x2}{Mix(0):x2}";
    }

    public Panel AddPoints(IEnumerable<double[]> points, IEnumerable<float[]> memberships)
    {
        foreach (var same in points.Zip(memberships).GroupBy(row => ColorOf(row.Second), row => row.First))
            AddPath(string.Concat(same.Select(point => $"M{Place(point)}h0")), same.Key, width: 3.6);
        return this;
    }

    /// <summary>Marks each center with a black cross.</summary>
    public Panel AddCenters(IEnumerable<IReadOnlyList<double>> centers)
    {
        string crosses = string.Concat(centers.Select(center => $"M{Place(center)}m-4 -4l8 8m0 -8l-8 8"));
        return AddPath(crosses, "white", width: 4.5).AddPath(crosses, "black", width: 2);
    }

    /// <summary>Draws the line at a Mahalanobis distance of 2.</summary>
    public Panel AddEllipse(IReadOnlyList<double> center, IReadOnlyList<IReadOnlyList<double>> covariance, bool isDashed = false)
    {
        double a = Math.Sqrt(covariance[0][0]), b = covariance[1][0] / a, c = Math.Sqrt(covariance[1][1] - (b * b));
        var outline = Enumerable.Range(0, 49).Select(step => Math.SinCos(Math.Tau * step / 48))
            .Select(double[] (angle) => [center[0] + (2 * a * angle.Cos), center[1] + (2 * ((b * angle.Cos) + (c * angle.Sin)))]);
        return AddLine(outline, "black", width: 1.2, isDashed);
    }

    public Panel AddLine(IEnumerable<double[]> points, string color, double width, bool isDashed = false) =>
        AddPath($"M{string.Join('L', points.Select(Place))}", color, width, isDashed);

    public Panel AddText(double[] point, string text)
    {
        _body.Append(Invariant($"<text transform=\"translate({Place(point)})\" font-size=\"10\">{text}</text>\n"));
        return this;
    }

    private static string Invariant(FormattableString text) => FormattableString.Invariant(text);

    private Panel AddPath(string path, string color, double width, bool isDashed = false)
    {
        string dashes = isDashed ? " stroke-dasharray=\"2 4\"" : "";
        _body.Append(Invariant($"<path fill=\"none\" stroke=\"{color}\" stroke-width=\"{width}\"{dashes} d=\"{path}\"/>\n"));
        return this;
    }

    private string Place(IReadOnlyList<double> point) =>
        $"{(Side / 2) + (_scale[0] * (point[0] - _middle[0])):F0} {Header + (Side / 2) - (_scale[1] * (point[1] - _middle[1])):F0}";
}
