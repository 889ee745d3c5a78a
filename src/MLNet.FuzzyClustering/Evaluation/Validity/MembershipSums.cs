using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Validity;

/// <summary>The sums over rows that need only their memberships.</summary>
/// <param name="clusters">The number of clusters.</param>
/// <param name="indices">The wanted ones. The costly sums of others are left out.</param>
internal sealed class MembershipSums(int clusters, ValidityIndices indices)
{
    // A cluster's own rows should belong to it at least this much more than to the next one.
    private const double LeastContrast = 0.05;

    private const int MostOverlapClusters = 1000;

    private readonly double[] _sorted = new double[clusters];
    private readonly double[] _sizes = new double[clusters];
    private readonly long[] _rows = new long[clusters];
    private readonly double[] _contrasts = new double[clusters];

    // Above the diagonal Σ min(u, u'), and below it Σ min(u, u')².
    private readonly Matrix _overlaps =
        indices.HasFlag(ValidityIndices.ZahidSC) && clusters <= MostOverlapClusters ? new(clusters, clusters) : new(0, 0);
    private double[] _first = [], _second = [];
    private double _squares, _entropy, _largest, _largestSquared, _pairMinima;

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

    /// <summary>Why the partition has fewer clusters in effect than in name, or null.</summary>
    public string? WhyDegenerate =>
        Enumerable.Range(0, clusters).Any(c => _contrasts[c] < LeastContrast * _sizes[c]) ? "Two of its centers coincide."
        : _sizes.Contains(0) ? "One of its clusters is no row's first choice."
        : null;

    /// <summary>The clusters that hold one or two rows, and less than a fiftieth of the weight.</summary>
    public int OutlierClusters => Enumerable.Range(0, clusters).Count(c => _rows[c] is 1 or 2 && _sizes[c] < Weight / 50);

    public string? WhyNoOverlap =>
        clusters > MostOverlapClusters ? $"It takes every two clusters, and is computed for at most {MostOverlapClusters}." : null;

    public void Add(ScoredBlock block)
    {
        if (_first.Length == 0)
            (_first, _second) = (new double[block.Height], new double[block.Height]);
        Span<double> first = _first.AsSpan(0, block.Count), second = _second.AsSpan(0, block.Count);
        Weight += TensorPrimitives.Sum(block.Weights);
        AddRows(block);
        for (int c = 0; c < clusters; c++)
        {
            var memberships = block.Memberships(c);
            TensorPrimitives.Multiply(memberships, block.Weights, first);
            _squares += RowMath.Dot(first, memberships);
            if (indices.HasFlag(ValidityIndices.PartitionEntropy))
            {
                // The floor makes 0 ln 0 come out as 0.
                TensorPrimitives.Max(memberships, 1e-300, second);
                TensorPrimitives.Log<double>(second, second);
                _entropy -= RowMath.Dot(first, second);
            }

            for (int other = c + 1; other < _overlaps.Rows; other++)
            {
                TensorPrimitives.Min(memberships, block.Memberships(other), first);
                TensorPrimitives.Multiply(first, block.Weights, second);
                _overlaps[c][other] += TensorPrimitives.Sum<double>(second);
                _overlaps[other][c] += RowMath.Dot(first, second);
            }
        }
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private void AddRows(ScoredBlock block)
    {
        Span<double> sorted = _sorted;
        for (int i = 0; i < block.Count; i++)
        {
            // In a sorted row, each membership is the minimum of its pairs with all those after it.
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
                _rows[block.Label(i)]++;
                _sizes[block.Label(i)] += weight;
                _contrasts[block.Label(i)] += weight * (clusters > 1 ? 1 - (sorted[^2] / largest) : 1);
            }
        }
    }
}
