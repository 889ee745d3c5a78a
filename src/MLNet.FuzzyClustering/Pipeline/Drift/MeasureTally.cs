using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering.Pipeline.Drift;

/// <summary>Computes the measures of <see cref="MeasureLayout"/> for one row after another, and sums them.</summary>
internal sealed class MeasureTally
{
    // The measures that are not clipped to 1 are clipped to this, so that their variance fits a float.
    private const double Largest = 1e15;

    // This is a little above 1, because whole numbers often lie exactly one width outside their range, where rounding would decide.
    private const double OutlyingWidths = 1.01;

    private readonly DriftScales _scales;
    private readonly MeasureLayout _layout;

    // The centers' coordinates in the watched slots (clusters x watched).
    private readonly Matrix _centers;

    // The measures of the latest row, with NaN for those that it does not have. The length is a whole number of vectors.
    private readonly double[] _measures;

    // For each measure x, the sums of w, w x and w x², and then the same with w² in place of w.
    private readonly Matrix _sums;

    public MeasureTally(FuzzyClusteringModel model, DriftScales scales)
    {
        (_scales, _layout, _centers) = (scales, scales.Layout, new(model.NumberOfClusters, scales.Slots.Length));
        for (int c = 0; c < _centers.Rows; c++)
            Gather((ReadOnlySpan<double>)model.CenterMatrix[c], scales.Slots.Select(slot => slot.Slot).ToArray(), _centers[c]);
        _measures = new double[(_layout.Length + Vector<double>.Count - 1) / Vector<double>.Count * Vector<double>.Count];
        _sums = new(6, _measures.Length);
    }

    /// <summary>Copies a point's values in the given slots, which ascend.</summary>
    public static void Gather(FeatureRow point, ReadOnlySpan<int> slots, Span<double> values)
    {
        for (int s = 0, k = 0; s < slots.Length; s++)
        {
            while (!point.IsDense && k < point.Indices.Length && point.Indices[k] < slots[s])
                k++;
            values[s] =
                point.IsDense ? point.Values[slots[s]] : k < point.Indices.Length && point.Indices[k] == slots[s] ? point.Values[k] : 0;
        }
    }

    /// <summary>Adds a row, given its values in the watched slots.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void Add(ReadOnlySpan<double> values, Placement placement, double weight)
    {
        Measure(values, placement);
        Span<double> sums = _sums.Values;
        for (int at = 0, length = _measures.Length; at < length; at += Vector<double>.Count)
        {
            Vector<double> measure = new(_measures, at);
            var isPresent = Vector.Equals(measure, measure);
            Vector<double> x = Vector.ConditionalSelect(isPresent, measure, default);
            Vector<double> w = Vector.ConditionalSelect(isPresent, new(weight), Vector<double>.Zero);
            for (int first = at; first < sums.Length; first += 3 * length, w *= weight)
            {
                Increase(sums[first..], w);
                Increase(sums[(first + length)..], w * x);
                Increase(sums[(first + (2 * length))..], w * x * x);
            }
        }
    }

    /// <summary>Multiplies the weights of all the rows so far by a factor.</summary>
    public void Reweight(double factor)
    {
        for (int row = 0; row < _sums.Rows; row++)
            RowMath.Scale(_sums[row], factor, row < 3 ? 1 : factor);
    }

    public MeasureSummary[] Summarize() => [.. Enumerable.Range(0, _layout.Length).Select(Summarize)];

    private static void Increase(Span<double> sums, Vector<double> terms) => (new Vector<double>(sums) + terms).CopyTo(sums);

    private MeasureSummary Summarize(int at)
    {
        if (_sums[3][at] == 0)
            return default;
        double mean = _sums[1][at] / _sums[0][at];
        double Variance(int first) => (mean * mean) + ((_sums[first + 2][at] - (2 * mean * _sums[first + 1][at])) / _sums[first][at]);

        // The error of a weighted mean depends on the variance under squared weights, which is larger if the heavy rows are unusual.
        double variance = Math.Max(Math.Max(Variance(0), Variance(3)), 0);
        return new((float)mean, (float)variance, (float)(_sums[0][at] / _sums[3][at] * _sums[0][at]));
    }

    [MethodImpl(VectorKernel.HotLoop)]
    private void Measure(ReadOnlySpan<double> values, Placement placement)
    {
        var (measures, isScored) = (_measures, placement.Cluster >= 0);
        Array.Fill(measures, double.NaN);
        measures[MeasureLayout.Unscored] = isScored ? 0 : 1;
        if (isScored)
        {
            double remoteness = placement.Distance / _scales.Radii[placement.Cluster] / _scales.Limit;
            measures[MeasureLayout.Unfamiliar] = remoteness > 1 ? 1 : 0;
            measures[MeasureLayout.Remoteness] = Math.Min(remoteness, 1);
            measures[MeasureLayout.Distance] = Math.Min(placement.Distance / _scales.DistanceUnit, Largest);
            measures.AsSpan(MeasureLayout.InCluster(0), _centers.Rows).Clear();
            measures[MeasureLayout.InCluster(placement.Cluster)] = 1;
        }

        ReadOnlySpan<double> center = _centers[Math.Max(placement.Cluster, 0)];
        for (int s = 0; s < values.Length; s++)
        {
            var (scale, value) = (_scales.Slots[s], values[s]);
            var ofSlot = measures.AsSpan(_layout.Of(s, 0));
            ofSlot[(int)SlotMeasure.Missing] = double.IsFinite(value) ? 0 : 1;
            if (!isScored || !double.IsFinite(value))
                continue;
            double place = Clip((value - scale.Low) / scale.Width, -Largest, Largest), level = Clip(place, 0, 1);
            ofSlot[(int)SlotMeasure.Value] = place;
            ofSlot[(int)SlotMeasure.Level] = level;
            ofSlot[(int)SlotMeasure.Spread] = Math.Abs(level - scale.Median);
            ofSlot[(int)SlotMeasure.Outlying] = Math.Abs(place - level) > OutlyingWidths ? 1 : 0;
            ofSlot[(int)SlotMeasure.Offset] = Clip(0.5 + ((value - center[s]) / scale.OffsetWidth), 0, 1);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Clip(double value, double least, double most) => double.MinNative(double.MaxNative(value, least), most);
}
