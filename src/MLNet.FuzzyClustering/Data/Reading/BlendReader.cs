using System.Runtime.CompilerServices;
using Microsoft.ML;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>Reads the neighborhood column of a cursor, and blends it with the features, as <see cref="Neighborhood"/> describes.</summary>
/// <param name="features">The reader of the feature column.</param>
/// <param name="row">The cursor.</param>
/// <param name="column">The neighborhood column.</param>
/// <param name="weight">The weight α.</param>
internal sealed class BlendReader(VectorReader features, DataViewRow row, DataViewSchema.Column column, double weight)
{
    private readonly VectorReader _neighbors = new(row, column, Neighborhood.Role);
    private readonly double[] _blend = new double[InputColumns.FeatureCount(column)], _own = new double[InputColumns.FeatureCount(column)];
    private readonly double _share = weight / (1 + weight), _gapFactor = Math.Sqrt(weight) / (1 + weight);

    // The rows' own values in the block that is being built, feature by feature. It is null until a row is kept.
    private double[]? _kept;

    /// <summary>Returns the current row's blend, which is valid until the next call.</summary>
    /// <remarks>The millions of short rows of an image have a path of their own. The squares of their floats always fit a double.</remarks>
    [MethodImpl(VectorKernel.HotLoop)]
    public ReadOnlySpan<double> Read(out double gap)
    {
        var (blend, copy) = (_blend, _own);
        if (features.ReadIfDenseSingles() is [_, ..] own && _neighbors.ReadIfDenseSingles() is [_, ..] neighbors)
        {
            double sum = 0;
            for (int j = 0; j < blend.Length; j++)
            {
                double difference = (double)neighbors[j] - own[j];
                (copy[j], blend[j], sum) = (own[j], own[j] + (_share * difference), sum + (difference * difference));
            }

            gap = _gapFactor * Math.Sqrt(sum);
            if (double.IsFinite(sum))
                return blend;
        }

        features.ReadDense().CopyTo(copy);
        gap = Neighborhood.Blend(copy, _neighbors.ReadDense(), weight, blend);
        return blend;
    }

    /// <summary>Keeps the own values of the row that was read last, for <see cref="AddKeptTo"/>.</summary>
    /// <param name="place">The row's place in its block.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Keep(int place)
    {
        double[] kept = _kept ??= new double[_own.Length * Panel.Height];
        for (int j = 0; j < _own.Length; j++)
            kept[(j * Panel.Height) + place] = _own[j];
    }

    /// <summary>Records a block's own values among the extremes. In the blend, a fill value would be smeared beyond recognition.</summary>
    public void AddKeptTo(SlotExtremes extremes, int rows)
    {
        for (int j = 0; j < _own.Length; j++)
            extremes.Add(j, _kept.AsSpan(j * Panel.Height, rows));
    }
}
