using MLNet.FuzzyClustering.Tool.Modeling.Training;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>
/// Draws the report's chart of the centers' profiles, with one feature in each row. A center is a line if there are few clusters, and
/// otherwise a column of bars, because many lines would tangle.
/// </summary>
internal static class ProfileChart
{
    private const int MaxLines = 5, MaxClusters = 20, RowHeight = 26;

    public static Html Draw(Fit fit, Profiles profiles, int[] features)
    {
        double[][] centers = [.. profiles.Deviations.Take(MaxClusters).Select(center => Array.ConvertAll(features, j => center[j]))];
        var plot =
            Chart.Create(Chart.LabeledAxis(AxisPosition.Left, Array.ConvertAll(features, j => Chart.Label(fit.Outcome.Features[j]))));
        var legend = centers.Length > MaxLines ? AddBars(plot, centers) : AddLines(plot, centers);
        string limitNote = centers.Length < profiles.Deviations.Length ? $" The {MaxClusters} largest clusters are drawn." : "";
        return $"""
            <p class="legend">{legend}{limitNote}</p>
            {Chart.Draw(plot, "profiles", "The profile of each center", 920, 70 + (RowHeight * Math.Max(3, features.Length)))}
            """;
    }

    /// <summary>
    /// Draws each center as a line, and returns the legend. <paramref name="centers"/> is clusters x shown features, in standard deviations
    /// from the mean.
    /// </summary>
    private static Html AddLines(PlotModel plot, double[][] centers)
    {
        plot.Axes.Add(Chart.Axis(AxisPosition.Bottom, "Standard deviations from the mean of all rows"));
        plot.Annotations.Add(Chart.VerticalLine(0, Chart.Muted));
        foreach (var (c, center) in centers.Index().Reverse())
        {
            var line = new LineSeries
            {
                Color = OxyColor.FromAColor(150, Chart.ColorOf(c)),
                StrokeThickness = 1.6,
                MarkerType = MarkerType.Circle,
                MarkerSize = 4.5,
                MarkerFill = Chart.ColorOf(c),
            };
            line.Points.AddRange(center.Select((deviation, row) => new DataPoint(deviation, row)));
            plot.Series.Add(line);
        }

        return Html.Join(centers.Select((_, c) => ReportTables.Chip(c)));
    }

    /// <summary>
    /// Draws each center as a column of bars, and returns the text that serves as the legend. <paramref name="centers"/> is clusters x
    /// shown features, in standard deviations from the mean.
    /// </summary>
    private static Html AddBars(PlotModel plot, double[][] centers)
    {
        var clusters =
            Chart.LabeledAxis(AxisPosition.Top, [.. centers.Select((_, c) => centers.Length > 10 ? $"{c + 1}" : $"Cluster {c + 1}")]);
        clusters.MajorGridlineColor = OxyColor.Parse("#bcc4cc");
        plot.Axes.Add(clusters);
        double longest = Math.Max(centers.Max(center => center.Max(Math.Abs)), double.Epsilon);
        foreach (var (c, center) in centers.Index())
        {
            foreach (var (row, deviation) in center.Index())
            {
                // The columns are 1 apart, so a bar of at most 0.48 stays within its own.
                double end = c + (0.48 * deviation / longest);
                plot.Annotations.Add(new RectangleAnnotation
                {
                    MinimumX = Math.Min(c, end),
                    MaximumX = Math.Max(c, end),
                    MinimumY = row - 0.3,
                    MaximumY = row + 0.3,
                    Fill = Chart.ColorOf(c),
                });
            }
        }

        return $"""
            Each cluster has a column. A bar to the right is above the mean of all rows, and one to the left is below it. The longest is
            {longest:F1} standard deviations.
            """;
    }
}
