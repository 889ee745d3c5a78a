using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>
/// Tells whether rows have any clusters, which no index can: each names a best count even for noise. The rows have clusters if
/// k-means, at some count, leaves less of their scatter than it does of simulated blobs with the same principal variances.
/// </summary>
internal static class StructureTest
{
    private const int MostRows = 1000, MostAxes = 24, FewestRowsPerCluster = 5;
    private const int Blobs = 10, Starts = 3, Steps = 12;

    // The rows must beat the blobs by this many of their deviations, and by this share: a disk is not quite a square.
    private const double LeastDeviations = 4, LeastShare = 0.02;

    // The excess kurtosis is 0 for a Gaussian, −1 across a disk, and −1.2 for uniform noise.
    private const double FlatKurtosis = -0.9;

    // Counts to try after the likeliest. Clusters can hide from the few that a sweep tried, as those of a grid do.
    private static readonly int[] Ladder = [2, 3, 5, 8, 13, 21, 34];

    public static bool HasClusters(Matrix rows, int likeliestCount, int seed, CancellationToken cancellation)
    {
        var random = new Random(seed);
        int[] order = [.. Enumerable.Range(0, rows.Rows)];
        random.Shuffle(order);
        var whole = new Cluster(rows, order[..Math.Min(order.Length, MostRows)]);
        if (whole.Scatter == 0)
            return false;

        var (projected, variances) = PrincipalComponents.Of(whole, MostAxes, random);
        bool isFlat = Kurtosis(whole) < FlatKurtosis;
        var data = MatrixRows.ToBlocks(projected);
        RowSet[] blobs = [.. Enumerable.Range(0, Blobs).Select(_ => Simulate(whole.Size, variances, isFlat, random))];
        var runner = new PassRunner(threads: 1, cancellation);
        var counts = Ladder.Where(count => count <= whole.Size / FewestRowsPerCluster);
        return counts.Prepend(Math.Max(likeliestCount, 2)).Distinct().Any(count =>
        {
            var (mean, deviation) = Array.ConvertAll(blobs, blob => Tightness(blob, count, random, runner)).MeanStandardDeviation();
            return Tightness(data, count, random, runner) > (mean * (1 + LeastShare)) + (LeastDeviations * deviation);
        });
    }

    /// <summary>The features' excess kurtosis, averaged by their variances.</summary>
    private static double Kurtosis(Cluster rows) => Enumerable.Range(0, rows.Mean.Length).Sum(j =>
    {
        double squares = 0, fourths = 0;
        for (int i = 0; i < rows.Size; i++)
            (squares, fourths) = (squares + Math.Pow(rows.Residuals[i][j], 2), fourths + Math.Pow(rows.Residuals[i][j], 4));
        return squares > 0 ? (rows.Size * fourths / squares) - (3 * squares) : 0;
    }) / rows.Scatter;

    private static RowSet Simulate(int rows, double[] variances, bool isFlat, Random random)
    {
        var blob = new Matrix(rows, variances.Length);
        for (int i = 0; i < blob.Values.Length; i++)
        {
            double standard = isFlat ? Math.Sqrt(12) * (random.NextDouble() - 0.5) : Normal.Sample(random, 0, 1);
            blob.Values[i] = standard * Math.Sqrt(variances[i % variances.Length]);
        }

        return MatrixRows.ToBlocks(blob);
    }

    /// <summary>The logarithm of the scatter about the mean over that which k-means leaves.</summary>
    private static double Tightness(RowSet rows, int count, Random random, PassRunner runner)
    {
        double Scatter(Matrix centers)
        {
            var cells = Cells.Survey(centers, rows, runner);
            return Enumerable.Range(0, centers.Rows).Sum(c => cells.Size(c) * Math.Pow(cells.Radius(c), 2));
        }

        var seeder = new GreedySeeder(rows, count, runner);
        Matrix Fit() => Enumerable.Range(0, Steps).Aggregate(seeder.Seed(random), (centers, _) => Cells.Means(centers, rows, runner));
        double left = Enumerable.Range(0, Starts).Min(_ => Scatter(Fit()));
        return Math.Log(Scatter(RowMean.Of(rows, runner)) / left);
    }
}
