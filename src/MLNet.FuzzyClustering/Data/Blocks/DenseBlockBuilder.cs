using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>Builds blocks that hold every value.</summary>
internal sealed class DenseBlockBuilder(double[] origin, bool isWeighted) : BlockBuilder(origin, isWeighted)
{
    /// <summary>What the builder and its block take for each feature, however few the rows.</summary>
    public const int BytesPerFeature = Panel.Height * (sizeof(double) + sizeof(float));

    private readonly double[] _values = new double[origin.Length * Panel.Height];
    private KnotPanel? _knots;
    private bool _hasMissing;

    [MethodImpl(VectorKernel.HotLoop)]
    public override void Add(FeatureRow row, double weight, bool hasMissing)
    {
        double[] staged = _values;
        var values = row.Values;
        if (row.IsDense)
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

    /// <summary>The same for a row of <see cref="Knots"/>.</summary>
    public void AddKnots(ReadOnlySpan<double> row, double weight, bool hasMissing)
    {
        (_knots ??= new(Origin.Length)).SetRow(Count, row);
        Add(default, weight, hasMissing);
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

    protected override double Shift()
    {
        double largest = 0;
        for (int j = 0; j < Origin.Length; j++)
        {
            if (_knots is not null)
                StageCores(j, _knots.CoreLower(j), _knots.CoreUpper(j));
            else if (double.IsNaN(Origin[j]))
                Origin[j] = Median(Staged(j));
            largest = Math.Max(largest, RowMath.ShiftAndMeasure(Staged(j), Origin[j]));
        }

        return largest;
    }

    protected override RowBlock Pack(double scale, Panel weights, Func<int, Panel> allocate)
    {
        var values = allocate(Origin.Length);
        for (int j = 0; j < Origin.Length; j++)
            Precision.Narrow(Staged(j), scale, values.Column(j));
        var block = new RowBlock(values, weights, Count, _hasMissing) { Knots = _knots };
        (_hasMissing, _knots) = (false, null);
        return block;
    }

    private Span<double> Staged(int feature) => _values.AsSpan(feature * Panel.Height, Count);

    /// <summary>
    /// Stages the point of each core that is nearest to the origin, and takes for that the median of the cores' ends. Midpoints would let
    /// an interval such as [0, 1e30] set the units.
    /// </summary>
    private void StageCores(int feature, ReadOnlySpan<double> lower, ReadOnlySpan<double> upper)
    {
        if (double.IsNaN(Origin[feature]))
        {
            List<double> ends = [];
            for (int i = 0; i < Count; i++)
                ends.AddRange(Knots.IsMissing(lower[i], upper[i]) ? [] : [lower[i], upper[i]]);
            ends.Sort();
            if (ends.Count > 0)
                Origin[feature] = Math.MinMagnitude(ends[(ends.Count / 2) - 1], ends[ends.Count / 2]);
        }

        var column = Staged(feature);
        for (int i = 0; i < column.Length; i++)
            column[i] = Knots.IsMissing(lower[i], upper[i]) ? double.NaN : Math.Clamp(Origin[feature], lower[i], upper[i]);
    }
}
