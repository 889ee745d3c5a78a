using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.Shared.RoundFits;

/// <summary>
/// Evidence, for <see cref="RoundFitChecks"/>, that a fit of round clusters has cut through elongated or unequal ones. A boundary through a
/// dense region is not enough, because true clusters overlap too. So a Gaussian mixture is fitted to a small sample, and it has to find
/// different clusters that are well separated.
/// </summary>
/// <param name="First">One of the two round clusters that most clearly split the rows of one mixture component between them.</param>
/// <param name="Second">The other of those two clusters.</param>
/// <param name="MovedShare">
/// The share of the rows that the two partitions place differently. A row counts if one partition separates it from the majority of its
/// cluster in the other.
/// </param>
internal sealed record MixtureComparison(int First, int Second, double MovedShare)
{
    // These limits keep the check to a small part of a fit's time, and keep the mixture small enough for so few rows to determine it.
    private const int MostRows = 800, MostFeatures = 16, MostClusters = 12, FewestRowsPerFeature = 8;
    private const int Restarts = 3, MostIterations = 40;
    private const double Tolerance = 0.01;

    // The evidence needs at least this share of the rows near a boundary, this share placed differently by the mixture, and this mean of
    // the rows' largest posteriors.
    private const double LeastShareOnBoundaries = 0.05, LeastMovedShare = 0.15, LeastCertainty = 0.9;

    /// <summary>Compares the partition by the given centers (clusters x features, in working units) with that of a mixture.</summary>
    /// <returns>Null if there is no such evidence, or if the fit is too large to check.</returns>
    public static MixtureComparison? Find(FitContext context, Matrix centers)
    {
        if (centers.Rows is < 2 or > MostClusters || centers.Columns > MostFeatures)
            return null;
        var rows = Subsample(context.Sample);
        if (rows.Rows < FewestRowsPerFeature * (centers.Columns + 1) * centers.Rows)
            return null;
        var blocks = MatrixRows.ToBlocks(rows);
        int[] roundLabels = NearestCenterStatistics.AssignLabels(centers, blocks, context.Runner.Cancellation);
        if (ShareOnBoundaries(rows, centers, roundLabels) < LeastShareOnBoundaries)
            return null;

        var mixture = FitMixture(context, blocks, centers.Rows);
        var (labels, certainty, posterior) = (new int[rows.Rows], 0.0, new float[centers.Rows]);
        for (int i = 0; i < rows.Rows; i++)
        {
            mixture.GetMemberships(rows[i], posterior);
            labels[i] = Array.IndexOf(posterior, posterior.Max());
            certainty += posterior.Max() / rows.Rows;
        }

        double moved = Math.Max(ShareOutsideMajority(labels, roundLabels), ShareOutsideMajority(roundLabels, labels));

        // With more clusters than the data has, a mixture gives the extra components a few rows each, and still has high posteriors. So
        // every component has to hold enough rows.
        bool usesAll = labels.CountBy(label => label).Count(size => size.Value > 2 * (centers.Columns + 1)) == centers.Rows;
        if (!(usesAll && moved >= LeastMovedShare && certainty >= LeastCertainty))
            return null;
        var shared = labels.Zip(roundLabels).GroupBy(row => row.First, row => row.Second)
            .Select(group => group.CountBy(label => label).OrderByDescending(part => part.Value).ToArray())
            .Where(parts => parts.Length > 1).MaxBy(parts => parts[1].Value);
        return shared is null ? null : new(shared[0].Key, shared[1].Key, moved);
    }

    /// <summary>
    /// Takes a systematic subsample: the rows at equal steps of the cumulative weight. No row is taken twice, and rows with missing values
    /// are left out.
    /// </summary>
    private static Matrix Subsample(HeldRows sample)
    {
        var (rows, weights) = MatrixRows.FromBlocks(sample);
        var (drawn, sum, step) = (new List<int>(), 0.0, weights.Sum() / Math.Min(MostRows, rows.Rows));
        for (int i = 0; i < rows.Rows; sum += weights[i++])
        {
            if (Math.Round((sum + weights[i]) / step) > Math.Round(sum / step) && RowMath.AreFinite(rows[i]))
                drawn.Add(i);
        }

        return rows.SelectRows(drawn);
    }

    /// <summary>Returns the share of the rows that lie less than a quarter of the way from a cluster boundary to their center.</summary>
    private static double ShareOnBoundaries(Matrix rows, Matrix centers, int[] labels)
    {
        var (toCenters, distances, squaredGaps) =
            (new PointDistances(centers), new double[centers.Rows], new Matrix(centers.Rows, centers.Rows));
        for (int c = 0; c < centers.Rows; c++)
            toCenters.Compute<Squared>((ReadOnlySpan<double>)centers[c], squaredGaps[c]);
        int count = 0;
        for (int i = 0; i < rows.Rows; i++)
        {
            toCenters.Compute<Squared>((ReadOnlySpan<double>)rows[i], distances);
            int label = labels[i];
            count += Enumerable.Range(0, centers.Rows)
                .Any(c => c != label && distances[c] - distances[label] < squaredGaps[label][c] / 4) ? 1 : 0;
        }

        return (double)count / rows.Rows;
    }

    /// <summary>Fits a mixture with full covariances. The model's units are the working units of the given rows.</summary>
    private static GaussianMixtureModel FitMixture(FitContext context, HeldRows rows, int clusters)
    {
        var data = context.Data with { Rows = rows, Units = new(new double[rows.Dimensions], lengthExponent: 0, weightExponent: 0) };
        var settings = new FitSettings(
            clusters, null, MostIterations, Tolerance, Restarts, MostRows, context.Settings.Seed, Progress: null);
        var options = new FullCovarianceOptions { NumberOfClusters = clusters };
        var subsampleContext = new FitContext(data, settings, new HashSet<long>(), context.Runner);
        return GaussianMixtureFit.Train(subsampleContext, options, TrainingLog.Silent());
    }

    /// <summary>Returns the share of the rows whose label is not the most common one in their group.</summary>
    private static double ShareOutsideMajority(int[] groups, int[] labels)
    {
        int inside = groups.Zip(labels).CountBy(row => row).GroupBy(pair => pair.Key.First).Sum(group => group.Max(pair => pair.Value));
        return 1 - ((double)inside / groups.Length);
    }

    /// <summary>The default options of a mixture, whose covariances are full.</summary>
    private sealed class FullCovarianceOptions : MixtureOptions;
}
