using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Validity;

/// <summary>
/// Accumulates weighted sums of the Euclidean distances r from the rows to the centers v, in the user's units.
/// <see cref="ValidityEvaluator"/> computes the Xie-Beni, Kwon, Fukuyama-Sugeno, Zahid SC and PBMF indices from them.
/// </summary>
/// <remarks>Each property whose name begins with "Why" returns a reason why some of those indices are undefined, or null.</remarks>
internal sealed class ScatterSums(Prototypes prototypes, ValidityIndices indices)
{
    // Two centers coincide if their distance is at most this fraction of the smaller cluster radius. Centers so close differ only by where
    // the iteration stopped.
    private const double CoincidenceTolerance = 1e-3;

    private readonly Matrix _centers = prototypes.Centers;
    private readonly ClusterSums[] _sums = new ClusterSums[prototypes.Centers.Rows];
    private readonly MeanSums _mean = new(prototypes.Centers.Columns);
    private readonly BlockDistances _toCenters = new(prototypes.Centers);
    private BlockDistances? _toMean;
    private double[] _weights = [];
    private double[]? _finalMean;
    private double _distancesToMean;

    /// <summary>The sum Σu²r² over all rows and clusters.</summary>
    public double Compactness => _sums.Sum(sums => sums.SumU2R2);

    /// <summary>The smallest squared distance between two centers.</summary>
    public double Separation => Math.Pow(ClusterPairs.Min(pair => _centers.Distance(pair.First, pair.Second)), 2);

    /// <summary>The mean squared distance from the centers to the mean of the rows: Σ‖v − x̄‖²/C.</summary>
    public double Spread => Enumerable.Range(0, _centers.Rows).Average(SquaredDistanceToMean);

    public double FukuyamaSugeno => _sums.Select((sums, c) => sums.SumUmR2 - (sums.SumUm * SquaredDistanceToMean(c))).Sum();

    /// <summary>The first term of Zahid's SC.</summary>
    public double SeparationOverCompactness => Spread / _sums.Sum(sums => sums.SumU > 0 ? sums.SumUmR2 / sums.SumU : 0);

    /// <summary>The PBMF index. It is valid only after every block has been passed to <see cref="AddDistancesToMean"/>.</summary>
    public double Pbmf => Math.Pow(
        _distancesToMean / _sums.Sum(sums => sums.SumUR) * ClusterPairs.Max(pair => _centers.Distance(pair.First, pair.Second))
            / _sums.Length,
        2);

    public string? WhyNoMembership => _sums.Any(sums => sums.SumU2 > 0) ? null : "Every membership is 0.";

    public string? WhyNoFuzzyWeight => _sums.Any(sums => sums.SumUm > 0) ? null : "Every membership, raised to the fuzzifier, is 0.";

    public string? WhyNoScatter => _sums.Any(sums => sums.SumUmR2 != 0) ? null : "Every row lies on its center.";

    public string? WhyNoMean => Array.FindIndex(Mean, double.IsNaN) is >= 0 and int slot
        ? $"Slot {slot} of the features is NaN in every row, so the rows have no mean."
        : null;

    public string? WhyCoincident =>
        !double.IsFinite(Compactness) ? IndexValues.OutOfRange : ClusterPairs.Where(Coincide)
            .Select(pair => $"The centers of clusters {pair.First + 1} and {pair.Second + 1} coincide.").FirstOrDefault();

    public string? WhyAllCoincident => double.IsFinite(Compactness) && ClusterPairs.All(Coincide) ? "All the centers coincide." : null;

    private double[] Mean => _finalMean ??= _mean.Mean();

    private IEnumerable<(int First, int Second)> ClusterPairs =>
        Enumerable.Range(0, _centers.Rows).SelectMany(second => Enumerable.Range(0, second).Select(first => (first, second)));

    /// <summary>
    /// Adds a block to the mean of the rows and to each cluster's sums, in the first pass. Only Σu² and Σu²r² are summed unless
    /// Fukuyama-Sugeno, Zahid's SC or PBMF was requested.
    /// </summary>
    public void Add(ScoredBlock block)
    {
        if (_weights.Length == 0)
            _weights = new double[block.Capacity];
        var weights = _weights.AsSpan(0, block.Count);
        var toCenters = _toCenters.Compute(block);
        _mean.Add(block, block.Weights);
        for (int c = 0; c < _sums.Length; c++)
        {
            ref var sums = ref _sums[c];
            var distances = toCenters[c][..block.Count];
            block.ComputeFuzzyWeights(c, 2, weights);
            sums.SumU2 += TensorPrimitives.Sum<double>(weights);
            sums.SumU2R2 += RowMath.Dot(weights, distances);
            if ((indices & (ValidityIndices.FukuyamaSugeno | ValidityIndices.ZahidSC | ValidityIndices.Pbmf)) == 0)
                continue;

            block.ComputeFuzzyWeights(c, prototypes.Fuzzifier, weights);
            sums.SumUm += TensorPrimitives.Sum<double>(weights);
            sums.SumUmR2 += RowMath.Dot(weights, distances);

            // Both buffers are reused: the weights become the row weight times u, and the squared distances r² become r.
            TensorPrimitives.Multiply(block.Memberships(c), block.Weights, weights);
            TensorPrimitives.Sqrt<double>(distances, distances);
            sums.SumU += TensorPrimitives.Sum<double>(weights);
            sums.SumUR += RowMath.Dot(weights, distances);
        }
    }

    /// <summary>Adds a block to Σ‖x − x̄‖. It is called in the second pass, when the mean of the rows is known.</summary>
    public void AddDistancesToMean(ScoredBlock block)
    {
        var distances = (_toMean ??= new(Matrix.FromRows([Mean]))).Compute(block)[0][..block.Count];
        TensorPrimitives.Sqrt<double>(distances, distances);
        _distancesToMean += RowMath.Dot(block.Weights, distances);
    }

    private double SquaredDistanceToMean(int cluster) => Math.Pow(TensorPrimitives.Distance<double>(_centers[cluster], Mean), 2);

    private bool Coincide((int First, int Second) pair) =>
        _centers.Distance(pair.First, pair.Second)
            <= CoincidenceTolerance * Math.Min(_sums[pair.First].Radius, _sums[pair.Second].Radius);

    /// <summary>One cluster's weighted sums over rows, in this order: Σu, Σur, Σu², Σu²r², Σu^m and Σu^m r².</summary>
    private record struct ClusterSums(
        double SumU, double SumUR, double SumU2, double SumU2R2, double SumUm, double SumUmR2)
    {
        /// <summary>The root mean square distance of the rows from the center, weighted by u².</summary>
        public readonly double Radius => SumU2 > 0 ? Math.Sqrt(SumU2R2 / SumU2) : 0;
    }
}
