using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Simd;
using static MLNet.FuzzyClustering.Algorithms.FuzzyCMeans.MedianBracket;

namespace MLNet.FuzzyClustering.Algorithms.FuzzyCMeans;

/// <summary>
/// The pass of the median search in <see cref="ManhattanGeometry"/>. It sums a weighted histogram for each <see cref="MedianBracket"/> that
/// is not yet settled.
/// </summary>
internal sealed class BracketPass : WeighingPass
{
    // The more brackets there are, the fewer bins each gets, so that the statistics stay small.
    private const int MostBins = 32, FewestBins = 4, BinsInAll = 1 << 14;

    private readonly MedianBracket[] _brackets;
    private readonly int[] _unsettled;
    private readonly int _dimensions, _bins, _histogramLength;

    /// <param name="dissimilarities">The distances to the centers.</param>
    /// <param name="rule">Turns the distances into the rows' weights in each cluster.</param>
    /// <param name="brackets">One bracket for each coordinate of each center (clusters x features, cluster by cluster).</param>
    /// <param name="dimensions">The number of features.</param>
    public BracketPass(Dissimilarities dissimilarities, MembershipRule rule, MedianBracket[] brackets, int dimensions)
        : base(dissimilarities, rule)
    {
        (_brackets, _dimensions) = (brackets, dimensions);
        _unsettled = [.. Enumerable.Range(0, brackets.Length).Where(i => !brackets[i].IsSettled)];
        _bins = Math.Clamp(BinsInAll / _unsettled.Length, FewestBins, MostBins);
        _histogramLength = BinsAt + (_bins * PerBin);
    }

    public override object?[] Arguments => [Dissimilarities, Rule, _brackets, _dimensions];

    protected override int AlgorithmStatisticsLength => checked(_unsettled.Length * _histogramLength);

    /// <summary>Returns the brackets for the next pass, from the histograms of this one.</summary>
    public MedianBracket[] Narrow(double[] statistics)
    {
        MedianBracket[] next = [.. _brackets];
        for (int k = 0; k < _unsettled.Length; k++)
            next[_unsettled[k]] = next[_unsettled[k]].Narrow(statistics.AsSpan(k * _histogramLength, _histogramLength));
        return next;
    }

    [MethodImpl(VectorKernel.HotLoop)]
    public override void Merge(Span<double> total, ReadOnlySpan<double> later)
    {
        base.Merge(total[^RuleSumsLength..], later[^RuleSumsLength..]);
        for (int first = 0; first < AlgorithmStatisticsLength; first += _histogramLength)
        {
            total[first + BelowAt] += later[first + BelowAt];
            total[first + TotalAt] += later[first + TotalAt];
            for (int bin = first + BinsAt; bin < first + _histogramLength; bin += PerBin)
            {
                if (later[bin + WeightAt] > 0)
                    AddToBin(total.Slice(bin, PerBin), later[bin + WeightAt], later[bin + LeastAt], later[bin + GreatestAt]);
            }
        }
    }

    protected override void Add<T>(RowBlock block, Panel weights, Panel spare, Span<double> statistics)
    {
        Panel.CheckShapes(block.PaddedCount, block.AsDense().Values.Columns == _dimensions);
        for (int k = 0; k < _unsettled.Length; k++)
        {
            var (cluster, feature) = Math.DivRem(_unsettled[k], _dimensions);
            AddColumn<T>(
                block.AsDense().Values.Column(feature)[..block.PaddedCount], weights.Column(cluster), _brackets[_unsettled[k]],
                statistics.Slice(k * _histogramLength, _histogramLength));
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void AddToBin(Span<double> bin, double weight, double least, double greatest)
    {
        bool isFirst = bin[WeightAt] == 0;
        bin[LeastAt] = isFirst ? least : double.MinNative(bin[LeastAt], least);
        bin[GreatestAt] = isFirst ? greatest : double.MaxNative(bin[GreatestAt], greatest);
        bin[WeightAt] += weight;
    }

    /// <summary>
    /// Adds one feature of a block to a bracket's histogram. The many rows outside the bracket are summed with vector operations, and the
    /// few inside are binned one by one. A missing value fails every comparison, and so is not counted.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void AddColumn<T>(ReadOnlySpan<float> values, ReadOnlySpan<float> weights, MedianBracket bracket, Span<double> histogram)
        where T : struct, ILanes<T>
    {
        T from = T.Create(bracket.From), beyond = T.Create(MathF.BitIncrement(bracket.To)), below = default, total = default;
        double binsPerUnit = bracket.To > bracket.From ? _bins / ((double)bracket.To - bracket.From) : 0;
        for (int i = 0; i < values.Length; i += T.Count)
        {
            T value = T.Load(in values[0], i), weight = T.Load(in weights[0], i), under = T.IfLess(value, from, weight, default);
            below += under;
            total += T.IfEqual(value, value, weight, default);
            for (ulong inside = T.PositiveLanes(T.IfLess(value, beyond, weight, default) - under); inside != 0; inside &= inside - 1)
            {
                int row = i + BitOperations.TrailingZeroCount(inside);
                int bin = Math.Min((int)((values[row] - (double)bracket.From) * binsPerUnit), _bins - 1);
                AddToBin(histogram.Slice(BinsAt + (bin * PerBin), PerBin), weights[row], values[row], values[row]);
            }
        }

        histogram[BelowAt] += T.Sum(below);
        histogram[TotalAt] += T.Sum(total);
    }
}
