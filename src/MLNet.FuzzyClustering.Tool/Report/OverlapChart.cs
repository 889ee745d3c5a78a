using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>Draws the report's heat map of how much membership each pair of clusters shares.</summary>
internal static class OverlapChart
{
    private const int MaxClusters = 20;

    /// <summary>
    /// Draws the heat map, with a sentence about the pair that overlaps most. There must be two or more clusters, and only the first
    /// <see cref="MaxClusters"/> are shown.
    /// </summary>
    public static Html Draw(ClusterDescriptions clusters)
    {
        IReadOnlyList<double>[] overlaps = [.. clusters.Select(cluster => cluster.Overlaps)];
        int count = Math.Min(MaxClusters, clusters.Count);
        string[] names = [.. Enumerable.Range(1, count).Select(cluster => count > 8 ? $"{cluster}" : $"Cluster {cluster}")];
        var plot = Chart.Create(Chart.LabeledAxis(AxisPosition.Bottom, names[..^1]), Chart.LabeledAxis(AxisPosition.Left, names[1..]));
        plot.PlotAreaBorderThickness = new(0);
        foreach (var axis in plot.Axes)
            axis.MajorGridlineStyle = LineStyle.None;
        foreach (var (i, k) in Pairs(count))
        {
            // The color is darkest from an overlap of 2/3 on. The first cluster has no row in the chart, so cluster i is
            // centered at y = i − 1.
            double darkness = Math.Min(1, 1.5 * overlaps[i][k]);
            plot.Annotations.Add(new RectangleAnnotation
            {
                MinimumX = k - 0.48,
                MaximumX = k + 0.48,
                MinimumY = i - 1.47,
                MaximumY = i - 0.53,
                Fill = OxyColor.Interpolate(OxyColor.Parse("#f3f6fa"), OxyColor.Parse("#17477e"), darkness),
                Text = Words.Percent(overlaps[i][k]),
                TextColor = darkness > 0.55 ? OxyColors.White : overlaps[i][k] < 0.005 ? Chart.Muted : Chart.Ink,
            });
        }

        var (second, first) = Pairs(count).MaxBy(pair => overlaps[pair.I][pair.K]);
        string finding = overlaps[second][first] < 0.005 ? "No two clusters share as much as 1%."
            : $"Clusters {first + 1} and {second + 1} share {(count > 2 ? "the most, " : "")}{Words.Percent(overlaps[second][first])}.";
        var (width, height) = count > 8
            ? (40 + (46 * (count - 1)), 40 + (30 * (count - 1)))
            : (90 + (96 * (count - 1)), 40 + (48 * (count - 1)));
        return $"""
            <p class="note">{finding} This is the membership that two clusters have in common, as a part of what they have together: 0% for
            clusters that share no row, and 100% for two that are one. A softer algorithm gives more.{(
                count < clusters.Count ? $" The {count} largest clusters are shown." : "")}</p>
            {Chart.Draw(plot, "overlap", "The overlap of every two clusters", width, height)}
            """;
    }

    private static IEnumerable<(int I, int K)> Pairs(int count) =>
        Enumerable.Range(0, count).SelectMany(i => Enumerable.Range(0, i).Select(k => (i, k)));
}
