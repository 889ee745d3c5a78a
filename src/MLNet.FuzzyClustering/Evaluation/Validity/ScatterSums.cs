using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Validity;

/// <summary>The sums over rows of their distances r to the centers, and the indices that follow from them.</summary>
internal sealed class ScatterSums(Prototypes prototypes, ValidityIndices indices)
{
    // Centers closer than this share of the tighter one's radius differ only by where their iteration stopped.
    private const double Coincidence = 1e-3;

    private readonly Matrix _centers = prototypes.Centers;
    private readonly ClusterSums[] _sums = new ClusterSums[prototypes.Centers.Rows];
    private readonly MeanSums _mean = new(prototypes.Centers.Columns);
    private readonly BlockDistances _toCenters = new(prototypes.Centers);
    private BlockDistances? _toMean;
    private double[] _weights = [];
    private double[]? _finalMean;
    private double _distancesToMean;

    /// <summary>Σu²r².</summary>
    public double Compactness => _sums.Sum(sums => sums.SquaredScatter);

    /// <summary>The least squared distance between two centers.</summary>
    public double Separation => Math.Pow(Pairs.Min(pair => _centers.Distance(pair.First, pair.Second)), 2);

    /// <summary>Σ‖v − x̄‖²/C.</summary>
    public double Spread => Enumerable.Range(0, _centers.Rows).Average(SquaredDistanceToMean);

    public double FukuyamaSugeno => _sums.Select((sums, c) => sums.RaisedScatter - (sums.Raised * SquaredDistanceToMean(c))).Sum();

    /// <summary>The first term of Zahid's SC.</summary>
    public double SeparationOverCompactness => Spread / _sums.Sum(sums => sums.Size > 0 ? sums.RaisedScatter / sums.Size : 0);

    /// <summary>Needs <see cref="AddDistancesToMean"/>.</summary>
    public double Pbmf => Math.Pow(
        _distancesToMean / _sums.Sum(sums => sums.Distances) * Pairs.Max(pair => _centers.Distance(pair.First, pair.Second)) / _sums.Length,
        2);

    public string? WhyNoMembership => _sums.Any(sums => sums.Squared > 0) ? null : "Every membership is 0.";

    public string? WhyNoneRaised => _sums.Any(sums => sums.Raised > 0) ? null : "Every membership, raised to the fuzzifier, is 0.";

    public string? WhyNoScatter => _sums.Any(sums => sums.RaisedScatter != 0) ? null : "Every row lies on its center.";

    public string? WhyNoMean => Array.FindIndex(Mean, double.IsNaN) is >= 0 and int slot
        ? $"Slot {slot} of the features is NaN in every row, so the rows have no mean."
        : null;

    public string? WhyCoincident =>
        !double.IsFinite(Compactness) ? IndexValues.OutOfRange : Pairs.Where(Coincide)
            .Select(pair => $"The centers of clusters {pair.First + 1} and {pair.Second + 1} coincide.").FirstOrDefault();

    public string? WhyAllCoincident => double.IsFinite(Compactness) && Pairs.All(Coincide) ? "All the centers coincide." : null;

    private double[] Mean => _finalMean ??= _mean.Mean();

    private IEnumerable<(int First, int Second)> Pairs =>
        Enumerable.Range(0, _centers.Rows).SelectMany(second => Enumerable.Range(0, second).Select(first => (first, second)));

    public void Add(ScoredBlock block)
    {
        if (_weights.Length == 0)
            _weights = new double[block.Height];
        var weights = _weights.AsSpan(0, block.Count);
        var toCenters = _toCenters.Compute(block);
        _mean.Add(block, block.Weights);
        for (int c = 0; c < _sums.Length; c++)
        {
            ref var sums = ref _sums[c];
            var distances = toCenters[c][..block.Count];
            block.RaisedWeights(c, 2, weights);
            sums.Squared += TensorPrimitives.Sum<double>(weights);
            sums.SquaredScatter += RowMath.Dot(weights, distances);
            if ((indices & (ValidityIndices.FukuyamaSugeno | ValidityIndices.ZahidSC | ValidityIndices.Pbmf)) == 0)
                continue;

            block.RaisedWeights(c, prototypes.Fuzzifier, weights);
            sums.Raised += TensorPrimitives.Sum<double>(weights);
            sums.RaisedScatter += RowMath.Dot(weights, distances);

            TensorPrimitives.Multiply(block.Memberships(c), block.Weights, weights);
            TensorPrimitives.Sqrt<double>(distances, distances);
            sums.Size += TensorPrimitives.Sum<double>(weights);
            sums.Distances += RowMath.Dot(weights, distances);
        }
    }

    /// <summary>For the second reading, when the mean is known.</summary>
    public void AddDistancesToMean(ScoredBlock block)
    {
        var distances = (_toMean ??= new(Matrix.FromRows([Mean]))).Compute(block)[0][..block.Count];
        TensorPrimitives.Sqrt<double>(distances, distances);
        _distancesToMean += RowMath.Dot(block.Weights, distances);
    }

    private double SquaredDistanceToMean(int cluster) => Math.Pow(TensorPrimitives.Distance<double>(_centers[cluster], Mean), 2);

    private bool Coincide((int First, int Second) pair) =>
        _centers.Distance(pair.First, pair.Second) <= Coincidence * Math.Min(_sums[pair.First].Radius, _sums[pair.Second].Radius);

    /// <summary>One cluster's Σu and Σur; Σu² and Σu²r²; Σu^m and Σu^m r².</summary>
    private record struct ClusterSums(
        double Size, double Distances, double Squared, double SquaredScatter, double Raised, double RaisedScatter)
    {
        public readonly double Radius => Squared > 0 ? Math.Sqrt(SquaredScatter / Squared) : 0;
    }
}
