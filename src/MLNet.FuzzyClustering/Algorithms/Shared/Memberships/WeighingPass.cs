using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Memberships;

/// <summary>
/// The base class of the passes that apply a <see cref="MembershipRule"/>. While a block is in cache, it computes the dissimilarities,
/// turns them into weights, and lets the subclass add the algorithm's sums. The statistics are the algorithm's sums, followed by the
/// <see cref="RuleSums"/>.
/// </summary>
internal abstract class WeighingPass(Dissimilarities dissimilarities, MembershipRule rule) : Pass, IPortable
{
    /// <summary>The number of values in <see cref="RuleSums"/>, which come last in the statistics.</summary>
    protected const int RuleSumsLength = 3;

    public abstract object?[] Arguments { get; }

    public sealed override int StatisticsLength => checked(AlgorithmStatisticsLength + RuleSumsLength);

    public sealed override int ScratchColumns =>
        Math.Max(dissimilarities.ScratchColumns, dissimilarities.Count + Math.Max(rule.SpareColumns, AlgorithmSpareColumns));

    protected Dissimilarities Dissimilarities => dissimilarities;

    protected MembershipRule Rule => rule;

    /// <summary>The number of statistics that <see cref="Add{T}"/> sums.</summary>
    protected abstract int AlgorithmStatisticsLength { get; }

    /// <summary>The number of columns that <see cref="Add{T}"/> needs in its spare panel.</summary>
    protected virtual int AlgorithmSpareColumns => 0;

    public static RuleSums GetSums(double[] statistics) => new(statistics[^3], statistics[^2], statistics[^1]);

    public sealed override void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics)
    {
        Panel weights = scratch.Slice(0, dissimilarities.Count),
            spare = scratch.Slice(dissimilarities.Count, scratch.Columns - dissimilarities.Count);
        dissimilarities.Compute<T>(block, scratch);
        var sums = rule.Apply<T>(block, weights, spare);
        statistics[^3] += sums.Objective;
        statistics[^2] += sums.Scatter;
        statistics[^1] += sums.Weight;
        Add<T>(block, weights, spare, statistics[..^RuleSumsLength]);
    }

    /// <summary>Adds one block's contribution to the algorithm's sums.</summary>
    /// <param name="block">The rows.</param>
    /// <param name="weights">The rows' weights in the clusters (rows x clusters). The column of a noise cluster comes last.</param>
    /// <param name="spare">Scratch space with at least <see cref="AlgorithmSpareColumns"/> columns.</param>
    /// <param name="statistics">The algorithm's part of the statistics, without the rule's sums.</param>
    protected abstract void Add<T>(RowBlock block, Panel weights, Panel spare, Span<double> statistics) where T : struct, ILanes<T>;
}
