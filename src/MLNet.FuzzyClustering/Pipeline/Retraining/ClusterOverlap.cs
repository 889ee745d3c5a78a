using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Drift;

namespace MLNet.FuzzyClustering.Pipeline.Retraining;

/// <summary>How the clusters of a previous model and of a new one share the new rows. Clusters are indices from 0.</summary>
internal sealed class ClusterOverlap
{
    // Rows that are this many times as far from their previous cluster as from their new one were never really in the previous one.
    private const double MostDistanceRatio = 2;

    private readonly FuzzyClusteringModel _previous, _model;

    // Each is previous x new clusters: the share of the rows in both, and the sums of their weighted distances under each model.
    private readonly Matrix _shares, _previousDistances, _distances;
    private readonly double[] _sizes;

    public ClusterOverlap(
        FuzzyClusteringModel previous, Placement[] before, FuzzyClusteringModel model, Placement[] after, double[] weights)
    {
        (_previous, _model, _sizes) = (previous, model, new double[model.NumberOfClusters]);
        Matrix Create() => new(previous.NumberOfClusters, model.NumberOfClusters);
        (_shares, _previousDistances, _distances) = (Create(), Create(), Create());
        double total = weights.Sum();
        foreach (var (was, now, weight) in before.Zip(after, weights).Where(row => row.First.Cluster >= 0 && row.Second.Cluster >= 0))
        {
            _sizes[now.Cluster] += weight / total;
            _shares[was.Cluster][now.Cluster] += weight / total;
            _previousDistances[was.Cluster][now.Cluster] += weight * was.Distance;
            _distances[was.Cluster][now.Cluster] += weight * now.Distance;
        }
    }

    public int PreviousCount => _shares.Rows;

    public int Count => _shares.Columns;

    /// <summary>Returns the share of all rows that are in both clusters.</summary>
    public double Share(int previous, int cluster) => _shares[previous][cluster];

    /// <summary>Returns the share of the previous cluster's rows that are in the new one, or NaN if it has none.</summary>
    public double KeptShare(int previous, int cluster) => Share(previous, cluster) / TensorPrimitives.Sum<double>(_shares[previous]);

    /// <summary>
    /// Returns the <see cref="Share"/>, reduced if the rows are farther from the previous cluster than from the new one. A previous model
    /// has to give the rows of a new, distant cluster some label, and that should count for little.
    /// </summary>
    public double Affinity(int previous, int cluster) =>
        Share(previous, cluster) / Math.Pow(Math.Max(DistanceRatio(previous, cluster), 1), 2);

    /// <summary>Whether the new cluster may be called the previous one: they have a good part of one's rows in common.</summary>
    public bool MayContinue(int previous, int cluster) => Share(previous, cluster) > 0 && !IsElsewhere(previous, cluster)
        && (KeptShare(previous, cluster) >= 1.0 / 3 || Share(previous, cluster) >= _sizes[cluster] / 2);

    /// <summary>
    /// Whether the new cluster lies in another place, so that the previous one has its rows only for want of a nearer one.
    /// </summary>
    public bool IsElsewhere(int previous, int cluster) =>
        DistanceRatio(previous, cluster) > MostDistanceRatio && HasMovedFar(previous, cluster);

    /// <summary>
    /// Whether the new center is farther from the previous one than half of the way to the previous center nearest to that.
    /// </summary>
    public bool HasMovedFar(int previous, int cluster) => PreviousCount > 1 && 2 * Movement(previous, cluster)
        > Enumerable.Range(0, PreviousCount).Where(other => other != previous)
            .Min(other => Distance(_previous.CenterMatrix[previous], _previous.CenterMatrix[other]));

    public double Movement(int previous, int cluster) => Distance(_previous.CenterMatrix[previous], _model.CenterMatrix[cluster]);

    /// <summary>Returns the Euclidean distance, also where its square does not fit a double.</summary>
    private static double Distance(ReadOnlySpan<double> first, ReadOnlySpan<double> second)
    {
        double[] difference = new double[first.Length];
        TensorPrimitives.Subtract(first, second, difference);
        double largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(difference));
        return double.IsNormal(largest) ? largest * Math.Sqrt(difference.Sum(value => value / largest * (value / largest))) : largest;
    }

    private double DistanceRatio(int previous, int cluster) =>
        _previousDistances[previous][cluster] / _distances[previous][cluster] is >= 0 and var ratio ? Math.Min(ratio, 1e50) : 1;
}
