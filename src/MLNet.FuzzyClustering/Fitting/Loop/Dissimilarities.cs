using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>How far rows are from the clusters of a solution. No value is negative, and a row's least gives its label.</summary>
internal abstract class Dissimilarities : IPortable
{
    /// <summary>A cap that keeps the differences and weighted sums of distances finite.</summary>
    protected const float Furthest = 1e33f;

    public abstract object?[] Arguments { get; }

    /// <summary>The number of clusters. A noise cluster is counted, and comes last.</summary>
    public abstract int Count { get; }

    /// <summary>The width of the panel that <see cref="Compute{T}"/> needs.</summary>
    public abstract int ScratchColumns { get; }

    /// <summary>Fills the first <see cref="Count"/> columns, and may use the others.</summary>
    public abstract void Compute<T>(RowBlock block, Panel scratch) where T : struct, ILanes<T>;
}
