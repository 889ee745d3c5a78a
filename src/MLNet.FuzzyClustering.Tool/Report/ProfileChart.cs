using MLNet.FuzzyClustering.Tool.Modeling;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;
using Spectre.Console;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>Each center as a line down the features.</summary>
internal static class ProfileChart
{
    private const int MostLines = 12, RowHeight = 26;

    public static Html Draw(Fit fit, Profiles profiles, int[] features)
    {
        var plot = Chart.Create(
            Chart.Axis(AxisPosition.Bottom, "Standard deviations from the mean of all rows"),
            Chart.Names(AxisPosition.Left, Array.ConvertAll(features, j => Chart.Label(fit.Outcome.Features[j]))));
        plot.Annotations.Add(new LineAnnotation
        {
            Type = LineAnnotationType.Vertical,
            Color = Chart.Muted,
            LineStyle = LineStyle.Dash,
            Layer = AnnotationLayer.BelowSeries,
        });

        // OxyPlot measures text in a Latin font, and wide scripts need twice the room.
        int widest = features.Max(j => Chart.Label(fit.Outcome.Features[j]).GetCellWidth());
        plot.PlotMargins = new(16 + (7.2 * widest), double.NaN, double.NaN, double.NaN);
        foreach (var (c, deviations) in profiles.Deviations.Take(MostLines).Index().Reverse())
        {
            var line = new LineSeries
            {
                Color = OxyColor.FromAColor(150, Chart.ColorOf(c)),
                StrokeThickness = 1.6,
                MarkerType = MarkerType.Circle,
                MarkerSize = 4.5,
                MarkerFill = Chart.ColorOf(c),
            };
            line.Points.AddRange(features.Select((j, row) => new DataPoint(deviations[j], row)));
            plot.Series.Add(line);
        }

        int drawn = Math.Min(MostLines, profiles.Deviations.Length);
        return $"""
            <p class="legend">{Html.Join(Enumerable.Range(0, drawn).Select(ReportTables.Chip))}{(
                drawn < profiles.Deviations.Length ? $"The {drawn} largest clusters are drawn. The table has the others too." : "")}</p>
            {Chart.Draw(plot, "profiles", "The profile of each center", 920, 70 + (RowHeight * Math.Max(3, features.Length)))}
            """;
    }
}
