using System.Runtime.CompilerServices;
using Microsoft.ML;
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
    private readonly double[] _blend = new double[InputColumns.FeatureCount(column)];
    private readonly double _share = weight / (1 + weight), _gapFactor = Math.Sqrt(weight) / (1 + weight);

    /// <summary>Returns the current row's blend, which is valid until the next call.</summary>
    /// <remarks>The millions of short rows of an image have a path of their own. The squares of their floats always fit a double.</remarks>
    [MethodImpl(VectorKernel.HotLoop)]
    public ReadOnlySpan<double> Read(out double gap)
    {
        double[] blend = _blend;
        if (features.ReadIfDenseSingles() is [_, ..] own && _neighbors.ReadIfDenseSingles() is [_, ..] neighbors)
        {
            double sum = 0;
            for (int j = 0; j < blend.Length; j++)
            {
                double difference = (double)neighbors[j] - own[j];
                (blend[j], sum) = (own[j] + (_share * difference), sum + (difference * difference));
            }

            gap = _gapFactor * Math.Sqrt(sum);
            if (double.IsFinite(sum))
                return blend;
        }

        gap = Neighborhood.Blend(features.ReadDense(), _neighbors.ReadDense(), weight, blend);
        return blend;
    }
}
