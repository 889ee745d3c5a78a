namespace MLNet.FuzzyClustering;

/// <summary>The order of a raster's values in a flat array. In both, the lines run from the top, and the pixels from the left.</summary>
public enum RasterLayout
{
    /// <summary>The bands of each pixel stand together, as in RGBRGB. <c>ExtractPixels</c> does that if asked to interleave.</summary>
    Interleaved = 0,

    /// <summary>One whole band follows another, as in RRGGBB. <c>ExtractPixels</c> does that by default.</summary>
    Planar = 1,
}
