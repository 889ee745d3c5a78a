using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Evaluation;

/// <summary>Some rows with their memberships, in doubles and column by column, so that sums over rows vectorize.</summary>
internal sealed class ScoredBlock
{
    private const int MostRows = 512, MostValues = 1 << 18;

    private readonly Matrix _memberships;
    private readonly Matrix _features;
    private readonly double[] _weights;
    private readonly int[] _labels;
    private readonly int[] _observed;

    public ScoredBlock(int clusters, int dimensions)
    {
        Height = Math.Clamp(MostValues / (clusters + dimensions), 1, MostRows);
        (_memberships, _features) = (new(clusters, Height), new(dimensions, Height));
        (_weights, _labels, _observed) = (new double[Height], new int[Height], new int[Height]);
    }

    public int Height { get; }

    public int Clusters => _memberships.Rows;

    public int Dimensions => _features.Rows;

    public int Count { get; private set; }

    public bool HasMissing { get; private set; }

    public ReadOnlySpan<double> Weights => _weights.AsSpan(0, Count);

    public ReadOnlySpan<double> Memberships(int cluster) => _memberships[cluster][..Count];

    public ReadOnlySpan<double> Feature(int feature) => _features[feature][..Count];

    public int Label(int row) => _labels[row];

    public bool IsComplete(int row) => _observed[row] == Dimensions;

    public void Clear() => (Count, HasMissing) = (0, false);

    [MethodImpl(VectorKernel.HotLoop)]
    public void Add(ReadOnlySpan<double> memberships, int label, ReadOnlySpan<double> features, int observed, double weight)
    {
        Scatter(memberships, _memberships.Values);
        Scatter(features, _features.Values);
        (_labels[Count], _observed[Count], _weights[Count]) = (label, observed, weight);
        HasMissing |= observed < features.Length;
        Count++;
    }

    /// <summary>Offers the rows to a sample, which calls <paramref name="copy"/> for those that it keeps.</summary>
    public void Offer<T>(PrioritySample<T> sample, Func<ScoredBlock, int, T> copy, bool completeOnly)
    {
        int row = 0;
        var copyRow = () => copy(this, row);
        for (; row < Count; row++)
        {
            if (!completeOnly || IsComplete(row))
                sample.Offer(_weights[row], copyRow);
        }
    }

    public void CopyMemberships(int row, Span<double> destination) => Gather(_memberships.Values, row, destination);

    public void CopyFeatures(int row, Span<double> destination) => Gather(_features.Values, row, destination);

    /// <summary>The squared distance from each row to a point. Where values are missing it is the partial distance.</summary>
    public void SquaredDistances(ReadOnlySpan<double> point, Span<double> distances)
    {
        distances.Clear();
        for (int j = 0; j < point.Length; j++)
            RowMath.AddSquaredDifferences(distances, Feature(j), point[j]);
        for (int i = 0; HasMissing && i < Count; i++)
            distances[i] *= (double)point.Length / _observed[i];
    }

    /// <summary>Each row's weight times its membership to a power.</summary>
    public void RaisedWeights(int cluster, double exponent, Span<double> weights)
    {
        var memberships = Memberships(cluster);
        if (exponent == 2)
        {
            TensorPrimitives.Multiply(memberships, memberships, weights);
        }
        else
        {
            TensorPrimitives.Log(memberships, weights);
            TensorPrimitives.Multiply(weights, exponent, weights);
            TensorPrimitives.Exp(weights, weights);
        }

        TensorPrimitives.Multiply(weights, Weights, weights);
    }

    private void Scatter(ReadOnlySpan<double> row, double[] columns)
    {
        for (int j = 0, at = Count; j < row.Length; j++, at += Height)
            columns[at] = row[j];
    }

    private void Gather(double[] columns, int row, Span<double> destination)
    {
        for (int j = 0, at = row; j < destination.Length; j++, at += Height)
            destination[j] = columns[at];
    }
}
