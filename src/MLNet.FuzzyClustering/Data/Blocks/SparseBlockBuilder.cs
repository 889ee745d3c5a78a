using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>Builds blocks without their zeros, from finite rows that come with their indices.</summary>
/// <remarks>
/// The origin is the same as for dense rows. A median is 0 unless half of the rows have the feature, so the shift leaves the rows
/// sparse, and still keeps the digits of a column such as a time stamp.
/// </remarks>
internal sealed class SparseBlockBuilder(double[] origin, bool isWeighted, params SideColumnLayout[] sideColumns)
    : BlockBuilder(origin, isWeighted, sideColumns)
{
    /// <summary>Narrower rows are as fast dense, even with one value each.</summary>
    public const int FewestFeatures = 128;

    /// <summary>The two layouts take about the same time when one value in this many is not 0.</summary>
    public const int LeastSparsity = 16;

    private readonly Staging _given = new(), _shifted = new();

    // The features whose origin is not 0.
    private int[]? _moved;

    /// <summary>Whether the rows so far have too many values for a block of so many rows to be worth keeping sparse.</summary>
    public bool IsTooDenseFor(int rows) => (long)_given.Values.Count * LeastSparsity > (long)rows * Origin.Length;

    /// <summary>Whether the origin has far more values than the rows so far, so that the shift would multiply theirs.</summary>
    public bool IsFilledByShift => (long)(_moved?.Length ?? 0) * Count > 2L * _given.Values.Count;

    public override void Add(FeatureRow row, double weight, bool hasMissing)
    {
        _given.Indices.AddRange(row.Indices);
        _given.Values.AddRange(row.Values);
        _given.EndRow();
        AddWeight(weight);
    }

    public override bool IsDenserThan(int sparsity) => (long)_given.Values.Count * sparsity > (long)Count * Origin.Length;

    public override void AddTo(SlotExtremes extremes)
    {
        for (int i = 0; i < Count; i++)
            extremes.AddPooled(_given.Row(i, Origin.Length));
    }

    public void CopyTo(BlockBuilder other)
    {
        for (int i = 0; i < Count; i++)
        {
            for (int k = 0; k < SideColumns.Length; k++)
                other.SetSideValues(k, SideColumns[k].GetRow(i));
            other.Add(_given.Row(i, Origin.Length), Weights[i], hasMissing: false);
        }
    }

    [MethodImpl(VectorKernel.HotLoop)]
    protected override double Shift()
    {
        int[] moved = _moved ??= PlaceOrigin();
        for (int i = 0; i < Count; i++)
        {
            var row = _given.Row(i, Origin.Length);
            for (int k = 0, m = 0; k < row.Values.Length || m < moved.Length;)
            {
                int given = k < row.Values.Length ? row.Indices[k] : int.MaxValue, next = m < moved.Length ? moved[m] : int.MaxValue;
                double value = (given <= next ? row.Values[k++] : 0) - (next <= given ? Origin[moved[m++]] : 0);
                if (value == 0)
                    continue;
                _shifted.Indices.Add(Math.Min(given, next));
                _shifted.Values.Add(value);
            }

            _shifted.EndRow();
        }

        return RowMath.ShiftAndMeasure(CollectionsMarshal.AsSpan(_shifted.Values), 0);
    }

    protected override RowBlock Pack(double scale, Panel weights, Func<int, Panel> allocate)
    {
        float[] values = new float[_shifted.Values.Count];
        Precision.Narrow(CollectionsMarshal.AsSpan(_shifted.Values), scale, values);
        var block = new SparseBlock(new(Origin.Length, [.. _shifted.Starts], [.. _shifted.Indices], values), weights, SideColumns);
        _given.Clear();
        _shifted.Clear();
        return block;
    }

    private int[] PlaceOrigin()
    {
        if (Origin.Contains(double.NaN))
        {
            double[] column = new double[Count];
            var common = _given.Indices.CountBy(index => index).Where(rows => 2 * rows.Value >= Count && double.IsNaN(Origin[rows.Key]));
            foreach (var (feature, _) in common)
            {
                for (int i = 0; i < Count; i++)
                {
                    var row = _given.Row(i, Origin.Length);
                    column[i] = row.Indices.BinarySearch(feature) is >= 0 and int at ? row.Values[at] : 0;
                }

                Origin[feature] = Median(column);
            }

            Origin.AsSpan().Replace(double.NaN, 0);
        }

        return [.. Enumerable.Range(0, Origin.Length).Where(feature => Origin[feature] != 0)];
    }

    private sealed class Staging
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
