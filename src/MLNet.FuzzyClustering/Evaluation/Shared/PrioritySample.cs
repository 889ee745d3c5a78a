namespace MLNet.FuzzyClustering.Evaluation.Shared;

internal static class Sampled
{
    /// <summary>The weight of a row's other copies. A weight of 3 is three rows, and one of 1 or less is a single row.</summary>
    public static double Copies(double weight) => Math.Max(weight - 1, 0);
}

/// <summary>A row of a sample.</summary>
/// <param name="Item">What was kept of it.</param>
/// <param name="Weight">The weight of the rows that it stands for.</param>
/// <param name="OwnWeight">Its weight in the data.</param>
internal readonly record struct Sampled<T>(T Item, double Weight, double OwnWeight)
{
    /// <inheritdoc cref="Sampled.Copies"/>
    public double Copies => Sampled.Copies(OwnWeight);

    public Sampled<TOther> With<TOther>(TOther item) => new(item, Weight, OwnWeight);
}

/// <summary>
/// Keeps a bounded sample of a stream of weighted rows: those with the highest weight / uniform number. Raising each kept weight
/// to the first priority that was left out makes sums over the sample, and over its pairs, unbiased. A short stream is kept whole.
/// </summary>
internal sealed class PrioritySample<T>(int capacity, int seed)
{
    private readonly PriorityQueue<(T Item, double Weight, long Order), double> _kept = new();
    private readonly Random _random = new(seed);
    private double _threshold;

    /// <summary>The rows seen.</summary>
    public long Offered { get; private set; }

    /// <param name="weight">Above 0.</param>
    /// <param name="copy">Copies the row. It is called only if the row is kept.</param>
    public void Offer(double weight, Func<T> copy)
    {
        double priority = weight / (1 - _random.NextDouble());
        Offered++;
        if (_kept.Count == capacity)
        {
            _kept.TryPeek(out _, out double lowest);
            _threshold = Math.Max(_threshold, Math.Min(lowest, priority));
            if (priority <= lowest)
                return;
            _kept.Dequeue();
        }

        _kept.Enqueue((copy(), weight, Offered), priority);
    }

    /// <summary>The sample, in the order of the stream.</summary>
    public Sampled<T>[] ToArray() =>
    [
        .. _kept.UnorderedItems.Select(entry => entry.Element).OrderBy(row => row.Order)
            .Select(row => new Sampled<T>(row.Item, Math.Max(row.Weight, _threshold), row.Weight)),
    ];
}
