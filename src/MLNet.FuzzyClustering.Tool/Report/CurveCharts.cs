using MLNet.FuzzyClustering.Tool.Modeling.Training;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>
/// Draws the report's line charts: each criterion against the number of clusters, and the objective against the iteration.
/// </summary>
internal static class CurveCharts
{
    private const int MaxPoints = 500, MaxMarkers = 60;

    /// <summary>
    /// Draws the section on the number of clusters: the reason for the choice, with each criterion's curve or, for competitive
    /// agglomeration, the clusters left at each iteration. Getting the curves may run another sweep.
    /// </summary>
    public static Html DrawCount(Fit fit)
    {
        var model = fit.Stage.Model;
        if (fit.CountEvidence is null)
            return $"<p class=\"note\">The count was given. With <code>--clusters auto</code> it is chosen, with the evidence here.</p>";

        if (model is CompetitiveAgglomerationModel { CountHistory: var history })
        {
            var competition = PlotByIteration(history.Select(count => (double)count), "Clusters left");
            competition.Axes[1].MinimumMajorStep = 1;
            return $"<p class=\"note\">{fit.CountEvidence.Reason}</p>{Chart.Draw(competition, "count-0", "The clusters left", 920, 240)}";
        }

        var curves = fit.CountEvidence.Curves().Where(curve => curve.Values.Values.Any(double.IsFinite)).ToList();
        int[] counts = [.. curves.SelectMany(curve => curve.Values.Keys).Append(model.NumberOfClusters)];
        var figures = curves.Select((curve, index) => Draw(curve, $"count-{index}", model.NumberOfClusters, counts));
        bool hasGaps = curves.Exists(curve => !curve.Values.Values.All(double.IsFinite));
        return $"""
            <p class="note">{fit.CountEvidence.Reason}{(
                curves.Count > 1 ? " The first curve decided, and the others are second opinions." : "")}{(
                hasGaps ? " A count is not drawn if its fit was passed over or has no value, as when two centers coincide." : "")}</p>
            <div class="pairs">{Html.Join(figures)}</div>
            """;
    }

    /// <summary>
    /// Draws the section on convergence: whether the last run converged, and its objective at each iteration if it had two or more.
    /// </summary>
    public static Html DrawConvergence(TrainingSummary summary)
    {
        string verdict = $"The last run {(summary.Converged ? "converged" : "had not converged")} after "
            + $"{Words.Count(summary.Iterations, "iteration")}, at an objective of {summary.Objective:G7}.";
        if (summary.ObjectiveHistory.Count < 2)
            return $"<p class=\"note\">{verdict} The search for a start had already found the solution.</p>";

        // The difference from the final objective is drawn, because the objective itself often changes only in its fifth digit.
        var plot = PlotByIteration(
            summary.ObjectiveHistory.Select(objective => objective - summary.Objective), "Objective, less its last value");
        return $"""
            <p class="note">{verdict} It went on from the best of the starts, so it may begin near its end.</p>
            {Chart.Draw(plot, "convergence", "The objective at each iteration", 920, 240)}
            """;
    }

    /// <summary>
    /// Draws one criterion's curve, and marks the chosen count. <paramref name="counts"/> holds the counts of all the curves, so that they
    /// share one horizontal range. The curve must have a finite value.
    /// </summary>
    private static Html Draw(Curve curve, string id, int chosen, int[] counts)
    {
        DataPoint[] points = [.. curve.Values.Where(entry => double.IsFinite(entry.Value)).OrderBy(entry => entry.Key)
            .Select(entry => new DataPoint(entry.Key, entry.Value))];
        var plot = PlotLine(points, "Clusters", title: null);
        (plot.Axes[0].Minimum, plot.Axes[0].Maximum) = (counts.Min() - 0.5, counts.Max() + 0.5);
        string remark = $"{(curve.IsLargerBetter ? "larger" : "smaller")} is better";

        // A single fit with two close centers can have an index that dwarfs all others, so a wide range gets a logarithmic axis.
        if (!curve.IsLargerBetter && points.Min(point => point.Y) is > 0 and var least && points.Max(point => point.Y) > 50 * least)
        {
            plot.Axes[1] = new LogarithmicAxis
            {
                Position = AxisPosition.Left,
                TextColor = Chart.Muted,
                TickStyle = TickStyle.None,
                IntervalLength = 24,
                MinimumPadding = 0.08,
                MaximumPadding = 0.08,
            };
            remark += "; the scale is logarithmic";
        }

        plot.Annotations.Add(Chart.VerticalLine(chosen, Chart.Highlight));
        foreach (var point in points.Where(point => point.X == chosen))
            plot.Annotations.Add(new PointAnnotation { X = point.X, Y = point.Y, Size = 5.5, Fill = Chart.Highlight });
        return $"<figure><figcaption><b>{curve.Title}</b> {remark}</figcaption>{Chart.Draw(plot, id, curve.Title, 450, 210)}</figure>";
    }

    private static PlotModel PlotByIteration(IEnumerable<double> values, string title)
    {
        DataPoint[] points = [.. values.Select((value, i) => new DataPoint(i + 1, value)).Where(point => double.IsFinite(point.Y))];
        int stride = 1 + (points.Length / MaxPoints);
        return PlotLine([.. points.Where((_, i) => i % stride == 0 || i == points.Length - 1)], "Iteration", title);
    }

    /// <summary>
    /// Creates a chart of one line over whole numbers (counts or iterations). <paramref name="title"/> is that of the vertical axis.
    /// </summary>
    private static PlotModel PlotLine(DataPoint[] points, string xTitle, string? title)
    {
        var xAxis = Chart.Axis(AxisPosition.Bottom, xTitle, padding: 0.04);
        (xAxis.MinimumMajorStep, xAxis.MinimumRange, xAxis.IntervalLength) = (1, 1, 36);
        var yAxis = Chart.Axis(AxisPosition.Left, title, padding: 0.08);
        yAxis.IntervalLength = 32;
        var plot = Chart.Create(xAxis, yAxis);
        var line = new LineSeries
        {
            Color = Chart.Accent,
            MarkerType = points.Length > MaxMarkers ? MarkerType.None : MarkerType.Circle,
            MarkerFill = Chart.Accent,
            MarkerSize = 2.8,
        };
        line.Points.AddRange(points);
        plot.Series.Add(line);
        return plot;
    }
}
