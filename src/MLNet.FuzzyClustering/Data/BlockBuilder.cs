using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Data;

/// <summary>Gathers rows of doubles, and turns them into blocks of shifted and scaled floats.</summary>
/// <param name="origin">
/// The point to shift to. A coordinate that is NaN is set to the median of the first block that has the feature. A median is
/// not dragged away by an outlier, as a mean is, and taking it from the first block lets the source be read only once.
/// </param>
/// <param name="isWeighted">Whether any weight can differ from 1.</param>
internal sealed class BlockBuilder(double[] origin, bool isWeighted)
{
    // Keeps the scale and its inverse finite for data at the very ends of the range of a double.
    private const int ExponentLimit = 1000;

    private readonly double[] _values = new double[origin.Length * Panel.Height];
    private readonly double[] _weights = new double[Panel.Height];
    private KnotPanel? _knots;
    private bool _hasMissing;

    public int Count { get; private set; }

    public void Add(ReadOnlySpan<double> row, double weight, bool hasMissing)
    {
        double[] values = _values;
        for (int j = 0, at = Count; j < row.Length; j++, at += Panel.Height)
            values[at] = row[j];
        _weights[Count++] = weight;
        _hasMissing |= hasMissing;
    }

    /// <summary>The same for a row of <see cref="Knots"/>.</summary>
    public void AddKnots(ReadOnlySpan<double> row, double weight, bool hasMissing)
    {
        (_knots ??= new(origin.Length)).SetRow(Count, row);
        Add([], weight, hasMissing);
    }

    /// <summary>Makes a block of the rows added so far, and starts afresh.</summary>
    /// <exception cref="OverflowException">Two values are further apart than the largest double.</exception>
    public LocalBlock Build(Func<int, Panel> allocate)
    {
        double largest = 0;
        for (int j = 0; j < origin.Length; j++)
        {
            var column = Staged(j);
            if (_knots is not null)
                StageCores(j, _knots.CoreLower(j), _knots.CoreUpper(j));
            else if (double.IsNaN(origin[j]))
                origin[j] = Median(column);
            TensorPrimitives.Subtract(column, origin[j], column);
            largest = double.MaxNumber(largest, LargestMagnitude(column));
        }

        if (double.IsInfinity(largest))
            throw new OverflowException();

        int? lengthExponent = largest > 0 ? Exponent(largest) - WorkingUnits.LargestExponent : null;
        var values = allocate(origin.Length);
        for (int j = 0; j < origin.Length; j++)
            Narrow(Staged(j), lengthExponent ?? 0, values.Column(j));

        var (weights, weightExponent) = (RowBlock.UnitWeights, 0);
        if (isWeighted || Count < Panel.Height)
        {
            var staged = _weights.AsSpan(0, Count);
            (weights, weightExponent) = (allocate(1), Exponent(LargestMagnitude(staged)));
            Narrow(staged, weightExponent, weights.Values);
        }

        var block = new RowBlock(values, weights, Count, _hasMissing) { Knots = _knots };
        (Count, _hasMissing, _knots) = (0, false, null);
        return new(block, lengthExponent, weightExponent);
    }

    private Span<double> Staged(int feature) => _values.AsSpan(feature * Panel.Height, Count);

    /// <summary>
    /// Stages the point of each core that is nearest to the origin, and takes for that the median of the cores' ends. Midpoints would let
    /// an interval such as [0, 1e30] set the units.
    /// </summary>
    private void StageCores(int feature, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        if (double.IsNaN(origin[feature]))
        {
            List<double> ends = [];
            for (int i = 0; i < Count; i++)
                ends.AddRange(Knots.IsMissing(lower[i], upper[i]) ? [] : [lower[i], upper[i]]);
            ends.Sort();
            if (ends.Count > 0)
                origin[feature] = Math.MinMagnitude(ends[(ends.Count / 2) - 1], ends[ends.Count / 2]);
        }

        var column = Staged(feature);
        for (int i = 0; i < column.Length; i++)
            column[i] = Knots.IsMissing(lower[i], upper[i]) ? double.NaN : Math.Clamp(origin[feature], lower[i], upper[i]);
    }

    private static int Exponent(double value) =>
        Math.Clamp(Math.ILogB(value), -ExponentLimit, ExponentLimit + WorkingUnits.LargestExponent);

    private static double LargestMagnitude(ReadOnlySpan<double> values)
    {
        double largest = 0;
        foreach (double value in values)
        {
            if (Math.Abs(value) > largest)
                largest = Math.Abs(value);
        }

        return largest;
    }

    private static void Narrow(Span<double> source, int exponent, Span<float> destination)
    {
        TensorPrimitives.Multiply(source, Math.ScaleB(1, -exponent), source);
        TensorPrimitives.ConvertTruncating<double, float>(source, destination);
    }

    /// <summary>The middle of the values that are not NaN, or NaN if there are none.</summary>
    private static double Median(ReadOnlySpan<double> values)
    {
        Span<double> sorted = stackalloc double[values.Length];
        values.CopyTo(sorted);
        sorted.Sort();
        int missing = 0;
        while (missing < sorted.Length && double.IsNaN(sorted[missing]))
            missing++;
        return missing == sorted.Length ? double.NaN : sorted[(missing + sorted.Length) / 2];
    }
}
