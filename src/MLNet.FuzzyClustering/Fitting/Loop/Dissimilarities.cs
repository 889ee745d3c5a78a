using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>
/// Computes how far the rows of a block are from each cluster of a solution. No dissimilarity is negative, and a row is labeled with the
/// cluster to which its dissimilarity is smallest.
/// </summary>
internal abstract class Dissimilarities : IPortable
{
    /// <summary>An upper limit on a dissimilarity, which keeps differences and weighted sums of dissimilarities finite.</summary>
    protected const float MaximumDissimilarity = 1e33f;

    public abstract object?[] Arguments { get; }

    /// <summary>The number of clusters. A noise cluster is counted, and comes last.</summary>
    public abstract int Count { get; }

    /// <summary>The width of the panel that <see cref="Compute{T}"/> needs.</summary>
    public abstract int ScratchColumns { get; }

    /// <summary>
    /// Writes the dissimilarities to the first <see cref="Count"/> columns of the panel, one for each cluster. It may overwrite the other
    /// columns.
    /// </summary>
    public abstract void Compute<T>(RowBlock block, Panel scratch) where T : struct, ILanes<T>;
}
