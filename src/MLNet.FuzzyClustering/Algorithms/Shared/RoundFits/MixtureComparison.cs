using MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;
using MLNet.FuzzyClustering.Algorithms.Shared.Mixtures;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.Shared.RoundFits;

/// <summary>
/// Evidence that round clusters have cut through long or unequal ones. A boundary through dense rows alone is no such evidence, as
/// true clusters overlap too. So a Gaussian mixture is fitted to a small sample, and has to find others that stand apart.
/// </summary>
/// <param name="First">One of the two round clusters that share the most rows of one of the mixture's.</param>
/// <param name="Second">The other.</param>
/// <param name="MovedShare">The share of the rows that are not with the greater part of their group in the other partition.</param>
internal sealed record MixtureComparison(int First, int Second, double MovedShare)
{
    // These keep the check to a small part of a fit's time, and the mixture to sizes that so few rows can determine.
    private const int MostRows = 800, MostFeatures = 16, MostClusters = 12, FewestRowsPerFeature = 8;
    private const int Restarts = 3, MostIterations = 40;
    private const double Tolerance = 0.01;

    // The least share of the rows on boundaries, the least that the mixture moves, and the least mean of its largest posteriors.
    private const double LeastShareOnBoundaries = 0.05, LeastMovedShare = 0.15, LeastCertainty = 0.9;

    /// <returns>Null if there is no such evidence, or if the fit is too large to check.</returns>
    public static MixtureComparison? Find(FitContext context, Matrix centers)
    {
        if (centers.Rows is < 2 or > MostClusters || centers.Columns > MostFeatures)
            return null;
        var rows = Draw(context.Sample);
        if (rows.Rows < FewestRowsPerFeature * (centers.Columns + 1) * centers.Rows)
            return null;
        var blocks = MatrixRows.ToBlocks(rows);
        int[] round = NearestCenterStatistics.AssignLabels(centers, blocks, context.Runner.Cancellation);
        if (ShareOnBoundaries(rows, centers, round) < LeastShareOnBoundaries)
            return null;

        var mixture = FitMixture(context, blocks, centers.Rows);
        var (labels, certainty, posterior) = (new int[rows.Rows], 0.0, new float[centers.Rows]);
        for (int i = 0; i < rows.Rows; i++)
        {
            mixture.GetMemberships(rows[i], posterior);
            labels[i] = Array.IndexOf(posterior, posterior.Max());
            certainty += posterior.Max() / rows.Rows;
        }

        double moved = Math.Max(ShareOutsideMajority(labels, round), ShareOutsideMajority(round, labels));

        // With more clusters than the data has, a mixture parks the spare ones on a few rows, and is certain of the others.
        bool usesAll = labels.CountBy(label => label).Count(size => size.Value > 2 * (centers.Columns + 1)) == centers.Rows;
        if (!(usesAll && moved >= LeastMovedShare && certainty >= LeastCertainty))
            return null;
        var shared = labels.Zip(round).GroupBy(row => row.First, row => row.Second)
            .Select(group => group.CountBy(label => label).OrderByDescending(part => part.Value).ToArray())
            .Where(parts => parts.Length > 1).MaxBy(parts => parts[1].Value);
        return shared is null ? null : new(shared[0].Key, shared[1].Key, moved);
    }

    /// <summary>The complete rows of a sample, at even steps of their running weight, and none twice.</summary>
    private static Matrix Draw(HeldRows sample)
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

    /// <summary>The share of the rows that are less than a quarter of the way from a boundary to their center.</summary>
    private static double ShareOnBoundaries(Matrix rows, Matrix centers, int[] labels)
    {
        var (toCenters, distances, gaps) = (new PointDistances(centers), new double[centers.Rows], new Matrix(centers.Rows, centers.Rows));
        for (int c = 0; c < centers.Rows; c++)
            toCenters.Compute<Squared>((ReadOnlySpan<double>)centers[c], gaps[c]);
        int count = 0;
        for (int i = 0; i < rows.Rows; i++)
        {
            toCenters.Compute<Squared>((ReadOnlySpan<double>)rows[i], distances);
            int own = labels[i];
            count += Enumerable.Range(0, centers.Rows).Any(c => c != own && distances[c] - distances[own] < gaps[own][c] / 4) ? 1 : 0;
        }

        return (double)count / rows.Rows;
    }

    /// <summary>The model is in the working units of the rows.</summary>
    private static GaussianMixtureModel FitMixture(FitContext context, HeldRows rows, int clusters)
    {
        var data = context.Data with { Rows = rows, Units = new(new double[rows.Dimensions], lengthExponent: 0, weightExponent: 0) };
        var settings = new FitSettings(clusters, null, MostIterations, Tolerance, Restarts, MostRows, context.Settings.Seed, Progress: null);
        var options = new FullCovarianceOptions { NumberOfClusters = clusters };
        var small = new FitContext(data, settings, new HashSet<long>(), context.Runner);
        return GaussianMixtureFit.Train(new EllipticalSetup(small, standIns: null, options, TrainingLog.Silent()), options);
    }

    private static double ShareOutsideMajority(int[] groups, int[] labels)
    {
        int inside = groups.Zip(labels).CountBy(row => row).GroupBy(cell => cell.Key.First).Sum(group => group.Max(cell => cell.Value));
        return 1 - ((double)inside / groups.Length);
    }

    /// <summary>The default options of a mixture, whose covariances are full.</summary>
    private sealed class FullCovarianceOptions : MixtureOptions;
}
