using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>
/// One sweep over the rows, which turns each block into statistics that add up over the blocks. A <see cref="PassRunner"/> runs it.
/// </summary>
/// <remarks>
/// A pass is immutable, so that any number of threads can run it. A pass that runs on all the rows, and not only on the sample, must also
/// be <see cref="IPortable"/>, so that it can be sent to shards.
/// </remarks>
internal abstract class Pass
{
    /// <summary>The number of doubles in the statistics.</summary>
    public abstract int StatisticsLength { get; }

    /// <summary>The width of the scratch panel that <see cref="Accumulate"/> needs.</summary>
    public abstract int ScratchColumns { get; }

    /// <summary>
    /// The estimated work for each feature value of a row, where computing the distance to one center counts as 1. It decides how many
    /// threads are worth using.
    /// </summary>
    public virtual double Cost => ScratchColumns;

    /// <summary>Adds the block's contribution to <paramref name="statistics"/>. The scratch panel may hold anything on entry.</summary>
    public abstract void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics) where T : struct, ILanes<T>;

    /// <summary>Merges the statistics of later rows into the total. Statistics that are all zeros stand for no rows.</summary>
    public virtual void Merge(Span<double> total, ReadOnlySpan<double> later) => TensorPrimitives.Add(total, later, total);
}
