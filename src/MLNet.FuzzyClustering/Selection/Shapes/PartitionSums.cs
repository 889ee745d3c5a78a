using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>The statistics of one cluster that <see cref="PartitionShape"/> keeps, in the sample's working units.</summary>
/// <param name="Mean">The weighted mean of the cluster's rows.</param>
/// <param name="Weight">The total weight of the rows.</param>
/// <param name="EffectiveRows">The number of rows, or their total weight if that is larger.</param>
/// <param name="Scatter">The weighted sum of the rows' squared distances to the mean.</param>
/// <param name="Split">The best split of the rows in two that was found.</param>
internal sealed record ClusterMoments(double[] Mean, double Weight, double EffectiveRows, double Scatter, Bisection Split)
{
    /// <summary>The mean squared distance of a row from the mean.</summary>
    public double Variance => Scatter / Weight;

    public static ClusterMoments Of(CenteredRows rows) =>
        new(rows.Mean, rows.Weight, Math.Max(rows.Size, rows.Weight), rows.Scatter, rows.Split());
}

/// <summary>
/// The sums for <see cref="PartitionShape"/> that need each row's distance to every cluster's mean, in the sample's working units.
/// Computing them takes time in proportion to rows x clusters.
/// </summary>
internal sealed class PartitionSums
{
    // A term whose logarithm is this far below that of the largest term is lost in the rounding of their sum.
    private const double NegligibleLogRatio = -40;

    private readonly ClusterMoments[] _clusters;
    private readonly double[] _variances, _logShares, _silhouettes;

    // Both are clusters x clusters. _squaredGaps[a][b] is the squared distance between the means of a and b. _squaredOffsets[a][b] is the
    // weighted sum, over the rows of a, of the squared offset toward b that AddRow computes.
    private readonly Matrix _squaredGaps, _squaredOffsets;

    /// <param name="sample">The rows.</param>
    /// <param name="labels">Each row's index into <paramref name="clusters"/>.</param>
    /// <param name="clusters">The clusters, none of which is empty.</param>
    /// <param name="variance">The variance of each feature within a cluster, which the likelihood uses.</param>
    public PartitionSums(ShapeSample sample, int[] labels, ClusterMoments[] clusters, double variance)
    {
        int count = clusters.Length;
        var means = Matrix.FromRows(Array.ConvertAll(clusters, cluster => cluster.Mean));
        (_clusters, _silhouettes, _squaredGaps, _squaredOffsets) = (clusters, new double[count], new(count, count), new(count, count));
        _variances = Array.ConvertAll(clusters, cluster => cluster.Variance);
        _logShares = Array.ConvertAll(clusters, cluster => Math.Log(cluster.Weight / sample.TotalWeight));

        var (toMeans, squaredDistances) = (new PointDistances(means), new double[count]);
        void ComputeSquaredDistances(ReadOnlySpan<double> point, Span<double> squared)
        {
            toMeans.Compute<Squared>(point, squared);
            RowMath.Scale(squared, toMeans.Unit, toMeans.Unit);
        }

        for (int c = 0; c < count; c++)
            ComputeSquaredDistances(means[c], _squaredGaps[c]);
        LogLikelihood = -0.5 * sample.TotalWeight * means.Columns * Math.Log(Math.Tau * variance);
        for (int i = 0; i < labels.Length; i++)
        {
            ComputeSquaredDistances(sample.Rows[i], squaredDistances);
            AddRow(squaredDistances, labels[i], sample.Weights[i]);
            LogLikelihood += sample.Weights[i] * LogDensity(squaredDistances, 0.5 / variance);
            FourthPowers += sample.Weights[i] * squaredDistances[labels[i]] * squaredDistances[labels[i]];
        }
    }

    /// <summary>
    /// The log-likelihood of the rows under a mixture of round Gaussians with one variance, with the clusters' means and weights.
    /// </summary>
    public double LogLikelihood { get; }

    /// <summary>The weighted sum of the fourth powers of the rows' distances to their means.</summary>
    public double FourthPowers { get; }

    /// <summary>The mean silhouette of a cluster's rows, with root-mean-square distances to clusters in place of mean ones.</summary>
    public double Silhouette(int cluster) => _silhouettes[cluster] / _clusters[cluster].Weight;

    /// <summary>The rise in scatter if two clusters were one (Ward's distance).</summary>
    public double MergeCost(int a, int b) => _squaredGaps[a][b] / ((1 / _clusters[a].Weight) + (1 / _clusters[b].Weight));

    /// <summary>Returns the scatter of two clusters' rows about their own means, measured along the line between the means.</summary>
    public double ScatterAlongGap(int a, int b) =>
        _squaredGaps[a][b] > 0 ? (_squaredOffsets[a][b] + _squaredOffsets[b][a]) / (4 * _squaredGaps[a][b]) : 0;

    /// <summary>
    /// Returns the distance between two clusters' means, in standard deviations of their rows along the line between them. With many
    /// features, chance alone puts the means of small clusters far apart, so that part of the distance is subtracted.
    /// </summary>
    public double Separation(int a, int b)
    {
        var (first, second) = (_clusters[a], _clusters[b]);
        double byChance =
            (first.Variance / Math.Max(first.EffectiveRows - 1, 1)) + (second.Variance / Math.Max(second.EffectiveRows - 1, 1));
        double effectiveRows = first.EffectiveRows + second.EffectiveRows;
        double variance = ScatterAlongGap(a, b) / (first.Weight + second.Weight) * effectiveRows / Math.Max(effectiveRows - 2, 1);
        return _squaredGaps[a][b] > byChance ? Math.Sqrt((_squaredGaps[a][b] - byChance) / variance) : 0;
    }

    /// <summary>
    /// Adds one row to its cluster's squared offsets and silhouette. <paramref name="squaredDistances"/> holds the row's squared distance
    /// to each cluster's mean. A cluster of fewer than two effective rows keeps a silhouette of 0.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void AddRow(ReadOnlySpan<double> squaredDistances, int label, double weight)
    {
        Span<double> gaps = _squaredGaps[label], offsets = _squaredOffsets[label];
        (double toAssignedMean, double nearest) = (squaredDistances[label], double.PositiveInfinity);
        for (int c = 0; c < squaredDistances.Length; c++)
        {
            // The offset is the row's displacement from its mean along the line to the mean of c, times −2 times the length of that line.
            double offset = squaredDistances[c] - toAssignedMean - gaps[c];
            offsets[c] += weight * offset * offset;
            if (c != label)
                nearest = double.MinNative(nearest, squaredDistances[c] + _variances[c]);
        }

        double effectiveRows = _clusters[label].EffectiveRows;
        if (effectiveRows < 2 || double.IsInfinity(nearest))
            return;
        var (within, between) = (Math.Sqrt((toAssignedMean + _variances[label]) * effectiveRows / (effectiveRows - 1)), Math.Sqrt(nearest));
        _silhouettes[label] += within == between ? 0 : weight * (between - within) / Math.Max(within, between);
    }

    /// <summary>
    /// Returns the logarithm of the mixture's density at a row, without the Gaussian's normalizing constant. <paramref name="precision"/>
    /// is 1/(2 variance).
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private double LogDensity(ReadOnlySpan<double> squaredDistances, double precision)
    {
        double largest = double.NegativeInfinity, sum = 0;
        for (int c = 0; c < squaredDistances.Length; c++)
            largest = double.MaxNative(largest, _logShares[c] - (squaredDistances[c] * precision));
        for (int c = 0; c < squaredDistances.Length; c++)
        {
            if (_logShares[c] - (squaredDistances[c] * precision) - largest is > NegligibleLogRatio and double term)
                sum += Math.Exp(term);
        }

        return largest + Math.Log(sum);
    }
}
