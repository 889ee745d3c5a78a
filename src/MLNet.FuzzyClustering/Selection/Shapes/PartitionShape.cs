using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Evaluation;
using MLNet.FuzzyClustering.Evaluation.Validity;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Selection.Shapes;

/// <summary>
/// What the labels of a partition say about its number of clusters. None of it depends on the fuzzifier, or on the kind of model.
/// </summary>
internal sealed class PartitionShape
{
    // Keeps the likelihood finite when each cluster is one repeated row.
    private const double LeastScatter = 1e-15;

    // A cut shows two clusters if this share of the scatter along it lies between halves of at least this many rows.
    private const double ShareOfTwo = 0.85;
    private const int SmallestHalf = 10;

    // At this silhouette a row is four times as far from the next cluster as from its own.
    private const double FarSilhouette = 0.75;

    private const int DistinctRowsPerCluster = 10;

    private readonly int _rows, _dimensions;

    public PartitionShape(ShapeSample sample, int count, CancellationToken cancellation)
    {
        (_rows, _dimensions) = (sample.Rows.Rows, sample.Rows.Columns);
        var whole = Cluster.OfAll(sample.Rows);
        Cluster[] clusters =
            [.. Enumerable.Range(0, _rows).GroupBy(i => sample.Labels[i], (_, rows) => new Cluster(sample.Rows, [.. rows]))];
        double scatter = Math.Max(clusters.Sum(cluster => cluster.Scatter), LeastScatter * whole.Scatter);

        double units = 2.0 * _rows * _dimensions * sample.LengthExponent * Math.Log(2), bic = Bic(sample, clusters, count, scatter);
        (SphericalBic, BicGain) = (bic + units, Bic(sample, [whole], count: 1, whole.Scatter) - bic);

        var splits = Array.ConvertAll(clusters, cluster => cluster.Split());
        SplitGain = count * splits.Max(split => split.Gain) / scatter;
        DoubleClusters = clusters.Where((cluster, c) => IsDouble(cluster.Size, splits[c])).Count();
        var pairs = clusters.SelectMany((first, c) => clusters.Take(c).Select(second => (First: first, Second: second))).ToList();
        var weakest = pairs.Count > 0 && pairs.MinBy(pair => pair.First.MergeCost(pair.Second)) is var (x, y) ? x.CutFrom(y) : default;
        (MergeCost, WeakestShare) = (count * weakest.Gain / scatter, weakest.Share);

        double mean = scatter / _rows;
        double variance = clusters.Sum(cluster => cluster.SquaredRadii.Sum(r => Math.Pow((r / mean) - 1, 2))) / _rows;
        Dispersion = variance * _dimensions / 2;
        Silhouette = Silhouettes.Of(sample.Rows, [.. sample.Labels.Select(label => new Sampled<int>(label, 1, 1))], cancellation).Average();
        HasRowsForMore = sample.DistinctRows > DistinctRowsPerCluster * count;
    }

    /// <summary>The BIC of a mixture of round Gaussians with one variance, at the clusters' means and sizes. Smaller is better.</summary>
    public double SphericalBic { get; }

    /// <summary>How far <see cref="SphericalBic"/> is below that of a single cluster.</summary>
    public double BicGain { get; }

    /// <summary>The mean silhouette.</summary>
    public double Silhouette { get; }

    /// <summary>The most scatter that splitting one cluster removes, as a share of the mean scatter of a cluster.</summary>
    public double SplitGain { get; }

    /// <summary>The least scatter that merging two clusters adds, likewise.</summary>
    public double MergeCost { get; }

    /// <summary>The <see cref="Cut.Share"/> of the two clusters that cost least to merge.</summary>
    public double WeakestShare { get; }

    /// <summary>The variance of the rows' squared distances to their means, over what round Gaussians of one size give.</summary>
    public double Dispersion { get; }

    /// <summary>The clusters that are plainly two.</summary>
    public int DoubleClusters { get; }

    /// <summary>Whether the gaps between the clusters could hide finer ones from the measures.</summary>
    public bool IsFarApart => Silhouette >= FarSilhouette;

    /// <summary>Whether more clusters could be told from the repeats of single rows.</summary>
    public bool HasRowsForMore { get; }

    /// <summary>With many features any few rows fall into two far halves, so the bar rises with the features for each row.</summary>
    private bool IsDouble(int size, Cut cut) =>
        cut.SmallerHalf >= SmallestHalf && 1 - cut.Share < (1 - ShareOfTwo) / (1 + ((double)_dimensions / size));

    [MethodImpl(VectorKernel.HotLoop)]
    private double Bic(ShapeSample sample, Cluster[] clusters, int count, double scatter)
    {
        double variance = scatter / Math.Max(_rows - count, 1) / _dimensions;
        double likelihood = -0.5 * _rows * _dimensions * Math.Log(Math.Tau * variance);
        double[] logShares = [.. clusters.Select(cluster => Math.Log((double)cluster.Size / _rows))], terms = new double[clusters.Length];
        var means = new PointDistances(Matrix.FromRows([.. clusters.Select(cluster => cluster.Mean)]));
        for (int i = 0; i < _rows; i++)
        {
            double largest = double.NegativeInfinity, sum = 0;
            means.Compute<Squared>(sample.Rows[i], terms);
            for (int c = 0; c < clusters.Length; c++)
                largest = Math.Max(largest, terms[c] = logShares[c] - (terms[c] * means.Unit * means.Unit / (2 * variance)));

            foreach (double term in terms)
                sum += Math.Exp(term - largest);
            likelihood += largest + Math.Log(sum);
        }

        return (count * (_dimensions + 1.0) * Math.Log(_rows)) - (2 * likelihood);
    }
}
