using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>
/// Computes one feature of each row's representative point, from a side column that replaces the features, such as fuzzy EM's intervals.
/// </summary>
/// <param name="values">The side column.</param>
/// <param name="feature">The index of the feature.</param>
/// <param name="origin">
/// The origin's coordinate in that feature. If it is NaN, the delegate sets it from the rows that have the feature.
/// </param>
/// <param name="points">Receives a value in the user's units for each row of the block, or NaN where the feature is missing.</param>
internal delegate void RepresentativePointWriter(SideColumnPanel values, int feature, ref double origin, Span<double> points);

/// <summary>Builds <see cref="DenseBlock"/>s, which store every value.</summary>
/// <param name="origin">The point that is subtracted from every row, as described in <see cref="BlockBuilder"/>.</param>
/// <param name="isWeighted">Whether any weight can differ from 1.</param>
/// <param name="sideColumns">The side columns that each row comes with.</param>
/// <param name="writePoints">Computes the features from the side column that replaces them, if there is one.</param>
internal sealed class DenseBlockBuilder(
    double[] origin, bool isWeighted, SideColumnLayout[] sideColumns, RepresentativePointWriter? writePoints = null)
    : BlockBuilder(origin, isWeighted, sideColumns)
{
    /// <summary>The memory that the builder and one block take for each feature, however few the rows are.</summary>
    public const int BytesPerFeature = (Panel.Height * (sizeof(double) + sizeof(float))) + (WaitingRows * sizeof(double));

    private const int WaitingRows = 8, FewestFeaturesToWait = 32;

    // The rows added since the last block, stored feature by feature like a panel.
    private readonly double[] _values = new double[origin.Length * Panel.Height];

    // Wide rows wait here, one after another, until there are enough to fill a cache line of each feature.
    private readonly double[] _waiting = new double[origin.Length >= FewestFeaturesToWait ? origin.Length * WaitingRows : 0];
    private int _waitingCount;
    private bool _hasMissing;

    [MethodImpl(VectorKernel.HotLoop)]
    public override void Add(FeatureRow row, double weight, bool hasMissing)
    {
        double[] staged = _values;
        var values = row.Values;
        if (_waiting.Length > 0)
        {
            if (_waitingCount == WaitingRows)
                StageWaitingRows();
            var place = _waiting.AsSpan(_waitingCount++ * Origin.Length, Origin.Length);
            if (row.IsDense)
                values.CopyTo(place);
            else
                row.ToDense(place);
        }
        else if (row.IsDense)
        {
            for (int j = 0, at = Count; j < values.Length; j++, at += Panel.Height)
                staged[at] = values[j];
        }
        else
        {
            for (int at = Count; at < staged.Length; at += Panel.Height)
                staged[at] = 0;
            for (int k = 0; k < values.Length; k++)
                staged[(row.Indices[k] * Panel.Height) + Count] = values[k];
        }

        AddWeight(weight);
        _hasMissing |= hasMissing;
    }

    public override void AddTo(SlotExtremes extremes)
    {
        for (int j = 0; j < Origin.Length; j++)
            extremes.Add(j, Staged(j));
    }

    public override bool IsDenserThan(int sparsity)
    {
        long allowed = (long)Count * Origin.Length / sparsity;
        for (int j = 0; j < Origin.Length && allowed >= 0; j++)
        {
            foreach (double value in Staged(j))
                allowed -= value == 0 ? 0 : 1;
        }

        return allowed < 0;
    }

    protected override double ShiftToOrigin()
    {
        var substitute = Array.Find(SideColumns, column => column.Layout.ReplacesFeatures);
        double largest = 0;
        for (int j = 0; j < Origin.Length; j++)
        {
            if (substitute is not null)
                writePoints!(substitute, j, ref Origin[j], Staged(j));
            else if (double.IsNaN(Origin[j]))
                Origin[j] = Median(Staged(j));
            largest = Math.Max(largest, RowMath.ShiftAndGetMaxMagnitude(Staged(j), Origin[j]));
        }

        return largest;
    }

    protected override RowBlock Pack(double scale, Panel weights, Func<int, Panel> allocate)
    {
        var values = allocate(Origin.Length);
        for (int j = 0; j < Origin.Length; j++)
            Precision.Narrow(Staged(j), scale, values.Column(j));
        var block = new DenseBlock(values, weights, Count, _hasMissing, SideColumns);
        _hasMissing = false;
        return block;
    }

    private Span<double> Staged(int feature)
    {
        if (_waitingCount > 0)
            StageWaitingRows();
        return _values.AsSpan(feature * Panel.Height, Count);
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private void StageWaitingRows()
    {
        var (waiting, width, count) = (_waiting, Origin.Length, _waitingCount);
        for (int j = 0; j < width; j++)
        {
            var run = _values.AsSpan((j * Panel.Height) + Count - count, count);
            ref double value = ref waiting[j];
            for (int i = 0; i < run.Length; i++)
                run[i] = Unsafe.Add(ref value, i * width);
        }

        _waitingCount = 0;
    }
}
