using System.Globalization;
using System.Text;

namespace AnyShape;

/// <summary>A grid of scatter plots as SVG. A point has the color of its cluster, and is gray if its membership is shared.</summary>
internal sealed class Picture(params string[] titles)
{
    private const int Cell = 200, Margin = 12, Header = 24;
    private const double LeastClearMembership = 0.6;

    private static readonly string[] Colors = ["#0072b2", "#e69f00", "#009e73", "#cc79a7", "#d55e00", "#56b4e9"];

    private readonly StringBuilder _body = new();
    private int _rows;

    /// <param name="points">The rows of the data.</param>
    /// <param name="memberships">For each column of the grid, the memberships of each point.</param>
    /// <param name="caption">The text in the last cell.</param>
    public void AddRow(double[][] points, float[][][] memberships, string caption)
    {
        double[] least = [points.Min(p => p[0]), points.Min(p => p[1])], most = [points.Max(p => p[0]), points.Max(p => p[1])];
        double scale = (Cell - (2 * Margin)) / Math.Max(most[0] - least[0], most[1] - least[1]);
        int Place(double[] point, int axis) => (int)Math.Round(scale * (point[axis] - ((least[axis] + most[axis]) / 2)));
        int top = Header + (Cell * _rows++);
        foreach (var (column, degrees) in memberships.Index())
        {
            var (x, y) = ((Cell * column) + (Cell / 2), top + (Cell / 2));
            foreach (var same in points.Zip(degrees).GroupBy(row => ColorOf(row.Second), row => row.First))
            {
                string dots = string.Concat(same.Select(point => $"M{x + Place(point, 0)} {y - Place(point, 1)}h0"));
                _body.Append(CultureInfo.InvariantCulture, $"<path stroke=\"{same.Key}\" d=\"{dots}\"/>\n");
            }
        }

        _body.Append(CultureInfo.InvariantCulture, $"<text x=\"{(Cell * titles.Length) - 34}\" y=\"{top + Cell - 8}\">{caption}</text>\n");
    }

    public string ToSvg() => $"""
        <svg xmlns="http://www.w3.org/2000/svg" width="{Cell * titles.Length}" height="{Header + (Cell * _rows)}" stroke-width="3.4"
        stroke-linecap="round" font-family="sans-serif" font-size="13" text-anchor="middle"><rect width="100%" height="100%" fill="white"/>
        {string.Concat(titles.Select((title, column) => $"<text x=\"{(Cell * column) + (Cell / 2)}\" y=\"18\">{title}</text>"))}
        {_body}</svg>

        """;

    private static string ColorOf(float[] degrees) =>
        degrees.Max() < LeastClearMembership ? "#aaaaaa" : Colors[Array.IndexOf(degrees, degrees.Max()) % Colors.Length];
}
