using MathNet.Numerics.Statistics;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>The part of <see cref="Sampled{T}"/> that does not depend on the type of the item.</summary>
internal static class Sampled
{
    /// <summary>
    /// The weight of a row's duplicates, which form pairs with it. A weight of 3 stands for three rows and so gives 2. A weight of 1 or
    /// less stands for a single row and gives 0.
    /// </summary>
    public static double DuplicateWeight(double weight) => Math.Max(weight - 1, 0);

    /// <summary>Returns a row's weight divided by a uniform random number.</summary>
    public static double DrawPriority(double weight, Random random) => weight / (1 - random.NextDouble());
}

/// <summary>One row of a <see cref="PrioritySample{T}"/>.</summary>
/// <param name="Item">The data that was kept for the row.</param>
/// <param name="Weight">The row's weight in the sample, which estimates the total weight of the rows that it stands for.</param>
/// <param name="OriginalWeight">The row's weight in the original data.</param>
internal readonly record struct Sampled<T>(T Item, double Weight, double OriginalWeight)
{
    /// <inheritdoc cref="Sampled.DuplicateWeight"/>
    public double DuplicateWeight => Sampled.DuplicateWeight(OriginalWeight);

    public Sampled<TOther> With<TOther>(TOther item) => new(item, Weight, OriginalWeight);
}

/// <summary>
/// Keeps a bounded sample of a stream of weighted rows by priority sampling. The evaluators use it for whatever cannot be summed row by
/// row, such as statistics of pairs.
/// </summary>
/// <remarks>
/// A row's priority is its weight divided by a uniform random number, and the rows with the highest priorities are kept. Each kept weight
/// is raised to at least the highest priority that was left out, which makes sums over the sample, and over its pairs, unbiased. A stream
/// that fits within the capacity is kept whole.
/// </remarks>
internal sealed class PrioritySample<T>(int capacity, int seed)
{
    // The rows in the order of the stream. A quarter more than the capacity may gather before the lowest are dropped together, which is
    // several times as fast as keeping a heap.
    private readonly List<(T Item, double Weight, double Priority)> _kept = [];
    private Random? _random;

    // The highest priority among the rows that have been dropped.
    private double _threshold;

    /// <summary>The number of rows offered so far, whether or not they were kept.</summary>
    public long Offered { get; private set; }

    /// <param name="weight">The row's weight, which must be above 0.</param>
    /// <param name="copy">Copies the row. It is called only if the row may be kept.</param>
    public void Offer(double weight, Func<T> copy)
    {
        double priority = Sampled.DrawPriority(weight, _random ??= new(seed));
        Offer(MayKeep(priority) ? copy() : default!, weight, priority);
    }

    /// <summary>Offers a row with a priority from <see cref="Sampled.DrawPriority"/>, which several samples can then share.</summary>
    public void Offer(T item, double weight, double priority)
    {
        Offered++;
        if (!MayKeep(priority))
            return;
        _kept.Add((item, weight, priority));
        if (_kept.Count - capacity > capacity / 4)
            DropLowest();
    }

    /// <summary>Whether a row of this priority could be kept. One that cannot need not be offered, unless it has to be counted.</summary>
    public bool MayKeep(double priority) => priority >= _threshold;

    /// <summary>The sample, in the order of the stream.</summary>
    public Sampled<T>[] ToArray()
    {
        if (_kept.Count > capacity)
            DropLowest();
        return [.. _kept.Select(row => new Sampled<T>(row.Item, Math.Max(row.Weight, _threshold), row.Weight))];
    }

    /// <summary>Drops the rows of the lowest priorities, down to the capacity. Of rows with equal priorities, the earlier stay.</summary>
    private void DropLowest()
    {
        double[] priorities = [.. _kept.Select(row => row.Priority)];
        _threshold = ArrayStatistics.OrderStatisticInplace(priorities, order: _kept.Count - capacity);
        int roomForTies = capacity - priorities.Count(priority => priority > _threshold);
        _kept.RemoveAll(row => row.Priority < _threshold || (row.Priority == _threshold && roomForTies-- <= 0));
    }
}
