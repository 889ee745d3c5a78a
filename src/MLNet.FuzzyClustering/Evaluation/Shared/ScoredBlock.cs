using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>
/// A buffer of up to 512 scored rows with their memberships, features and weights, which <see cref="ScoredRows"/> fills for the evaluators.
/// The values are doubles in the user's units, stored column by column so that sums over rows vectorize. If there are many features, they
/// are stored row by row instead, which lets sparse rows stay sparse. It is unrelated to the blocks of training, which hold floats in
/// working units.
/// </summary>
internal sealed class ScoredBlock
{
    private const int MaxRows = 512, MaxValues = 1 << 18;

    /// <summary>The largest number of features that is stored column by column.</summary>
    public const int MaxColumnwiseFeatures = 256;

    // The matrices are clusters x rows and features x rows. The features are in either _rows or _features, and the other is empty.
    private readonly Matrix _memberships;
    private readonly StoredRow[] _rows;
    private readonly Matrix _features;
    private readonly double[] _weights;
    private readonly int[] _labels;
    private readonly int[] _observed;

    public ScoredBlock(int clusters, int dimensions)
    {
        Capacity = Math.Clamp(MaxValues / (clusters + dimensions), 1, MaxRows);
        (Dimensions, _memberships) = (dimensions, new(clusters, Capacity));
        (_features, _rows) = StoresRows(dimensions) ? (new Matrix(0, Capacity), new StoredRow[Capacity]) : (new(dimensions, Capacity), []);
        (_weights, _labels, _observed) = (new double[Capacity], new int[Capacity], new int[Capacity]);
    }

    /// <summary>The number of rows that the block can hold.</summary>
    public int Capacity { get; }

    public int Clusters => _memberships.Rows;

    public int Dimensions { get; }

    public int Count { get; private set; }

    public bool HasMissing { get; private set; }

    /// <summary>The weight of each row, which is above 0.</summary>
    public ReadOnlySpan<double> Weights => _weights.AsSpan(0, Count);

    /// <summary>Whether a block with this many features stores them row by row.</summary>
    public static bool StoresRows(int dimensions) => dimensions > MaxColumnwiseFeatures;

    public ReadOnlySpan<double> Memberships(int cluster) => _memberships[cluster][..Count];

    /// <summary>Returns one feature's value in each row. It is available only if <see cref="StoresRows"/> is false.</summary>
    public ReadOnlySpan<double> Feature(int feature) => _features[feature][..Count];

    /// <summary>Returns the features of one row. The result stays valid after the block is refilled.</summary>
    public StoredRow Row(int row)
    {
        if (StoresRows(Dimensions))
            return _rows[row];
        double[] values = new double[Dimensions];
        Gather(_features.Values, row, values);
        return new(values, [], Dimensions);
    }

    /// <summary>Returns the number of the row's features that are not NaN.</summary>
    public int CountObserved(int row) => _observed[row];

    /// <summary>Returns the cluster of the row's largest membership, counted from 0.</summary>
    public int Label(int row) => _labels[row];

    public bool IsComplete(int row) => _observed[row] == Dimensions;

    public void Clear() => (Count, HasMissing) = (0, false);

    /// <summary>
    /// Appends a row to a block that is not full. <paramref name="observed"/> is the number of its features that are not NaN. The features
    /// must be dense unless <see cref="StoresRows"/> is true.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void Add(ReadOnlySpan<double> memberships, int label, FeatureRow features, int observed, double weight)
    {
        Scatter(memberships, _memberships.Values);
        if (StoresRows(Dimensions))
            _rows[Count] = StoredRow.Of(features);
        else
            Scatter(features.Values, _features.Values);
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

    /// <summary>
    /// Adds the features and the weights to a checksum. It goes row by row, so that the result does not depend on the block's capacity,
    /// which varies with the number of clusters.
    /// </summary>
    public Checksum AddFeaturesTo(Checksum checksum)
    {
        Span<double> values = stackalloc double[_features.Rows];
        for (int i = 0; i < Count; i++)
        {
            Gather(_features.Values, i, values);
            checksum = StoresRows(Dimensions) ? checksum.Add(_rows[i].Row.Values).Add(_rows[i].Row.Indices) : checksum.Add<double>(values);
            checksum = checksum.Add(_weights[i]);
        }

        return checksum;
    }

    public void CopyMemberships(int row, Span<double> destination) => Gather(_memberships.Values, row, destination);

    /// <summary>Writes w × u^exponent for each row, where w is the row's weight and u is its membership in the cluster.</summary>
    public void ComputeFuzzyWeights(int cluster, double exponent, Span<double> weights)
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
        for (int j = 0, at = Count; j < row.Length; j++, at += Capacity)
            columns[at] = row[j];
    }

    private void Gather(double[] columns, int row, Span<double> destination)
    {
        for (int j = 0, at = row; j < destination.Length; j++, at += Capacity)
            destination[j] = columns[at];
    }
}
