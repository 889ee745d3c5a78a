using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Validity;

/// <summary>
/// Accumulates the weighted sums over rows that need only memberships. <see cref="ValidityEvaluator"/> computes indices from them, and the
/// sweep uses them to detect degenerate partitions.
/// </summary>
/// <param name="clusters">The number of clusters.</param>
/// <param name="indices">The requested indices. Costly sums that only other indices need are skipped.</param>
internal sealed class MembershipSums(int clusters, ValidityIndices indices)
{
    // A row's contrast is 1 − (second largest membership / largest membership). If its mean over the rows assigned to a cluster is below
    // this, that cluster is taken to coincide with another.
    private const double MinContrast = 0.05;

    private const int MaxOverlapClusters = 1000;

    private readonly double[] _sorted = new double[clusters];

    // For each cluster, over the rows that have their largest membership in it: the total weight, the number of rows, and the weighted sum
    // of the contrasts.
    private readonly double[] _clusterWeights = new double[clusters];
    private readonly long[] _rowCounts = new long[clusters];
    private readonly double[] _contrasts = new double[clusters];

    // For each pair of clusters (clusters x clusters), the entry above the diagonal is Σ min(u, u'), and the one below is Σ min(u, u')².
    // The matrix is empty unless Zahid's SC is computed.
    private readonly Matrix _overlaps =
        indices.HasFlag(ValidityIndices.ZahidSC) && clusters <= MaxOverlapClusters ? new(clusters, clusters) : new(0, 0);
    private double[] _scratch1 = [], _scratch2 = [];

    // Weighted sums over rows of: Σu², −Σ u ln u, the largest u, its square, and Σ min(u, u') over all pairs of clusters.
    private double _squares, _entropy, _largest, _largestSquared, _pairMinima;

    /// <summary>The total weight of the rows, which is N in the formulas.</summary>
    public double Weight { get; private set; }

    public double PartitionCoefficient => _squares / Weight;

    public double PartitionEntropy => _entropy / Weight;

    public double ChenLinkens => (_largest - (_pairMinima / (clusters * (clusters - 1.0) / 2))) / Weight;

    /// <summary>The second term of Zahid's SC. Two clusters that share no row add nothing.</summary>
    public double Overlap
    {
        get
        {
            double sum = 0;
            for (int c = 0; c < clusters; c++)
            {
                for (int other = c + 1; other < clusters; other++)
                    sum += _overlaps[c][other] > 0 ? _overlaps[other][c] / _overlaps[c][other] : 0;
            }

            return sum / (_largestSquared / _largest);
        }
    }

    /// <summary>The reason why the partition effectively has fewer clusters than its column declares, or null if it does not.</summary>
    public string? WhyDegenerate =>
        Enumerable.Range(0, clusters).Any(c => _contrasts[c] < MinContrast * _clusterWeights[c]) ? "Two of its centers coincide."
        : _clusterWeights.Contains(0) ? "One of its clusters is no row's first choice."
        : null;

    /// <summary>The number of clusters that hold only one or two rows and less than a fiftieth of the total weight.</summary>
    public int OutlierClusters => Enumerable.Range(0, clusters).Count(c => _rowCounts[c] is 1 or 2 && _clusterWeights[c] < Weight / 50);

    /// <summary>The reason why <see cref="Overlap"/> is not computed (too many clusters), or null.</summary>
    public string? WhyNoOverlap =>
        clusters > MaxOverlapClusters ? $"It takes every two clusters, and is computed for at most {MaxOverlapClusters}." : null;

    /// <summary>
    /// Adds a block to all the sums. The entropy and the overlaps of pairs of clusters are summed only if their indices were requested.
    /// </summary>
    public void Add(ScoredBlock block)
    {
        if (_scratch1.Length == 0)
            (_scratch1, _scratch2) = (new double[block.Capacity], new double[block.Capacity]);
        Span<double> scratch1 = _scratch1.AsSpan(0, block.Count), scratch2 = _scratch2.AsSpan(0, block.Count);
        Weight += TensorPrimitives.Sum(block.Weights);
        AddRows(block);
        for (int c = 0; c < clusters; c++)
        {
            var memberships = block.Memberships(c);
            TensorPrimitives.Multiply(memberships, block.Weights, scratch1);
            _squares += RowMath.Dot(scratch1, memberships);
            if (indices.HasFlag(ValidityIndices.PartitionEntropy))
            {
                // The floor makes 0 ln 0 come out as 0.
                TensorPrimitives.Max(memberships, 1e-300, scratch2);
                TensorPrimitives.Log<double>(scratch2, scratch2);
                _entropy -= RowMath.Dot(scratch1, scratch2);
            }

            for (int other = c + 1; other < _overlaps.Rows; other++)
            {
                TensorPrimitives.Min(memberships, block.Memberships(other), scratch1);
                TensorPrimitives.Multiply(scratch1, block.Weights, scratch2);
                _overlaps[c][other] += TensorPrimitives.Sum<double>(scratch2);
                _overlaps[other][c] += RowMath.Dot(scratch1, scratch2);
            }
        }
    }

    /// <summary>
    /// Adds the sums that need each row's memberships in sorted order: the largest membership, the minima of all pairs of clusters, and the
    /// contrast.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void AddRows(ScoredBlock block)
    {
        Span<double> sorted = _sorted;
        for (int i = 0; i < block.Count; i++)
        {
            // Once a row's memberships are sorted in ascending order, each is the minimum of every pair that it forms with a later one.
            block.CopyMemberships(i, sorted);
            sorted.Sort();
            double weight = block.Weights[i], largest = sorted[^1], minima = 0;
            for (int c = 0; c < clusters; c++)
                minima += sorted[c] * (clusters - 1 - c);
            _pairMinima += weight * minima;
            _largest += weight * largest;
            _largestSquared += weight * largest * largest;
            if (largest > 0)
            {
                _rowCounts[block.Label(i)]++;
                _clusterWeights[block.Label(i)] += weight;
                _contrasts[block.Label(i)] += weight * (clusters > 1 ? 1 - (sorted[^2] / largest) : 1);
            }
        }
    }
}
