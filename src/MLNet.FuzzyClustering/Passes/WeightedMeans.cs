using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>
/// The part of a pass's statistics from which several weighted means of the rows follow. Each coordinate of a mean comes from
/// the rows that have it.
/// </summary>
/// <remarks>
/// The layout is: sums [count, dimensions]; the weight in complete blocks [count]; and, if the rows have missing values, the
/// weight behind each coordinate in the other blocks [count, dimensions]. The sums of sparse rows are transposed.
/// </remarks>
internal readonly struct WeightedMeans(int count, int dimensions, bool hasMissing, bool isSparse) : IPortable
{
    public WeightedMeans(int count, RowSet rows)
        : this(count, rows.Dimensions, rows.HasMissing, rows.IsSparse)
    {
    }

    public object?[] Arguments => [count, dimensions, hasMissing, isSparse];

    public int Length => checked(PartialStart + (hasMissing ? SumsLength : 0));

    private int SumsLength => checked(Math.Max(FeatureStep, count) * dimensions);

    private int MeanStep => isSparse ? 1 : dimensions;

    private int FeatureStep => isSparse ? SparseKernels.SumsStride(count) : 1;

    private int PartialStart => checked(SumsLength + count);

    /// <param name="block">The rows.</param>
    /// <param name="weights">One column for each mean. The block's own weights are not applied again.</param>
    /// <param name="statistics">Holds this part at its start.</param>
    public void Add<T>(RowBlock block, Panel weights, Span<double> statistics) where T : struct, ILanes<T>
    {
        var sums = statistics[..SumsLength];
        if (block.HasMissing)
        {
            var values = block.AsDense().Values;
            WeightedSums.Add<T, ZeroIfNaN>(values, block.PaddedCount, weights, sums);
            WeightedSums.Add<T, OneUnlessNaN>(values, block.PaddedCount, weights, statistics.Slice(PartialStart, SumsLength));
            return;
        }

        if (block is SparseBlock sparse)
            SparseKernels.AddWeightedSums(sparse.Values, weights, sums);
        else
            WeightedSums.Add<T, Unchanged>(block.AsDense().Values, block.PaddedCount, weights, sums);
        WeightedSums.AddTotals<T>(weights, block.PaddedCount, statistics.Slice(SumsLength, count));
    }

    [MethodImpl(VectorKernel.HotLoop)]
    public void CopySums(ReadOnlySpan<double> statistics, Matrix destination)
    {
        for (int first = 0, step = FeatureStep; first < dimensions; first += TransposedPoints<float>.Tile)
        {
            for (int c = 0; c < count; c++)
            {
                var sums = destination[c].Slice(first, Math.Min(TransposedPoints<float>.Tile, dimensions - first));
                for (int j = 0, at = (c * MeanStep) + (first * step); j < sums.Length; j++, at += step)
                    sums[j] = statistics[at];
            }
        }
    }

    public double Weight(ReadOnlySpan<double> statistics, int mean, int feature) =>
        statistics[SumsLength + mean] + (hasMissing ? statistics[PartialStart + (mean * dimensions) + feature] : 0);

    /// <summary>The weight behind all the means, averaged over the features.</summary>
    public double TotalWeight(ReadOnlySpan<double> statistics)
    {
        double total = 0;
        foreach (double weight in statistics.Slice(SumsLength, count))
            total += weight;
        foreach (double weight in statistics[PartialStart..Length])
            total += weight / dimensions;
        return total;
    }

    /// <summary>The means. A coordinate with no weight behind it is taken from <paramref name="previous"/>.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public Matrix Divide(ReadOnlySpan<double> statistics, Matrix previous)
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
