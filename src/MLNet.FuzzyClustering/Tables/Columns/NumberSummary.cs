using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Evaluation.Shared;

namespace MLNet.FuzzyClustering.Tables.Columns;

/// <summary>
/// Summarizes the finite values of one field in bounded memory. While there are few distinct values it only counts them. After that it
/// keeps their moments and a sample, so the distribution is exact unless there are also more rows than the sample holds.
/// </summary>
/// <param name="sampleSize">The number of values that are kept for the distribution.</param>
/// <param name="isCategory">Whether the frequent values are needed however many distinct ones there are.</param>
internal sealed class NumberSummary(int sampleSize, bool isCategory = false)
{
    private const int MostValuesCounted = 64, MostCategoriesCounted = 4096;

    // This is null once there are too many distinct values. The other three are then in use, the last only for a category.
    private FewValues? _few = new(Math.Min(MostValuesCounted, sampleSize));
    private NumberMoments? _moments;
    private PrioritySample<double>? _sample;
    private ValueCounts<double>? _categories;

    /// <summary>The mean, the deviation and the extremes. Read it only after the last value has been added.</summary>
    public NumberMoments Moments => _moments ??= MeasureFewValues();

    /// <summary>The rows of each value. It is null if there are many distinct values, unless the field is a category.</summary>
    public IEnumerable<(double Value, Tally Rows)>? Counts => _few?.Items ?? _categories?.Tallies.Select(entry => (entry.Key, entry.Value));

    /// <summary>The number of distinct values, or <see cref="int.MaxValue"/> if there are too many to count.</summary>
    public int DistinctValues => _few?.Count ?? (_categories is { IsComplete: true } ? _categories.Tallies.Count : int.MaxValue);

    /// <summary>Returns the size of each summary's sample, such that all of them together take at most about 64 MB.</summary>
    public static int SampleSizeFor(long summaries) => (int)Math.Clamp((1 << 21) / Math.Max(summaries, 1), 32, 10_000);

    /// <summary>Takes in a row's value, unless it is missing or infinite.</summary>
    /// <param name="value">The value.</param>
    /// <param name="weight">The row's weight, which is above 0.</param>
    /// <param name="priority">The row's <see cref="Sampled.DrawPriority"/>.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value, double weight, double priority)
    {
        // Adding 0 turns a negative zero into 0.
        if (!double.IsFinite(value) || (_few is { } few && few.TryAdd(value + 0, new(1, weight))))
            return;
        if (_few is not null)
            StartSampling();
        _moments!.Add(value, new(1, weight));
        _categories?.Add(value + 0, new(1, weight));
        if (_sample!.MayKeep(priority))
            _sample.Offer(value, weight, priority);
    }

    /// <summary>Takes in several rows. The three spans have one item for each.</summary>
    public void Add(ReadOnlySpan<double> values, ReadOnlySpan<double> weights, ReadOnlySpan<double> priorities)
    {
        for (int i = 0; i < values.Length; i++)
            Add(values[i], weights[i], priorities[i]);
    }

    /// <summary>Lists values with weights that stand for all the rows. The least and the greatest value are always among them.</summary>
    public (double Value, double Weight)[] GetValues()
    {
        if (DistinctValues < int.MaxValue)
            return [.. Counts!.Select(entry => (entry.Value, entry.Rows.Weight))];
        var (least, greatest) = (Moments.Least, Moments.Greatest);
        return
        [
            (least.Value, least.Rows.Weight),
            (greatest.Value, greatest.Rows.Weight),
            .. _sample!.ToArray().Where(row => row.Item > least.Value && row.Item < greatest.Value).Select(row => (row.Item, row.Weight)),
        ];
    }

    private NumberMoments MeasureFewValues()
    {
        var moments = new NumberMoments();
        foreach (var (value, rows) in _few!.Items)
            moments.Add(value, rows);
        return moments;
    }

    /// <summary>Hands the counted values on. The rows of each enter the sample as one, with the sum of their weights.</summary>
    private void StartSampling()
    {
        (_moments, _sample, _categories) = (MeasureFewValues(), new(sampleSize, seed: 0), isCategory ? new(MostCategoriesCounted) : null);
        var random = new Random(0);
        foreach (var (value, rows) in _few!.Items)
        {
            _sample.Offer(value, rows.Weight, Sampled.DrawPriority(rows.Weight, random));
            _categories?.Add(value, rows);
        }

        _few = null;
    }
}
