using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering;

/// <summary>The options of <c>LoadFromRaster</c>.</summary>
public sealed class RasterOptions
{
    private const int LargestRadius = 10;

    /// <summary>
    /// How many pixels the window of neighbors reaches in each direction, from 1 to 10. The default is 1, a window of 3 x 3 pixels.
    /// </summary>
    public int WindowRadius { get; set; } = 1;

    /// <summary>How the neighbors are summarized. The default is <see cref="NeighborhoodStatistic.Mean"/>.</summary>
    public NeighborhoodStatistic Statistic { get; set; }

    /// <summary>
    /// For each pixel, as [y, x], whether it is masked. A masked pixel gets no row, and is nobody's neighbor. A pixel that is missing in
    /// every band is masked in any case. The default, null, masks no others.
    /// </summary>
    public bool[,]? IsMasked { get; set; }

    /// <summary>A value that stands for a missing one, such as −9999, and is read as NaN. The default, null, is none.</summary>
    public float? NoDataValue { get; set; }

    internal void Check(int width, int height)
    {
        OptionCheck.Require(
            WindowRadius is >= 1 and <= LargestRadius, nameof(WindowRadius), WindowRadius,
            $"Set it to a number from 1 to {LargestRadius}.");
        OptionCheck.CheckEnum(Statistic, nameof(Statistic));
        if (IsMasked is { } mask && (mask.GetLength(0) != height || mask.GetLength(1) != width))
        {
            throw OptionCheck.OptionError(nameof(IsMasked), $"has the lengths [{mask.GetLength(0)}, {mask.GetLength(1)}], but the raster "
                + $"has {height} lines of {width} pixels. Give it as [y, x], with a value for each pixel.");
        }
    }
}
