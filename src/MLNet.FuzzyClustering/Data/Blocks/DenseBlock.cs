using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>
/// A block that stores every feature of every row, in working units. A missing value is NaN. Every row must have an observed feature, or
/// its partial distance is NaN. Reading skips the rows that have none.
/// </summary>
internal sealed class DenseBlock : RowBlock
{
    // For each row, the number of all features divided by the number of its observed features. It is null if no value is missing.
    private readonly float[]? _partialDistanceFactors;

    public DenseBlock(Panel values, Panel weights, int count, bool hasMissing, params SideColumnPanel[] sideColumns)
        : base(weights, count, sideColumns) =>
        (Values, _partialDistanceFactors) = (values, hasMissing ? ComputePartialDistanceFactors(values) : null);

    /// <summary>The feature values, as rows x features.</summary>
    public Panel Values { get; }

    public override bool HasMissing => _partialDistanceFactors is not null;

    public override Span<float> StoredValues => Values.Values;

    protected override long FeatureBytes => (long)sizeof(float) * Values.Values.Length;

    /// <inheritdoc/>
    /// <remarks>
    /// Where values are missing, the result is the partial distance of Hathaway and Bezdek (2001): the sum over the observed features,
    /// scaled up to the number of all features.
    /// </remarks>
    public override void ComputeDistances<T, TTerm>(PackedPoints points, Panel distances)
    {
        if (_partialDistanceFactors is null)
        {
            if (typeof(TTerm) == typeof(Squared) && ExpandedDistances.Suits(points))
                ExpandedDistances.Compute<T>(Values, PaddedCount, points, distances);
            else
                PanelDistances.Compute<T, Unchanged, TTerm>(Values, PaddedCount, points, distances);
            return;
        }

        PanelDistances.Compute<T, ZeroIfNaN, TTerm>(Values, PaddedCount, points, distances);
        for (int c = 0; c < points.Count; c++)
        {
            ref float column = ref distances[0, c];
            for (int i = 0; i < PaddedCount; i += T.Count)
                (T.Load(in column, i) * T.Load(in _partialDistanceFactors[0], i)).Store(ref column, i);
        }
    }

    public override void ComputeProducts<T>(PackedPoints points, Panel products) =>
        PanelDistances.ComputeProducts<T>(Values, new(0, PaddedCount, 0, points.PaddedCount), points, products);

    public override void CopyObserved(int row, Span<double> destination)
    {
        for (int j = 0; j < Values.Columns; j++)
        {
            if (!float.IsNaN(Values[row, j]))
                destination[j] = Values[row, j];
        }
    }

    public override Panel GetFeature(int feature) => Values.Slice(feature, 1);

    public override double[] GetDistinguishingValues(int row, double[]? buffer)
    {
        // If a side column replaces the features, it identifies the row: two different intervals of fuzzy EM can have the same
        // representative point.
        for (int k = 0; k < SideColumns.Count; k++)
        {
            if (SideColumns[k] is { Layout.ReplacesFeatures: true } substitute)
                return substitute.GetRow(row, buffer);
        }

        buffer ??= new double[Values.Columns];
        for (int j = 0; j < buffer.Length; j++)
            buffer[j] = Values[row, j];
        return buffer;
    }

    /// <summary>Returns, for each row, the number of features divided by the number that are not NaN.</summary>
    private static float[] ComputePartialDistanceFactors(Panel values)
    {
        float[] factors = new float[Panel.Height];
        for (int j = 0; j < values.Columns; j++)
        {
            var column = values.Column(j);
            for (int i = 0; i < column.Length; i++)
                factors[i] += float.IsNaN(column[i]) ? 0 : 1;
        }

        for (int i = 0; i < factors.Length; i++)
            factors[i] = values.Columns / factors[i];
        return factors;
    }
}
