using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>
/// A block that stores its rows without their zeros, and has no missing values. It offers only squared Euclidean distances and
/// weighted sums, so a trainer gets such blocks only if it asks for them.
/// </summary>
internal sealed class SparseBlock(SparsePanel values, Panel weights, params SideColumnPanel[] sideColumns)
    : RowBlock(weights, values.Rows, sideColumns)
{
    public SparsePanel Values { get; } = values;

    public override bool HasMissing => false;

    public override Span<float> StoredValues => Values.Values;

    protected override long FeatureBytes => Values.Bytes;

    public override void ComputeDistances<T, TTerm>(PackedPoints points, Panel distances)
    {
        if (typeof(TTerm) != typeof(Squared))
            throw new NotSupportedException("Sparse rows have only the squared Euclidean distance.");
        SparseKernels.ComputeDistances(Values, PaddedCount, points, distances);
    }

    public override void ComputeProducts<T>(PackedPoints points, Panel products) =>
        SparseKernels.ComputeProducts(Values, PaddedCount, points, products);

    public override void CopyObserved(int row, Span<double> destination)
    {
        destination.Clear();
        for (int k = Values.Starts[row]; k < Values.Starts[row + 1]; k++)
            destination[Values.Indices[k]] = Values.Values[k];
    }

    public override Panel GetFeature(int feature) => Values.Column(feature);

    public override double[] GetDistinguishingValues(int row, double[]? buffer) => [.. Values.ValuesOf(row), .. Values.IndicesOf(row)];

    public override Checksum AddTo(Checksum checksum) => base.AddTo(checksum).Add(Values.Starts).Add(Values.Indices);
}
