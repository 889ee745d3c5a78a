using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

namespace Pictures;

/// <summary>The figure of fuzzy c-medoids: series with one peak or with two, which come at any time.</summary>
internal static class TimeSeries
{
    private const int Length = 50;

    public static Panel[] Draw(MLContext ml)
    {
        var scene = new Scene();
        double[][] series = [.. Enumerable.Range(0, 24).Select(row =>
        {
            double start = 8 + (2.2 * (row / 2)) + (0.5 * scene.Gaussian());
            double Peak(double time) => Math.Exp(-Math.Pow((time - start) / 2.5, 2));
            return Enumerable.Range(0, Length).Select(time => Peak(time) + (row % 2 * Peak(time - 10)) + (0.015 * scene.Gaussian()))
                .ToArray();
        })];
        IDataView values = ml.Data.LoadFromMatrix(series);
        IDataView distances = ml.Data.LoadFromMatrix([.. series.Select(a => Array.ConvertAll(series, b => WarpingDistance(a, b)))]);
        var means = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 2).Fit(values);
        var medoids = ml.Clustering.Trainers.FuzzyCMedoids(numberOfClusters: 2, distance: DistanceMetric.Precomputed).Fit(distances);
        return
        [
            Draw("Fuzzy c-means", series, means.Transform(values), means.Model.Centers),
            Draw("Medoids under time warping", series, medoids.Transform(distances), medoids.Model.MedoidRows.Select(row => series[row])),
        ];
    }

    /// <summary>Draws each cluster's series in a strip of its own, with the center in black.</summary>
    private static Panel Draw(string title, double[][] series, IDataView scored, IEnumerable<IReadOnlyList<double>> centers)
    {
        static IEnumerable<double[]> Line(IEnumerable<double> values, int cluster) =>
            values.Select(double[] (value, time) => [time, value - (1.3 * cluster)]);
        var panel = new Panel(title, [[0, -1.35], [Length - 1, 1.05]], keepsAspect: false);
        foreach (var (values, degrees) in series.Zip(scored.GetColumn<float[]>("Membership")))
            panel.AddLine(Line(values, Array.IndexOf(degrees, degrees.Max())), Panel.ColorOf(degrees), width: 0.6);
        foreach (var (cluster, center) in centers.Index())
            panel.AddLine(Line(center, cluster), "black", width: 2.2);
        return panel;
    }

    /// <summary>Dynamic time warping, with squared differences.</summary>
    private static double WarpingDistance(double[] a, double[] b)
    {
        double[] costs = [0, .. b.Select(_ => double.PositiveInfinity)];
        foreach (double value in a)
        {
            double[] next = [double.PositiveInfinity, .. b];
            for (int j = 0; j < b.Length; j++)
                next[j + 1] = Math.Pow(value - b[j], 2) + Math.Min(next[j], Math.Min(costs[j], costs[j + 1]));
            costs = next;
        }

        return costs[^1];
    }
}
