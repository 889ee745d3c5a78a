using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>Builds <see cref="SparseBlock"/>s. The rows must be finite, and must come with their indices.</summary>
/// <remarks>
/// The origin is chosen as for dense rows. A feature's median is 0 unless it is nonzero in at least half of the rows, so the shift leaves
/// the rows sparse, and still preserves the digits of a column such as a time stamp.
/// </remarks>
internal sealed class SparseBlockBuilder(double[] origin, bool isWeighted, params SideColumnLayout[] sideColumns)
    : BlockBuilder(origin, isWeighted, sideColumns)
{
    /// <summary>
    /// The fewest features for which sparse blocks are used. With fewer, dense blocks are as fast even if each row has only one nonzero
    /// value.
    /// </summary>
    public const int FewestFeatures = 128;

    /// <summary>
    /// Sparse blocks are used if at most one value in this many is nonzero. At that density, sparse and dense blocks take about the same
    /// time.
    /// </summary>
    public const int BreakEvenSparsity = 16;

    private readonly SparseRowBuffer _unshifted = new(), _shifted = new();

    // The features whose origin is not 0.
    private int[]? _shiftedFeatures;

    /// <summary>
    /// Returns whether the nonzero values added so far are already too many for a sparse block of <paramref name="rows"/> rows to pay off.
    /// </summary>
    public bool IsTooDenseFor(int rows) => (long)_unshifted.Values.Count * BreakEvenSparsity > (long)rows * Origin.Length;

    /// <summary>
    /// Whether the origin has more than twice as many nonzero coordinates as the average row added so far, so that subtracting it would
    /// multiply the number of stored values.
    /// </summary>
    public bool IsDensifiedByShift => (long)(_shiftedFeatures?.Length ?? 0) * Count > 2L * _unshifted.Values.Count;

    public override void Add(FeatureRow row, double weight, bool hasMissing)
    {
        _unshifted.Indices.AddRange(row.Indices);
        _unshifted.Values.AddRange(row.Values);
        _unshifted.EndRow();
        AddWeight(weight);
    }

    public override bool IsDenserThan(int sparsity) => (long)_unshifted.Values.Count * sparsity > (long)Count * Origin.Length;

    public override void AddTo(SlotExtremes extremes)
    {
        for (int i = 0; i < Count; i++)
            extremes.AddPooled(_unshifted.Row(i, Origin.Length));
    }

    /// <summary>Adds the rows collected so far to another builder, for when they turn out to be too dense.</summary>
    public void CopyTo(BlockBuilder other)
    {
        for (int i = 0; i < Count; i++)
        {
            for (int k = 0; k < SideColumns.Length; k++)
                other.SetSideValues(k, SideColumns[k].GetRow(i));
            other.Add(_unshifted.Row(i, Origin.Length), Weights[i], hasMissing: false);
        }
    }

    [MethodImpl(VectorKernel.HotLoop)]
    protected override double ShiftToOrigin()
    {
        int[] shiftedFeatures = _shiftedFeatures ??= CompleteOrigin();
        for (int i = 0; i < Count; i++)
        {
            var row = _unshifted.Row(i, Origin.Length);

            // Merges the row's nonzero features with the origin's. Both lists are in ascending order.
            for (int k = 0, m = 0; k < row.Values.Length || m < shiftedFeatures.Length;)
            {
                int rowFeature = k < row.Values.Length ? row.Indices[k] : int.MaxValue,
                    originFeature = m < shiftedFeatures.Length ? shiftedFeatures[m] : int.MaxValue;
                double value = (rowFeature <= originFeature ? row.Values[k++] : 0)
                    - (originFeature <= rowFeature ? Origin[shiftedFeatures[m++]] : 0);
                if (value == 0)
                    continue;
                _shifted.Indices.Add(Math.Min(rowFeature, originFeature));
                _shifted.Values.Add(value);
            }

            _shifted.EndRow();
        }

        return RowMath.ShiftAndGetMaxMagnitude(CollectionsMarshal.AsSpan(_shifted.Values), 0);
    }

    protected override RowBlock Pack(double scale, Panel weights, Func<int, Panel> allocate)
    {
        float[] values = new float[_shifted.Values.Count];
        Precision.Narrow(CollectionsMarshal.AsSpan(_shifted.Values), scale, values);
        var block = new SparseBlock(new(Origin.Length, [.. _shifted.Starts], [.. _shifted.Indices], values), weights, SideColumns);
        _unshifted.Clear();
        _shifted.Clear();
        return block;
    }

    /// <summary>
    /// Sets each unknown coordinate of the origin to the feature's median if at least half of the rows are nonzero there, and otherwise to
    /// 0. Returns the features in which the origin is not 0.
    /// </summary>
    private int[] CompleteOrigin()
    {
        if (Origin.Contains(double.NaN))
        {
            double[] column = new double[Count];
            var common = _unshifted.Indices.CountBy(index => index)
                .Where(rows => 2 * rows.Value >= Count && double.IsNaN(Origin[rows.Key]));
            foreach (var (feature, _) in common)
            {
                for (int i = 0; i < Count; i++)
                {
                    var row = _unshifted.Row(i, Origin.Length);
                    column[i] = row.Indices.BinarySearch(feature) is >= 0 and int at ? row.Values[at] : 0;
                }

                Origin[feature] = Median(column);
            }

            Origin.AsSpan().Replace(double.NaN, 0);
        }

        return [.. Enumerable.Range(0, Origin.Length).Where(feature => Origin[feature] != 0)];
    }

    /// <summary>A growing list of rows in compressed sparse row form.</summary>
    private sealed class SparseRowBuffer
    {
        public List<int> Starts { get; } = [0];

        public List<int> Indices { get; } = [];

        public List<double> Values { get; } = [];

        public void EndRow() => Starts.Add(Values.Count);

        public FeatureRow Row(int row, int length)
        {
            var range = Starts[row]..Starts[row + 1];
            return new(CollectionsMarshal.AsSpan(Values)[range], CollectionsMarshal.AsSpan(Indices)[range], length);
        }

        public void Clear()
        {
            Starts.RemoveRange(1, Starts.Count - 1);
            Indices.Clear();
            Values.Clear();
        }
    }
}
