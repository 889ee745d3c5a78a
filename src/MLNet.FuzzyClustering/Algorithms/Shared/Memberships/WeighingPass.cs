using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Memberships;

/// <summary>
/// Dissimilarities, weights and an algorithm's own sums for a block while it is in cache. The statistics are the own ones, and then
/// the <see cref="RuleSums"/>.
/// </summary>
internal abstract class WeighingPass(Dissimilarities dissimilarities, MembershipRule rule) : Pass, IPortable
{
    protected const int RuleStatistics = 3;

    public abstract object?[] Arguments { get; }

    public sealed override int StatisticsLength => checked(OwnStatistics + RuleStatistics);

    public sealed override int ScratchColumns => Math.Max(dissimilarities.ScratchColumns, dissimilarities.Count + Math.Max(rule.SpareColumns, OwnColumns));

    protected Dissimilarities Dissimilarities => dissimilarities;

    protected MembershipRule Rule => rule;

    protected abstract int OwnStatistics { get; }

    protected virtual int OwnColumns => 0;

    public static RuleSums GetSums(double[] statistics) => new(statistics[^3], statistics[^2], statistics[^1]);

    public sealed override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
    {
        Panel weights = scratch.Slice(0, dissimilarities.Count), spare = scratch.Slice(dissimilarities.Count, scratch.Columns - dissimilarities.Count);
        dissimilarities.Compute<T>(block, scratch);
        var sums = rule.ToWeights<T>(weights, block.PaddedCount, block.Weights, spare);
        statistics[^3] += sums.Objective;
        statistics[^2] += sums.Scatter;
        statistics[^1] += sums.Weight;
        Add<T>(block, weights, spare, statistics[..^RuleStatistics]);
    }

    /// <param name="block">The rows.</param>
    /// <param name="weights">A column for each cluster, and last for any noise cluster.</param>
    /// <param name="spare">At least <see cref="OwnColumns"/> wide.</param>
    /// <param name="statistics">The algorithm's own.</param>
    protected abstract void Add<T>(RowBlock block, Panel weights, Panel spare, Span<double> statistics) where T : struct, ILanes<T>;
}
