using System.Numerics;

namespace MLNet.FuzzyClustering.Numerics.Statistics;

/// <summary>
/// Quantiles and other order statistics of finite, weighted values, from which trainers estimate scales such as the noise distance. A
/// weight of 2 gives the same results as listing the value twice.
/// </summary>
internal sealed class WeightedValues
{
    private readonly double[] _sorted;
    private readonly double[] _cumulativeWeights;

    /// <param name="values">One or more values, which are sorted in place.</param>
    /// <param name="weights">Their weights, which are reordered with them.</param>
    public WeightedValues(float[] values, float[] weights)
    {
        Array.Sort(values, weights);
        (_sorted, _cumulativeWeights) = (Array.ConvertAll(values, value => (double)value), Accumulate(weights));
    }

    /// <param name="items">One or more values with their weights, in any order.</param>
    public WeightedValues(IEnumerable<(double Value, double Weight)> items)
    {
        (double Value, double Weight)[] all = [.. items];
        double[] values = Array.ConvertAll(all, item => item.Value), weights = Array.ConvertAll(all, item => item.Weight);
        Array.Sort(values, weights);
        (_sorted, _cumulativeWeights) = (values, Accumulate(weights));
    }

    /// <summary>The median, which is halfway between two values if exactly half of the weight lies at or below the lower one.</summary>
    public double Median => (Quantile(0.5 - 1e-12) / 2) + (Quantile(0.5 + 1e-12) / 2);

    /// <summary>Returns the smallest value such that at least the given share of the total weight lies at or below it.</summary>
    public double Quantile(double share) =>
        _sorted[Array.FindIndex(_cumulativeWeights, weight => weight >= share * _cumulativeWeights[^1])];

    /// <summary>Returns the share of the total weight that lies at or below a limit.</summary>
    public double ShareUpTo(double limit) =>
        Array.FindLastIndex(_sorted, value => value <= limit) is >= 0 and var last ? _cumulativeWeights[last] / _cumulativeWeights[^1] : 0;

    /// <summary>Lists each distinct value, in ascending order, with its share of the total weight.</summary>
    public IEnumerable<(double Value, double Share)> Distinct()
    {
        double before = 0;
        for (int i = 0; i < _sorted.Length; i++)
        {
            if (i + 1 < _sorted.Length && _sorted[i + 1] == _sorted[i])
                continue;
            yield return (_sorted[i], (_cumulativeWeights[i] - before) / _cumulativeWeights[^1]);
            before = _cumulativeWeights[i];
        }
    }

    /// <summary>Returns the same values, with the weight of each distinct value capped at the given share of the present total.</summary>
    public WeightedValues WithTiesCapped(double share) =>
        new([.. Distinct().Select(tie => (float)tie.Value)], [.. Distinct().Select(tie => (float)Math.Min(tie.Share, share))]);

    /// <summary>Returns the width of the narrowest interval that holds at least the given share of the total weight.</summary>
    public double NarrowestInterval(double share)
    {
        double wanted = share * _cumulativeWeights[^1], narrowest = double.PositiveInfinity;
        for (int first = 0, last = 0; last < _sorted.Length; last++)
        {
            for (; first <= last && _cumulativeWeights[last] - (first > 0 ? _cumulativeWeights[first - 1] : 0) >= wanted; first++)
                narrowest = Math.Min(narrowest, _sorted[last] - _sorted[first]);
        }

        return narrowest;
    }

    private static double[] Accumulate<T>(T[] weights) where T : INumber<T>
    {
        double total = 0;
        return Array.ConvertAll(weights, weight => total += double.CreateTruncating(weight));
    }
}
