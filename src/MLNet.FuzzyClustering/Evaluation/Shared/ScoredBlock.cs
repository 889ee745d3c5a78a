using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>
/// Some rows with their memberships, in doubles and column by column, so that sums over rows vectorize. Wide features are held row by
/// row instead, which lets sparse ones stay sparse.
/// </summary>
internal sealed class ScoredBlock
{
    private const int MostRows = 512, MostValues = 1 << 18;

    /// <summary>The most features that are held column by column.</summary>
    public const int MostColumns = 256;

    private readonly Matrix _memberships;
    private readonly StoredRow[] _rows;
    private readonly Matrix _features;
    private readonly double[] _weights;
    private readonly int[] _labels;
    private readonly int[] _observed;

    public ScoredBlock(int clusters, int dimensions)
    {
        Height = Math.Clamp(MostValues / (clusters + dimensions), 1, MostRows);
        (Dimensions, _memberships) = (dimensions, new(clusters, Height));
        (_features, _rows) = StoresRows(dimensions) ? (new Matrix(0, Height), new StoredRow[Height]) : (new(dimensions, Height), []);
        (_weights, _labels, _observed) = (new double[Height], new int[Height], new int[Height]);
    }

    public int Height { get; }

    public int Clusters => _memberships.Rows;

    public int Dimensions { get; }

    public int Count { get; private set; }

    public bool HasMissing { get; private set; }

    public ReadOnlySpan<double> Weights => _weights.AsSpan(0, Count);

    public static bool StoresRows(int dimensions) => dimensions > MostColumns;

    public ReadOnlySpan<double> Memberships(int cluster) => _memberships[cluster][..Count];

    /// <summary>One column, unless the block <see cref="StoresRows"/>.</summary>
    public ReadOnlySpan<double> Feature(int feature) => _features[feature][..Count];

    /// <summary>The features of one row, which outlast the block.</summary>
    public StoredRow Row(int row)
    {
        if (StoresRows(Dimensions))
            return _rows[row];
        double[] values = new double[Dimensions];
        Gather(_features.Values, row, values);
        return new(values, [], Dimensions);
    }

    /// <summary>The number of features that are not NaN.</summary>
    public int Observed(int row) => _observed[row];

    public int Label(int row) => _labels[row];

    public bool IsComplete(int row) => _observed[row] == Dimensions;

    public void Clear() => (Count, HasMissing) = (0, false);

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

    /// <summary>Hashes the features and the weights row by row, since the height of a block depends on the number of clusters.</summary>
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
