using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using MLNet.FuzzyClustering.Tool.Modeling.Training;
using OxyPlot;
using OxyPlot.Annotations;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>
/// Draws the report's scatter plot of the rows, colored by cluster and faded by ambiguity. More than two features are projected onto two
/// principal components.
/// </summary>
internal sealed class PointsChart
{
    private const int MaxPoints = 3000, MaxValues = 2_000_000, MinPointsPerCluster = 15, Shades = 6;
    private const double MinOpacity = 0.16;

    private readonly Fit _fit;
    private readonly Profiles _profiles;
    private readonly Scores _scores;
    private readonly int[] _rows;
    private readonly Projection? _projection;

    /// <summary>
    /// Samples the rows to draw. With more than two features, it also finds the projection, from the uniform part of the sample alone.
    /// </summary>
    public PointsChart(Fit fit, Profiles profiles)
    {
        (_fit, _profiles, _scores) = (fit, profiles, fit.Outcome.Scores);
        int size = Math.Min(MaxPoints, MaxValues / FeatureCount);
        var clustered = Enumerable.Range(0, _scores.RowCount).Where(row => _scores.Cluster(row) > 0);
        int[] uniform = RowSampler.Draw(clustered, size, fit.Request.Seed);

        // A uniform sample can miss a small cluster altogether, so extra rows are drawn from such clusters.
        int minPoints = Math.Min(MinPointsPerCluster, size / _scores.ClusterCount);
        var small = clustered.Where(row => (double)_scores.Sizes[_scores.Cluster(row) - 1] * size / _scores.RowCount < minPoints);
        _rows = [.. uniform.Union(small.GroupBy(_scores.Cluster).SelectMany(rows => RowSampler.Draw(rows, minPoints, fit.Request.Seed)))];
        _projection = FeatureCount > 2 ? new(Array.ConvertAll(uniform, Values)) : null;
    }

    private int FeatureCount => _fit.Space.Names.Count;

    /// <summary>
    /// Draws the rows and the centers, with the most ambiguous rows underneath. With only one feature, the vertical axis is the row's
    /// largest membership.
    /// </summary>
    public Html Draw()
    {
        var plot = Chart.Create(Chart.Axis(AxisPosition.Bottom, AxisTitle(0)), Chart.Axis(AxisPosition.Left, AxisTitle(1)));
        double radius = _rows.Length > 1000 ? 2.4 : _rows.Length > 300 ? 3.2 : 4.2;
        var groups = _rows.GroupBy(row => _scores.IsNoise(row)
            ? (Cluster: 0, Shade: 0)
            : (Cluster: _scores.Cluster(row), Shade: (int)Math.Round(_scores.Ambiguity(row) * (Shades - 1))));
        foreach (var rows in groups.OrderByDescending(rows => rows.Key.Shade))
        {
            byte opacity = (byte)(255 * double.Lerp(0.9, MinOpacity, rows.Key.Shade / (Shades - 1.0)));
            var series = new ScatterSeries { MarkerType = MarkerType.Circle, MarkerSize = radius };
            if (rows.Key.Cluster == 0)
                (series.MarkerType, series.MarkerStroke) = (MarkerType.Cross, Chart.Muted);
            else
                series.MarkerFill = OxyColor.FromAColor(opacity, Chart.ColorOf(rows.Key.Cluster - 1));
            series.Points.AddRange(rows.Select(row => ToPoint(Values(row), _scores.Memberships(row)[_scores.Cluster(row) - 1])));
            plot.Series.Add(series);
        }

        AddCenters(plot);
        string sampleNote = _rows.Length < _scores.RowCount - _scores.Unclustered ? $" A sample of {_rows.Length:N0} rows is shown." : "";
        string varianceNote = _projection?.Shares.Sum() is < 0.99 and double share
            ? $" The two axes hold {Words.Percent(share)} of the variance of the {FeatureCount:N0} features, so clusters that overlap here "
                + "may be apart in the rest."
            : "";
        return $"""
            <p class="note">A pale point is one whose second cluster fits it nearly as well as its first. The numbers mark the centers.{(
                _scores.NoiseRows > 0 ? " Crosses are noise." : "")}{varianceNote}{sampleNote}</p>
            {Chart.Draw(plot, "points", "The rows, colored by cluster", 920, 520)}
            """;
    }

    /// <summary>Marks each center with a circle that holds its cluster's number.</summary>
    private void AddCenters(PlotModel plot)
    {
        // Annotations do not widen the axes, so the centers are also added to an invisible series that does.
        var extent = new ScatterSeries { MarkerType = MarkerType.None };
        plot.Series.Add(extent);
        foreach (var (c, center) in _profiles.Positions.Index())
        {
            var point = ToPoint(center, membership: 1);
            extent.Points.Add(point);
            plot.Annotations.Add(new PointAnnotation
            {
                X = point.X,
                Y = point.Y,
                Size = 11,
                Fill = OxyColors.White,
                Stroke = Chart.ColorOf(c),
                StrokeThickness = 2.5,
                Text = $"{c + 1}",
                TextPosition = new(point.X, point.Y),
                TextVerticalAlignment = VerticalAlignment.Middle,
                TextMargin = 0,
                FontWeight = FontWeights.Bold,
            });
        }
    }

    private string AxisTitle(int axis) => _projection is not null
        ? $"Principal component {axis + 1} ({Words.Percent(_projection.Shares[axis])}), "
            + $"led by {Chart.Label(_fit.Outcome.Features[_projection.LeadingFeatures[axis]])}"
        : axis < FeatureCount ? Chart.Label(_fit.Outcome.Features[axis], 60)
        : "Largest membership";

    /// <summary>
    /// Returns the row's features as the trainer receives them. A missing one is replaced with the coordinate of the row's cluster center.
    /// </summary>
    private double[] Values(int row) =>
        [.. _fit.Space.ModelValues(row)
            .Select((value, j) => double.IsNaN(value) ? _profiles.Positions[_scores.Cluster(row) - 1][j] : value)];

    /// <summary>Places a point on the principal components or, with one or two features, in the file's units.</summary>
    private ScatterPoint ToPoint(double[] values, double membership)
    {
        double InFileUnits(int feature) => _fit.Space.ToFileUnits(feature, values[feature]);
        var (x, y) = _projection?.Project(values) ?? (InFileUnits(0), FeatureCount > 1 ? InFileUnits(1) : membership);
        return new(x, y);
    }
}
