using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Numerics.Statistics;

namespace MLNet.FuzzyClustering.Tables.Columns;

/// <summary>
/// Summarizes the finite values of one field in bounded memory. The mean, the deviation and the extremes are exact. So is the distribution,
/// unless there are both many distinct values and more rows than the sample holds.
/// </summary>
/// <param name="sampleSize">The number of values that are kept for the distribution.</param>
/// <param name="isCategory">Whether the frequent values are needed however many distinct ones there are.</param>
internal sealed class NumberSummary(int sampleSize, bool isCategory = false)
{
    private const int MostValuesCounted = 64, MostCategoriesCounted = 4096;

    private readonly PrioritySample<double> _sample = new(sampleSize, seed: 0);
    private Tally _total;
    private End _least = new(), _negatedGreatest = new();

    // The sums are of the values less the first one, times a power of two, so that they neither cancel nor overflow.
    private double _origin, _scale = 1, _sum, _sumOfSquares;

    /// <summary>The rows that have a value.</summary>
    public Tally Total => _total;

    /// <summary>The count of each value. It is null if there are many distinct values, unless the field is a category.</summary>
    public ValueCounts<double>? Counts { get; private set; } = new(isCategory ? MostCategoriesCounted : MostValuesCounted);

    /// <summary>The number of distinct values, or <see cref="int.MaxValue"/> if there are too many to count.</summary>
    public int DistinctValues => Counts is { IsComplete: true } counts ? counts.Tallies.Count : int.MaxValue;

    public bool AreAllWhole { get; private set; } = true;

    public End Least => _least;

    public End Greatest => _negatedGreatest with { Value = -_negatedGreatest.Value, Next = -_negatedGreatest.Next };

    public double Mean => _origin + (_sum / _total.Weight / _scale);

    /// <summary>The standard deviation, with the total weight as its divisor.</summary>
    public double Deviation => Math.Sqrt(Math.Max(0, (_sumOfSquares / _total.Weight) - Math.Pow(_sum / _total.Weight, 2))) / _scale;

    /// <summary>Returns the size of each summary's sample, such that all of them together take at most about 64 MB.</summary>
    public static int SampleSizeFor(long summaries) => (int)Math.Clamp((1 << 21) / Math.Max(summaries, 1), 32, 10_000);

    /// <summary>Takes in a row's value, unless it is missing or infinite.</summary>
    /// <param name="value">The value.</param>
    /// <param name="weight">The row's weight, which is above 0.</param>
    /// <param name="priority">The row's <see cref="Sampled.DrawPriority"/>.</param>
    public void Add(double value, double weight, double priority)
    {
        if (!double.IsFinite(value))
            return;
        if (_total.Rows == 0)
            _origin = value;
        _total += new Tally(1, weight);
        AddToMoments(value - _origin, weight);
        _least.Add(value, weight);
        _negatedGreatest.Add(-value, weight);
        _sample.Offer(value, weight, priority);
        AreAllWhole = AreAllWhole && double.IsInteger(value);
        if (Counts is { } counts)
        {
            // Adding 0 turns a negative zero into 0.
            counts.Add(value + 0, new(1, weight));
            Counts = counts.IsComplete || isCategory ? counts : null;
        }
    }

    /// <summary>Lists values with weights that stand for all the rows. The least and the greatest value are always among them.</summary>
    public (double Value, double Weight)[] GetValues()
    {
        if (Counts is { IsComplete: true } counts)
            return [.. counts.Tallies.Select(entry => (entry.Key, entry.Value.Weight))];
        var (least, greatest) = (Least, Greatest);
        return
        [
            (least.Value, least.Rows.Weight),
            (greatest.Value, greatest.Rows.Weight),
            .. _sample.ToArray().Where(row => row.Item > least.Value && row.Item < greatest.Value).Select(row => (row.Item, row.Weight)),
        ];
    }

    /// <summary>Returns the distribution of the values, of which there has to be at least one.</summary>
    public WeightedValues GetDistribution() => new(GetValues());

    private void AddToMoments(double offset, double weight)
    {
        double scaled = offset * _scale;
        if (Math.Abs(scaled) > 1e50 || (_sumOfSquares == 0 && offset != 0))
        {
            double scale = Math.ScaleB(1, -Math.Clamp(Math.ILogB(offset), -1000, 1000)), change = scale / _scale;
            (_sum, _sumOfSquares, _scale, scaled) = (_sum * change, _sumOfSquares * change * change, scale, offset * scale);
        }

        _sum += weight * scaled;
        _sumOfSquares += weight * scaled * scaled;
    }

    /// <summary>The most extreme value at one end of the range and the next distinct value, each with the rows that have it.</summary>
    public record struct End(double Value, Tally Rows, double Next, Tally NextRows)
    {
        public End()
            : this(double.PositiveInfinity, default, double.PositiveInfinity, default)
        {
        }

        /// <summary>Takes in a value, for an end at which lower is more extreme.</summary>
        public void Add(double value, double weight)
        {
            if (value > Next)
                return;
            var row = new Tally(1, weight);
            if (value < Value)
                this = new(value, row, Value, Rows);
            else if (value == Value)
                Rows += row;
            else
                (Next, NextRows) = (value, value == Next ? NextRows + row : row);
        }
    }
}
