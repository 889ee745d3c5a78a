using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>
/// Tests whether rows have any clusters. No validity index can tell that, since each names a best count even for noise. The rows have
/// clusters if, at some count, k-means leaves a smaller fraction of their scatter than it leaves of simulated single blobs with the same
/// principal variances. <see cref="Sweeps.SweepStructureChecks"/> uses it.
/// </summary>
internal static class StructureTest
{
    private const int MostRows = 1000, MostAxes = 24, FewestRowsPerCluster = 5;
    private const int ReferenceBlobs = 10, KMeansStarts = 3, KMeansIterations = 12;

    // The rows' tightness must exceed the blobs' mean by this many of the blobs' standard deviations, plus this fraction of that mean. The
    // margin allows for small differences in shape, as between a uniform disk and a uniform square.
    private const double MinimumDeviations = 4, MinimumMargin = 0.02;

    // These limits decide whether the rows could be uniform noise. The excess kurtosis is 0 for a Gaussian, −1 across a disk, and −1.2 for
    // uniform noise.
    private const double MaximumUniformKurtosis = -0.9, MaximumUniformVarianceRatio = 1.2;

    // These counts are tried after the likeliest one. Clusters such as those of a grid may not show at the few counts that a sweep tried.
    private static readonly int[] CountsToTry = [2, 3, 5, 8, 13, 21, 34];

    // A real cluster is often skewed, so clusters within it must pass a much larger margin. The ordinary margin applies if the cluster has
    // nearly all the rows, that is, all but a few outliers.
    private const double MinimumMarginWithin = 0.4, NearlyAll = 0.95;
    private const int FewestRowsWithin = 30;
    private static readonly int[] CountsToTryWithin = [2, 3, 5, 8];

    // A row is an outlier if its distance from the mean is more than this many times its cluster's root-mean-square radius.
    private const double OutlyingRadii = 5;

    /// <summary>
    /// Whether the rows (rows x features, unweighted) have clusters. <paramref name="likeliestCount"/> is tried first, and is typically the
    /// count that the sweep prefers.
    /// </summary>
    public static bool HasClusters(Matrix rows, int likeliestCount, int seed, CancellationToken cancellation) =>
        IsTighterThanBlobs(rows, CountsToTry.Prepend(Math.Max(likeliestCount, 2)), MinimumMargin, seed, cancellation);

    /// <summary>Whether one of the clusters has clusters of its own, apart from a few outlying rows.</summary>
    public static bool HasClustersWithin(ShapeSample sample, int[] labels, int seed, CancellationToken cancellation) =>
        sample.DrawUnweighted().GroupBy(i => labels[i]).Where(rows => rows.Count() >= FewestRowsWithin)
            .Select(rows => MatrixRows.ToWorkingUnits(SelectInliers(sample.Rows, [.. rows]), out _))
            .Any(rows => IsTighterThanBlobs(
                rows, CountsToTryWithin, rows.Rows > NearlyAll * sample.TotalWeight ? MinimumMargin : MinimumMarginWithin,
                seed, cancellation));

    private static Matrix SelectInliers(Matrix rows, int[] members)
    {
        var cluster = new CenteredRows(rows, members);
        double maximumSquaredRadius = OutlyingRadii * OutlyingRadii * cluster.Scatter / cluster.Size;
        return rows.SelectRows([.. members.Where((_, i) => cluster.SquaredRadii[i] <= maximumSquaredRadius)]);
    }

    /// <summary>Whether, at any of the counts, the rows' <see cref="Tightness"/> is clearly above that of the simulated blobs.</summary>
    private static bool IsTighterThanBlobs(Matrix rows, IEnumerable<int> counts, double margin, int seed, CancellationToken cancellation)
    {
        var random = new Random(seed);
        int[] order = [.. Enumerable.Range(0, rows.Rows)];
        random.Shuffle(order);
        var whole = new CenteredRows(rows, order[..Math.Min(order.Length, MostRows)]);
        if (whole.Scatter == 0)
            return false;

        var (projected, variances) = PrincipalComponents.Of(whole, MostAxes, random);
        bool isUniform = CouldBeUniform(whole, variances[^1]);
        var data = MatrixRows.ToBlocks(projected);
        HeldRows[] blobs = [.. Enumerable.Range(0, ReferenceBlobs).Select(_ => SimulateBlob(whole.Size, variances, isUniform, random))];
        var runner = new PassRunner(threads: 1, cancellation);
        return counts.Where((count, i) => i == 0 || count <= whole.Size / FewestRowsPerCluster).Distinct().Any(count =>
        {
            var (mean, deviation) = Array.ConvertAll(blobs, blob => Tightness(blob, count, random, runner)).MeanStandardDeviation();
            return Tightness(data, count, random, runner) > (mean * (1 + margin)) + (MinimumDeviations * deviation);
        });
    }

    /// <summary>
    /// Whether the rows could be uniform noise: their features have a low kurtosis, and no principal axis has more variance than
    /// independent features would give it by chance.
    /// </summary>
    private static bool CouldBeUniform(CenteredRows rows, double largestVariance)
    {
        double kurtosis = 0, largestFeatureVariance = 0;
        for (int j = 0; j < rows.Mean.Length; j++)
        {
            double squares = 0, fourths = 0;
            for (int i = 0; i < rows.Size; i++)
                (squares, fourths) = (squares + Math.Pow(rows.Residuals[i][j], 2), fourths + Math.Pow(rows.Residuals[i][j], 4));
            kurtosis += squares > 0 ? ((rows.Size * fourths / squares) - (3 * squares)) / rows.Scatter : 0;
            largestFeatureVariance = Math.Max(largestFeatureVariance, squares / rows.Size);
        }

        // This is the Marchenko-Pastur edge: the largest eigenvalue to expect from this many independent features and rows.
        double byChance = largestFeatureVariance * Math.Pow(1 + Math.Sqrt((double)rows.Mean.Length / rows.Size), 2);
        return kurtosis < MaximumUniformKurtosis && largestVariance < MaximumUniformVarianceRatio * byChance;
    }

    /// <summary>
    /// Simulates one uniform or Gaussian blob. It is scaled to have exactly the given variances, as the rows do, since random variation in
    /// the variances would add noise to the comparison.
    /// </summary>
    private static HeldRows SimulateBlob(int rows, double[] variances, bool isUniform, Random random)
    {
        var blob = new Matrix(rows, variances.Length);
        for (int j = 0; j < variances.Length; j++)
        {
            double[] values = [.. Enumerable.Range(0, rows).Select(_ => isUniform ? random.NextDouble() : Normal.Sample(random, 0, 1))];
            double mean = values.Mean(), scale = Math.Sqrt(variances[j] / values.PopulationVariance());
            for (int i = 0; i < rows; i++)
                blob[i][j] = (values[i] - mean) * scale;
        }

        return MatrixRows.ToBlocks(blob);
    }

    /// <summary>Returns the logarithm of the ratio of the total scatter to the scatter that remains after k-means.</summary>
    private static double Tightness(HeldRows rows, int count, Random random, PassRunner runner)
    {
        double Scatter(Matrix centers)
        {
            var nearest = NearestCenterStatistics.Compute(centers, rows, runner);
            return Enumerable.Range(0, centers.Rows).Sum(c => nearest.Weight(c) * Math.Pow(nearest.Radius(c), 2));
        }

        var seeder = new GreedySeeder(rows, count, runner);
        Matrix Fit() => Enumerable.Range(0, KMeansIterations)
            .Aggregate(seeder.Seed(random), (centers, _) => NearestCenterStatistics.MoveToMeans(centers, rows, runner));
        double remainingScatter = Enumerable.Range(0, KMeansStarts).Min(_ => Scatter(Fit()));
        return Math.Log(Scatter(RowMean.Of(rows, runner)) / remainingScatter);
    }
}
