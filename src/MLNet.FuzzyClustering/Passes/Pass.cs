using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Passes;

/// <summary>
/// Turns a block of rows into statistics that add up over blocks. A pass is immutable, so that any number of threads can run it.
/// One that runs on all the rows, and not only on the sample, is also <see cref="IPortable"/>.
/// </summary>
internal abstract class Pass
{
    public abstract int StatisticsLength { get; }

    /// <summary>The width of the scratch panel that <see cref="Accumulate"/> needs.</summary>
    public abstract int ScratchColumns { get; }

    /// <summary>What a value costs, counted in terms of a distance. It decides how many threads are worth waking.</summary>
    public virtual double Cost => ScratchColumns;

    /// <summary>Adds the block's share to <paramref name="statistics"/>. The scratch panel may hold anything on entry.</summary>
    public abstract void Accumulate<T>(RowBlock block, Panel scratch, Span<double> statistics) where T : struct, ILanes<T>;

    /// <summary>Takes the statistics of later rows into the total. All zeros stand for no rows.</summary>
    public virtual void Merge(Span<double> total, ReadOnlySpan<double> later) => TensorPrimitives.Add(total, later, total);
}
