using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>
/// Collects rows of doubles in the user's units as they are read, and turns them into blocks of shifted and scaled floats.
/// </summary>
/// <param name="origin">
/// The point that is subtracted from every row. A coordinate that is NaN is set, in this array, to the median of the first block that has
/// the feature. Unlike a mean, a median is not pulled away by an outlier, and taking it from the first block lets the source be read only
/// once.
/// </param>
/// <param name="isWeighted">Whether any weight can differ from 1.</param>
/// <param name="sideColumns">The side columns that each row comes with.</param>
internal abstract class BlockBuilder(double[] origin, bool isWeighted, SideColumnLayout[] sideColumns)
{
    // Keeps the scale and its inverse finite for data at the very ends of the range of a double.
    private const int ExponentLimit = 1000;

    private readonly double[] _weights = new double[Panel.Height];
    private SideColumnPanel[]? _sideColumns;

    /// <summary>The number of rows added since the last block was built.</summary>
    public int Count { get; private set; }

    protected double[] Origin { get; } = origin;

    protected ReadOnlySpan<double> Weights => _weights.AsSpan(0, Count);

    /// <summary>The side columns of the rows added since the last block.</summary>
    protected SideColumnPanel[] SideColumns => _sideColumns ?? StartSideColumns();

    /// <summary>Stores the values of one side column for the row that is added next.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void SetSideValues(int sideColumn, ReadOnlySpan<double> values) =>
        (_sideColumns ?? StartSideColumns())[sideColumn].SetRow(Count, values);

    /// <summary>
    /// Adds a row and its positive row weight, both in the user's units. The builder must hold fewer than <see cref="Panel.Height"/> rows.
    /// </summary>
    public abstract void Add(FeatureRow row, double weight, bool hasMissing);

    /// <summary>Adds the values of the rows added since the last block to the extremes.</summary>
    public abstract void AddTo(SlotExtremes extremes);

    /// <summary>
    /// Returns whether more than 1 / <paramref name="sparsity"/> of the values in the rows added since the last block are nonzero.
    /// </summary>
    public abstract bool IsDenserThan(int sparsity);

    /// <summary>
    /// Builds a block from the rows added since the last one, and empties the builder. <paramref name="allocate"/> must return a panel of
    /// zeros with the given number of columns.
    /// </summary>
    /// <exception cref="OverflowException">Two values are further apart than the largest double.</exception>
    public UnscaledBlock Build(Func<int, Panel> allocate)
    {
        double largest = ShiftToOrigin();
        if (double.IsInfinity(largest))
            throw new OverflowException();

        int? lengthExponent = largest > 0 ? Exponent(largest) - WorkingUnits.LargestExponent : null;
        var (weights, weightExponent) = (RowBlock.UnitWeights, 0);
        if (isWeighted || Count < Panel.Height)
        {
            (weights, weightExponent) = (allocate(1), Exponent(RowMath.ShiftAndGetMaxMagnitude(_weights.AsSpan(0, Count), 0)));
            Precision.Narrow(Weights, Math.ScaleB(1, -weightExponent), weights.Values);
        }

        var block = Pack(Math.ScaleB(1, -(lengthExponent ?? 0)), weights, allocate);
        (Count, _sideColumns) = (0, null);
        return new(block, lengthExponent, weightExponent);
    }

    /// <summary>
    /// Returns the median of the values that are not NaN (the upper middle one if their number is even), or NaN if there are none. The
    /// input is not reordered.
    /// </summary>
    public static double Median(ReadOnlySpan<double> values)
    {
        var sorted = values.Length <= Panel.Height ? stackalloc double[values.Length] : new double[values.Length];
        values.CopyTo(sorted);
        sorted.Sort();
        int missing = 0;
        while (missing < sorted.Length && double.IsNaN(sorted[missing]))
            missing++;
        return missing == sorted.Length ? double.NaN : sorted[(missing + sorted.Length) / 2];
    }

    protected void AddWeight(double weight) => _weights[Count++] = weight;

    /// <summary>
    /// Sets the unknown coordinates of the origin that these rows determine, subtracts the origin from the rows, and returns the largest
    /// magnitude among the shifted values.
    /// </summary>
    protected abstract double ShiftToOrigin();

    /// <summary>
    /// Builds a block from the shifted rows multiplied by <paramref name="scale"/>, and resets the subclass's state for the next block.
    /// </summary>
    protected abstract RowBlock Pack(double scale, Panel weights, Func<int, Panel> allocate);

    private SideColumnPanel[] StartSideColumns() => _sideColumns = Array.ConvertAll(sideColumns, layout => new SideColumnPanel(layout));

    private static int Exponent(double value) =>
        Math.Clamp(Math.ILogB(value), -ExponentLimit, ExponentLimit + WorkingUnits.LargestExponent);
}
