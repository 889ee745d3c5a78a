using System.Runtime.CompilerServices;

namespace MLNet.FuzzyClustering.Tables.Columns;

/// <summary>The most extreme value at one end of a range and the next distinct value, each with the rows that have it.</summary>
internal record struct RangeEnd(double Value, Tally Rows, double Next, Tally NextRows)
{
    /// <summary>Takes in a value that is not above <see cref="Next"/>, for an end at which lower is more extreme.</summary>
    public void Add(double value, Tally rows)
    {
        if (value < Value)
            this = new(value, rows, Value, Rows);
        else if (value == Value)
            Rows += rows;
        else
            (Next, NextRows) = (value, value == Next ? NextRows + rows : rows);
    }
}

/// <summary>The exact mean, standard deviation and extremes of a stream of finite, weighted values.</summary>
internal sealed class NumberMoments
{
    private Tally _total;
    private RangeEnd _least = new(double.PositiveInfinity, default, double.PositiveInfinity, default), _negatedGreatest;

    // The sums are of the values less the first one, times a power of two, so that they neither cancel nor overflow.
    private double _origin, _scale = 1, _sum, _sumOfSquares;

    public NumberMoments() => _negatedGreatest = _least;

    /// <summary>The rows that have a value.</summary>
    public Tally Total => _total;

    public bool AreAllWhole { get; private set; } = true;

    public RangeEnd Least => _least;

    public RangeEnd Greatest => _negatedGreatest with { Value = -_negatedGreatest.Value, Next = -_negatedGreatest.Next };

    public double Mean => _origin + (_sum / _total.Weight / _scale);

    /// <summary>The standard deviation, with the total weight as its divisor.</summary>
    public double Deviation => Math.Sqrt(Math.Max(0, (_sumOfSquares / _total.Weight) - Math.Pow(_sum / _total.Weight, 2))) / _scale;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Add(double value, Tally rows)
    {
        double scaled = (value - _origin) * _scale;
        if (_sumOfSquares == 0 || Math.Abs(scaled) > 1e50)
            scaled = Rescale(value);
        _total += rows;
        _sum += rows.Weight * scaled;
        _sumOfSquares += rows.Weight * scaled * scaled;
        if (value <= _least.Next)
            _least.Add(value, rows);
        if (-value <= _negatedGreatest.Next)
            _negatedGreatest.Add(-value, rows);
        AreAllWhole &= value == Math.Truncate(value);
    }

    /// <summary>Makes the first value the origin, or else fits the scale to this value's offset. It returns the scaled offset.</summary>
    private double Rescale(double value)
    {
        _origin = _total.Rows == 0 ? value : _origin;
        if (value == _origin)
            return 0;
        double scale = Math.ScaleB(1, -Math.Clamp(Math.ILogB(value - _origin), -1000, 1000)), change = scale / _scale;
        (_sum, _sumOfSquares, _scale) = (_sum * change, _sumOfSquares * change * change, scale);
        return (value - _origin) * scale;
    }
}
