using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Fitting.Loop;

/// <summary>
/// The distances from rows to point centers, and optionally to a noise cluster that is equally far from every row (Davé, 1991).
/// </summary>
/// <typeparam name="TTerm">The kind of distance, such as squared Euclidean or Manhattan.</typeparam>
/// <param name="centers">The centers (clusters x features), in working units.</param>
/// <param name="noise">
/// The distance to the noise cluster, or null if there is none. It is in working units, and is squared if the other distances are.
/// </param>
internal sealed class CenterDistances<TTerm>(Matrix centers, double? noise = null) : Dissimilarities
    where TTerm : IDistanceTerm
{
    private readonly PackedPoints _centers = new(centers);

    public override object?[] Arguments => [_centers.Points, noise];

    public override int Count => _centers.Count + (noise is null ? 0 : 1);

    public override int ScratchColumns => Math.Max(_centers.PaddedCount, Count);

    public override void Compute<T>(RowBlock block, Panel scratch)
    {
        block.ComputeDistances<T, TTerm>(_centers, scratch);
        if (noise is { } distance)
            scratch.Column(_centers.Count).Fill((float)distance);
    }
}
