namespace MLNet.FuzzyClustering.Numerics.Statistics;

/// <summary>The order statistics of some finite values. A weight of 2 gives the same results as the value twice.</summary>
internal sealed class WeightedValues
{
    private readonly float[] _sorted;
    private readonly double[] _weightUpTo;

    /// <param name="values">One or more values, which are sorted in place.</param>
    /// <param name="weights">Their weights, which are reordered with them.</param>
    public WeightedValues(float[] values, float[] weights)
    {
        Array.Sort(values, weights);
        (_sorted, _weightUpTo) = (values, new double[values.Length]);
        double total = 0;
        for (int i = 0; i < values.Length; i++)
            _weightUpTo[i] = total += weights[i];
    }

    /// <summary>The least value at or below which lies that share of the weight.</summary>
    public double Quantile(double share) => _sorted[Array.FindIndex(_weightUpTo, weight => weight >= share * _weightUpTo[^1])];

    /// <summary>The share of the weight at or below a value.</summary>
    public double ShareUpTo(double limit) =>
        Array.FindLastIndex(_sorted, value => value <= limit) is >= 0 and var last ? _weightUpTo[last] / _weightUpTo[^1] : 0;

    /// <summary>Each distinct value, in rising order, with its share of the weight.</summary>
    public IEnumerable<(double Value, double Share)> Distinct()
    {
        double before = 0;
        for (int i = 0; i < _sorted.Length; i++)
        {
            if (i + 1 < _sorted.Length && _sorted[i + 1] == _sorted[i])
                continue;
            yield return (_sorted[i], (_weightUpTo[i] - before) / _weightUpTo[^1]);
            before = _weightUpTo[i];
        }
    }

    /// <summary>The same values, with the weight of each distinct one cut down to at most that share of the present total.</summary>
    public WeightedValues WithTiesCapped(double share) =>
        new([.. Distinct().Select(tie => (float)tie.Value)], [.. Distinct().Select(tie => (float)Math.Min(tie.Share, share))]);

    /// <summary>The width of the narrowest interval that holds that share of the weight.</summary>
    public double NarrowestInterval(double share)
    {
        double wanted = share * _weightUpTo[^1], narrowest = double.PositiveInfinity;
        for (int first = 0, last = 0; last < _sorted.Length; last++)
        {
            for (; first <= last && _weightUpTo[last] - (first > 0 ? _weightUpTo[first - 1] : 0) >= wanted; first++)
                narrowest = Math.Min(narrowest, (double)_sorted[last] - _sorted[first]);
        }

        return narrowest;
    }
}
