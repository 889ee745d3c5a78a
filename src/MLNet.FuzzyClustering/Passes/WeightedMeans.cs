using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>
/// Lays out, accumulates and reads the part of a pass's statistics that yields <c>count</c> weighted means of the rows. Each coordinate of
/// a mean comes from the rows in which that feature is not missing.
/// </summary>
/// <remarks>
/// The layout is: the weighted sums (means x features); the total weight in blocks without missing values (one for each mean); and, if the
/// rows have missing values, the weight of each coordinate's observed values in the other blocks (means x features). For sparse rows the
/// sums are transposed.
/// </remarks>
internal readonly struct WeightedMeans(int count, int dimensions, bool hasMissing, bool isSparse) : IPortable
{
    public WeightedMeans(int count, RowSet rows)
        : this(count, rows.Dimensions, rows.HasMissing, rows.IsSparse)
    {
    }

    public object?[] Arguments => [count, dimensions, hasMissing, isSparse];

    /// <summary>The number of statistics in this part.</summary>
    public int Length => checked(ObservedWeightsStart + (hasMissing ? SumsLength : 0));

    private int SumsLength => checked(Math.Max(FeatureStride, count) * dimensions);

    private int MeanStride => isSparse ? 1 : dimensions;

    private int FeatureStride => isSparse ? SparseKernels.SumsStride(count) : 1;

    private int ObservedWeightsStart => checked(SumsLength + count);

    /// <summary>Adds a block's weighted sums and weights to the statistics.</summary>
    /// <param name="block">The rows.</param>
    /// <param name="weights">
    /// The factor of each row in each mean (rows x means), such as its row weight times a power of its membership. The block's row weights
    /// are not applied again.
    /// </param>
    /// <param name="statistics">The pass's statistics, which begin with this part.</param>
    /// <param name="mayBeNegative">Whether a factor may be below 0, as no weight is.</param>
    public void Add<T>(RowBlock block, Panel weights, Span<double> statistics, bool mayBeNegative = false) where T : struct, ILanes<T>
    {
        var sums = statistics[..SumsLength];
        if (block.HasMissing)
        {
            var values = block.AsDense().Values;
            WeightedSums.Add<T, ZeroIfNaN>(values, block.PaddedCount, weights, sums);
            WeightedSums.Add<T, OneUnlessNaN>(values, block.PaddedCount, weights, statistics.Slice(ObservedWeightsStart, SumsLength));
            return;
        }

        if (block is SparseBlock sparse)
            SparseKernels.AddWeightedSums(sparse.Values, weights, sums);
        else if (mayBeNegative || !FewWeightSums.TryAdd<T>(block.AsDense().Values, block.PaddedCount, weights, sums))
            WeightedSums.Add<T, Unchanged>(block.AsDense().Values, block.PaddedCount, weights, sums);
        WeightedSums.AddTotals<T>(weights, block.PaddedCount, statistics.Slice(SumsLength, count));
    }

    /// <summary>Copies the weighted sums into a matrix (means x features), without dividing them by their weights.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void CopySums(ReadOnlySpan<double> statistics, Matrix destination)
    {
        for (int first = 0, step = FeatureStride; first < dimensions; first += TransposedPoints<float>.Tile)
        {
            for (int c = 0; c < count; c++)
            {
                var sums = destination[c].Slice(first, Math.Min(TransposedPoints<float>.Tile, dimensions - first));
                for (int j = 0, at = (c * MeanStride) + (first * step); j < sums.Length; j++, at += step)
                    sums[j] = statistics[at];
            }
        }
    }

    /// <summary>Returns the total weight of the rows that contribute to one coordinate of one mean.</summary>
    public double Weight(ReadOnlySpan<double> statistics, int mean, int feature) =>
        statistics[SumsLength + mean] + (hasMissing ? statistics[ObservedWeightsStart + (mean * dimensions) + feature] : 0);

    /// <summary>Returns each mean's <see cref="Weight"/> in one column or, if values are missing, in one for each feature.</summary>
    public Matrix GetWeights(ReadOnlySpan<double> statistics)
    {
        var weights = new Matrix(count, hasMissing ? dimensions : 1);
        for (int i = 0; i < weights.Values.Length; i++)
            weights.Values[i] = Weight(statistics, i / weights.Columns, i % weights.Columns);
        return weights;
    }

    /// <summary>Returns the total weight of all the means together, averaged over the features.</summary>
    public double TotalWeight(ReadOnlySpan<double> statistics)
    {
        double total = 0;
        foreach (double weight in statistics.Slice(SumsLength, count))
            total += weight;
        foreach (double weight in statistics[ObservedWeightsStart..Length])
            total += weight / dimensions;
        return total;
    }

    /// <summary>
    /// Returns the means (means x features). A coordinate whose total weight is 0 is copied from <paramref name="previous"/>.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public Matrix ComputeMeans(ReadOnlySpan<double> statistics, Matrix previous)
    {
        var means = new Matrix(count, dimensions);
        CopySums(statistics, means);
        for (int c = 0; c < count; c++)
        {
            var mean = means[c];
            double complete = statistics[SumsLength + c];
            for (int j = 0; j < mean.Length; j++)
            {
                double weight = hasMissing ? Weight(statistics, c, j) : complete;
                mean[j] = weight > 0 ? mean[j] / weight : previous[c][j];
            }
        }

        return means;
    }
}
