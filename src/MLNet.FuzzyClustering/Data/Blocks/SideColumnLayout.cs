using MLNet.FuzzyClustering.Common;

namespace MLNet.FuzzyClustering.Data.Blocks;

/// <summary>
/// Describes a side column: extra values that each row carries beside its features and its weight, such as the ends of fuzzy EM's
/// intervals.
/// </summary>
/// <param name="Name">The name by which a pass finds the column in a block.</param>
/// <param name="Width">The number of values in each row.</param>
/// <param name="ReplacesFeatures">
/// Whether these values are the real observation, of which the block's features hold only a representative point. Two rows are then
/// distinct if these values differ.
/// </param>
internal sealed record SideColumnLayout(string Name, int Width, bool ReplacesFeatures = false) : IPortable
{
    object?[] IPortable.Arguments => [Name, Width, ReplacesFeatures];

    public long BytesPerRow => (long)Width * sizeof(double);
}
