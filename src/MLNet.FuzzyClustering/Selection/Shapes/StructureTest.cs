using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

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
    private const double FlatKurtosis = -0.9, LongestFlatAxis = 1.2;

    // Counts to try after the likeliest. Clusters can hide from the few that a sweep tried, as those of a grid do.
    private static readonly int[] Ladder = [2, 3, 5, 8, 13, 21, 34];

    // A real cluster is often skewed, so clusters within it must be far plainer. Not so if it has all the rows but a few outliers.
    private const double LeastShareWithin = 0.4, NearlyAll = 0.95;
    private const int FewestRowsWithin = 30;
    private static readonly int[] LadderWithin = [2, 3, 5, 8];

    // A row is outlying at this many times its cluster's root-mean-square radius.
    private const double OutlyingRadii = 5;

    public static bool HasClusters(Matrix rows, int likeliestCount, int seed, CancellationToken cancellation) =>
        IsTighter(rows, Ladder.Prepend(Math.Max(likeliestCount, 2)), LeastShare, seed, cancellation);

    /// <summary>Whether one of the clusters has clusters of its own, apart from a few outlying rows.</summary>
    public static bool HasClustersWithin(ShapeSample sample, int[] labels, int seed, CancellationToken cancellation) =>
        sample.DrawUnweighted().GroupBy(i => labels[i]).Where(rows => rows.Count() >= FewestRowsWithin)
            .Select(rows => MatrixRows.Normalize(SelectInliers(sample.Rows, [.. rows]), out _))
            .Any(rows => IsTighter(
                rows, LadderWithin, rows.Rows > NearlyAll * sample.TotalWeight ? LeastShare : LeastShareWithin, seed, cancellation));

    private static Matrix SelectInliers(Matrix rows, int[] members)
    {
        var cluster = new Cluster(rows, members);
        double most = OutlyingRadii * OutlyingRadii * cluster.Scatter / cluster.Size;
        return rows.SelectRows([.. members.Where((_, i) => cluster.SquaredRadii[i] <= most)]);
    }

    private static bool IsTighter(Matrix rows, IEnumerable<int> counts, double share, int seed, CancellationToken cancellation)
    {
        var random = new Random(seed);
        int[] order = [.. Enumerable.Range(0, rows.Rows)];
        random.Shuffle(order);
        var whole = new Cluster(rows, order[..Math.Min(order.Length, MostRows)]);
        if (whole.Scatter == 0)
            return false;

        var (projected, variances) = PrincipalComponents.Of(whole, MostAxes, random);
        bool isFlat = IsFlat(whole, variances[^1]);
        var data = MatrixRows.ToBlocks(projected);
        HeldRows[] blobs = [.. Enumerable.Range(0, Blobs).Select(_ => Simulate(whole.Size, variances, isFlat, random))];
        var runner = new PassRunner(threads: 1, cancellation);
        return counts.Where((count, i) => i == 0 || count <= whole.Size / FewestRowsPerCluster).Distinct().Any(count =>
        {
            var (mean, deviation) = Array.ConvertAll(blobs, blob => Tightness(blob, count, random, runner)).MeanStandardDeviation();
            return Tightness(data, count, random, runner) > (mean * (1 + share)) + (LeastDeviations * deviation);
        });
    }

    /// <summary>Whether the rows could be uniform noise: their features are flat, and no axis is longer than chance makes it.</summary>
    private static bool IsFlat(Cluster rows, double largestVariance)
    {
        double kurtosis = 0, widest = 0;
        for (int j = 0; j < rows.Mean.Length; j++)
        {
            double squares = 0, fourths = 0;
            for (int i = 0; i < rows.Size; i++)
                (squares, fourths) = (squares + Math.Pow(rows.Residuals[i][j], 2), fourths + Math.Pow(rows.Residuals[i][j], 4));
            kurtosis += squares > 0 ? ((rows.Size * fourths / squares) - (3 * squares)) / rows.Scatter : 0;
            widest = Math.Max(widest, squares / rows.Size);
        }

        // The Marchenko-Pastur edge: the top eigenvalue of so many independent features.
        double byChance = widest * Math.Pow(1 + Math.Sqrt((double)rows.Mean.Length / rows.Size), 2);
        return kurtosis < FlatKurtosis && largestVariance < LongestFlatAxis * byChance;
    }

    /// <summary>A blob has the variances exactly, as the rows do. Left to chance they would blur the comparison.</summary>
    private static HeldRows Simulate(int rows, double[] variances, bool isFlat, Random random)
    {
        var blob = new Matrix(rows, variances.Length);
        for (int j = 0; j < variances.Length; j++)
        {
            double[] values = [.. Enumerable.Range(0, rows).Select(_ => isFlat ? random.NextDouble() : Normal.Sample(random, 0, 1))];
            double mean = values.Mean(), scale = Math.Sqrt(variances[j] / values.PopulationVariance());
            for (int i = 0; i < rows; i++)
                blob[i][j] = (values[i] - mean) * scale;
        }

        return MatrixRows.ToBlocks(blob);
    }

    /// <summary>The logarithm of the scatter about the mean over that which k-means leaves.</summary>
    private static double Tightness(HeldRows rows, int count, Random random, PassRunner runner)
    {
        double Scatter(Matrix centers)
        {
            var cells = NearestCenterStatistics.Compute(centers, rows, runner);
            return Enumerable.Range(0, centers.Rows).Sum(c => cells.Weight(c) * Math.Pow(cells.Radius(c), 2));
        }

        var seeder = new GreedySeeder(rows, count, runner);
        Matrix Fit() => Enumerable.Range(0, Steps).Aggregate(seeder.Seed(random), (centers, _) => NearestCenterStatistics.MoveToMeans(centers, rows, runner));
        double left = Enumerable.Range(0, Starts).Min(_ => Scatter(Fit()));
        return Math.Log(Scatter(RowMean.Of(rows, runner)) / left);
    }
}
