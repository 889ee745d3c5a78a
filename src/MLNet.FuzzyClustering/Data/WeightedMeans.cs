using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Data;

/// <summary>
/// The part of a pass's statistics from which several weighted means of the rows follow. Each coordinate of a mean comes from
/// the rows that have it.
/// </summary>
/// <remarks>
/// The layout is: sums [count, dimensions]; the weight in complete blocks [count]; and, if the rows have missing values, the
/// weight behind each coordinate in the other blocks [count, dimensions].
/// </remarks>
internal readonly struct WeightedMeans(int count, RowSet rows)
{
    private readonly int _dimensions = rows.Dimensions;
    private readonly bool _hasMissing = rows.HasMissing;

    public int Length => checked(PartialStart + (_hasMissing ? SumsLength : 0));

    private int SumsLength => checked(count * _dimensions);

    private int PartialStart => checked(SumsLength + count);

    /// <param name="block">The rows.</param>
    /// <param name="weights">One column for each mean. The block's own weights are not applied again.</param>
    /// <param name="statistics">Holds this part at its start.</param>
    public void Add<T>(RowBlock block, Panel weights, Span<double> statistics) where T : struct, ILanes<T>
    {
        var sums = statistics[..SumsLength];
        if (block.HasMissing)
        {
            WeightedSums.Add<T, ZeroIfNaN>(block.Values, block.PaddedCount, weights, sums);
            WeightedSums.Add<T, OneUnlessNaN>(block.Values, block.PaddedCount, weights, statistics.Slice(PartialStart, SumsLength));
        }
        else
        {
            WeightedSums.Add<T, Unchanged>(block.Values, block.PaddedCount, weights, sums);
            WeightedSums.AddTotals<T>(weights, block.PaddedCount, statistics.Slice(SumsLength, count));
        }
    }

    public double Sum(ReadOnlySpan<double> statistics, int mean, int feature) => statistics[(mean * _dimensions) + feature];

    public double Weight(ReadOnlySpan<double> statistics, int mean, int feature) =>
        statistics[SumsLength + mean] + (_hasMissing ? statistics[PartialStart + (mean * _dimensions) + feature] : 0);

    /// <summary>The weight behind all the means, averaged over the features.</summary>
    public double TotalWeight(ReadOnlySpan<double> statistics)
    {
        double total = 0;
        foreach (double weight in statistics.Slice(SumsLength, count))
            total += weight;
        foreach (double weight in statistics[PartialStart..Length])
            total += weight / _dimensions;
        return total;
    }

    /// <summary>The means. A coordinate with no weight behind it is taken from <paramref name="previous"/>.</summary>
    public Matrix Divide(ReadOnlySpan<double> statistics, Matrix previous)
    {
        var means = previous.Clone();
        for (int c = 0; c < count; c++)
        {
            var mean = means[c];
            for (int j = 0; j < mean.Length; j++)
            {
                double weight = Weight(statistics, c, j);
                if (weight > 0)
                    mean[j] = Sum(statistics, c, j) / weight;
            }
        }

        return means;
    }
}
