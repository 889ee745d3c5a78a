using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Data.Reading;

/// <summary>
/// How rows are stored in blocks. A source normally chooses this from its first rows, and all the shards of a fit must use the same layout.
/// </summary>
/// <param name="Origin">
/// The point, in the user's units, that is subtracted from every row. A coordinate that is NaN is still to be set from the rows.
/// </param>
/// <param name="IsSparse">Whether the blocks are sparse.</param>
internal sealed record RowLayout(double[] Origin, bool IsSparse) : IPortable
{
    object?[] IPortable.Arguments => [Origin, IsSparse];
}
