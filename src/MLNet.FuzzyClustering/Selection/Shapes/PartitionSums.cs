using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>What is kept of one cluster of a partition.</summary>
/// <param name="Mean">That of its rows.</param>
/// <param name="Weight">Their weight.</param>
/// <param name="Rows">Their number, or their weight if that is more.</param>
/// <param name="Scatter">Their weighted squared distances to the mean.</param>
/// <param name="Split">The best way to cut them in two.</param>
internal sealed record ClusterMoments(double[] Mean, double Weight, double Rows, double Scatter, Cut Split)
{
    /// <summary>The mean squared distance of a row from the mean.</summary>
    public double Variance => Scatter / Weight;

    public static ClusterMoments Of(Cluster rows) =>
        new(rows.Mean, rows.Weight, Math.Max(rows.Size, rows.Weight), rows.Scatter, rows.Split());
}

/// <summary>The sums that need each row's distance to every cluster's mean. They take time in proportion to rows times clusters.</summary>
internal sealed class PartitionSums
{
    // A term this far below the largest, in logarithms, is lost in the rounding of their sum.
    private const double Negligible = -40;

    private readonly ClusterMoments[] _clusters;
    private readonly double[] _variances, _logShares, _silhouettes;

    // At [a][b], the squared distance between two means, and the weighted squares of what AddRow calls offsets, over the rows of a.
    private readonly Matrix _squaredGaps, _squaredOffsets;

    /// <param name="sample">The rows.</param>
    /// <param name="labels">Each row's index in the clusters.</param>
    /// <param name="clusters">None is empty.</param>
    /// <param name="variance">That of each feature within a cluster, for the likelihood.</param>
    public PartitionSums(ShapeSample sample, int[] labels, ClusterMoments[] clusters, double variance)
    {
        int count = clusters.Length;
        var means = Matrix.FromRows(Array.ConvertAll(clusters, cluster => cluster.Mean));
        (_clusters, _silhouettes, _squaredGaps, _squaredOffsets) = (clusters, new double[count], new(count, count), new(count, count));
        _variances = Array.ConvertAll(clusters, cluster => cluster.Variance);
        _logShares = Array.ConvertAll(clusters, cluster => Math.Log(cluster.Weight / sample.TotalWeight));

        var (toMeans, distances) = (new PointDistances(means), new double[count]);
        void Measure(ReadOnlySpan<double> point, Span<double> squared)
        {
            toMeans.Compute<Squared>(point, squared);
            RowMath.Scale(squared, toMeans.Unit, toMeans.Unit);
        }

        for (int c = 0; c < count; c++)
            Measure(means[c], _squaredGaps[c]);
        LogLikelihood = -0.5 * sample.TotalWeight * means.Columns * Math.Log(Math.Tau * variance);
        for (int i = 0; i < labels.Length; i++)
        {
            Measure(sample.Rows[i], distances);
            AddRow(distances, labels[i], sample.Weights[i]);
            LogLikelihood += sample.Weights[i] * LogDensity(distances, 0.5 / variance);
            FourthPowers += sample.Weights[i] * distances[labels[i]] * distances[labels[i]];
        }
    }

    /// <summary>Under a mixture of round Gaussians with one variance, at the clusters' means and weights.</summary>
    public double LogLikelihood { get; }

    /// <summary>The weighted sum of the fourth powers of the rows' distances to their means.</summary>
    public double FourthPowers { get; }

    /// <summary>The mean silhouette of a cluster's rows, with root-mean-square distances to clusters in place of mean ones.</summary>
    public double Silhouette(int cluster) => _silhouettes[cluster] / _clusters[cluster].Weight;

    /// <summary>The rise in scatter if two clusters were one (Ward's distance).</summary>
    public double MergeCost(int a, int b) => _squaredGaps[a][b] / ((1 / _clusters[a].Weight) + (1 / _clusters[b].Weight));

    /// <summary>The scatter of two clusters' rows about their own means, along the line between those.</summary>
    public double ScatterAlongGap(int a, int b) =>
        _squaredGaps[a][b] > 0 ? (_squaredOffsets[a][b] + _squaredOffsets[b][a]) / (4 * _squaredGaps[a][b]) : 0;

    /// <summary>
    /// The distance between two means, in standard deviations of their rows along that line. With many features, chance alone sets
    /// the means of a few rows far apart, and that part is taken off.
    /// </summary>
    public double Separation(int a, int b)
    {
        var (first, second) = (_clusters[a], _clusters[b]);
        double byChance = (first.Variance / Math.Max(first.Rows - 1, 1)) + (second.Variance / Math.Max(second.Rows - 1, 1));
        double rows = first.Rows + second.Rows;
        double variance = ScatterAlongGap(a, b) / (first.Weight + second.Weight) * rows / Math.Max(rows - 2, 1);
        return _squaredGaps[a][b] > byChance ? Math.Sqrt((_squaredGaps[a][b] - byChance) / variance) : 0;
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private void AddRow(ReadOnlySpan<double> distances, int label, double weight)
    {
        Span<double> gaps = _squaredGaps[label], offsets = _squaredOffsets[label];
        (double own, double nearest) = (distances[label], double.PositiveInfinity);
        for (int c = 0; c < distances.Length; c++)
        {
            // How far the row lies from its mean along the line to c, times twice the length of that line.
            double offset = distances[c] - own - gaps[c];
            offsets[c] += weight * offset * offset;
            if (c != label)
                nearest = double.MinNative(nearest, distances[c] + _variances[c]);
        }

        double rows = _clusters[label].Rows;
        if (rows < 2 || double.IsInfinity(nearest))
            return;
        var (within, between) = (Math.Sqrt((own + _variances[label]) * rows / (rows - 1)), Math.Sqrt(nearest));
        _silhouettes[label] += within == between ? 0 : weight * (between - within) / Math.Max(within, between);
    }

    /// <summary>Without the Gaussian's normalizing constant.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private double LogDensity(ReadOnlySpan<double> distances, double precision)
    {
        double largest = double.NegativeInfinity, sum = 0;
        for (int c = 0; c < distances.Length; c++)
            largest = double.MaxNative(largest, _logShares[c] - (distances[c] * precision));
        for (int c = 0; c < distances.Length; c++)
        {
            if (_logShares[c] - (distances[c] * precision) - largest is > Negligible and double term)
                sum += Math.Exp(term);
        }

        return largest + Math.Log(sum);
    }
}
