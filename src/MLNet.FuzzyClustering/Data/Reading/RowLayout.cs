using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>What a source settles from its first rows, and the shards of one fit have to agree on.</summary>
/// <param name="Origin">The point that blocks are shifted to.</param>
/// <param name="IsSparse">Whether blocks leave out their zeros.</param>
internal sealed record RowLayout(double[] Origin, bool IsSparse) : IPortable
{
    object?[] IPortable.Arguments => [Origin, IsSparse];
}
