using System.Numerics;
using System.Runtime.CompilerServices;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Pipeline.Options;

namespace MLNet.FuzzyClustering.Spatial;

/// <summary>
/// A copy of a raster, from which the neighborhoods of its pixels are computed line by line. Masked pixels, and a margin as wide as the
/// window reaches, hold NaN, so that one rule serves the borders and the masks: a value that is not finite is no neighbor.
/// </summary>
internal sealed class Raster
{
    // The pixels with their margin, line by line, and band by band within a pixel. One more vector follows, for the last load.
    private readonly float[] _values;
    private readonly bool[] _isMasked;
    private readonly int _radius, _stride;
    private readonly NeighborhoodStatistic _statistic;

    // The distance in the array from a value to that of each neighbor.
    private readonly int[] _neighbors;

    public Raster(ReadOnlySpan<float> values, int width, int height, RasterLayout layout, RasterOptions options)
    {
        CheckShape(values.Length, width, height, layout);
        options.Check(width, height);
        (Width, Height, Bands, _radius, _statistic) =
            (width, height, values.Length / (width * height), options.WindowRadius, options.Statistic);
        long stride = (width + (2L * _radius)) * Bands, length = (stride * (height + (2L * _radius))) + Vector<float>.Count;
        OptionCheck.Require(length <= Array.MaxLength, nameof(height), height, "The raster is too large for one array. Load it in tiles.");
        (_values, _isMasked, _stride) = (GC.AllocateUninitializedArray<float>((int)length), new bool[width * height], (int)stride);
        Array.Fill(_values, float.NaN);
        for (int y = 0; y < height; y++)
        {
            CopyLine(values, layout, y);
            MaskLine(y, options);
        }

        var steps = Enumerable.Range(-_radius, (2 * _radius) + 1);
        _neighbors = [.. from dy in steps from dx in steps where dx != 0 || dy != 0 select (dy * _stride) + (dx * Bands)];
    }

    public int Width { get; }

    public int Height { get; }

    public int Bands { get; }

    /// <summary>Whether each pixel is masked, line by line.</summary>
    public ReadOnlySpan<bool> IsMasked => _isMasked;

    /// <summary>The length of the buffer that <see cref="SummarizeNeighbors"/> needs.</summary>
    public int LineBufferLength => (Width * Bands) + Vector<float>.Count;

    public ReadOnlySpan<float> GetPixel(int x, int y) => _values.AsSpan(StartOf(y) + (x * Bands), Bands);

    /// <summary>Writes the neighborhood of each pixel of a line. A value without neighbors is its own neighborhood.</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    public void SummarizeNeighbors(int y, Span<float> line)
    {
        Span<Vector<float>> sorted = stackalloc Vector<float>[_statistic == NeighborhoodStatistic.Median ? _neighbors.Length : 0];
        for (int i = 0, start = StartOf(y); i < Width * Bands; i += Vector<float>.Count)
        {
            var summary = sorted.IsEmpty ? Mean(start + i, out var count) : Median(start + i, sorted, out count);
            Vector.ConditionalSelect(Vector.Equals(count, Vector<float>.Zero), new(_values, start + i), summary).CopyTo(line[i..]);
        }
    }

    private static void CheckShape(int length, int width, int height, RasterLayout layout)
    {
        OptionCheck.RequireOneOrMore(width, nameof(width));
        OptionCheck.RequireOneOrMore(height, nameof(height));
        OptionCheck.CheckEnum(layout, nameof(layout));
        if (length == 0 || length % ((long)width * height) != 0)
        {
            throw Errors.Argument(
                DiagnosticCode.WrongVectorLength,
                $"The raster has {MessageFormat.Count(length, "value")}, which is not one or more for each of its "
                    + $"{width} x {height} pixels.",
                "values");
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> AreFinite(Vector<float> values) => Vector.Equals(values - values, Vector<float>.Zero);

    private int StartOf(int y) => ((y + _radius) * _stride) + (_radius * Bands);

    private void CopyLine(ReadOnlySpan<float> values, RasterLayout layout, int y)
    {
        var line = _values.AsSpan(StartOf(y), Width * Bands);
        if (layout == RasterLayout.Interleaved)
        {
            values.Slice(y * line.Length, line.Length).CopyTo(line);
            return;
        }

        for (int band = 0; band < Bands; band++)
        {
            var source = values.Slice(((band * Height) + y) * Width, Width);
            for (int x = 0; x < source.Length; x++)
                line[(x * Bands) + band] = source[x];
        }
    }

    private void MaskLine(int y, RasterOptions options)
    {
        var line = _values.AsSpan(StartOf(y), Width * Bands);
        if (options.NoDataValue is { } code)
            line.Replace(code, float.NaN);

        for (int x = 0; x < Width; x++)
        {
            var pixel = line.Slice(x * Bands, Bands);
            if (options.IsMasked?[y, x] == true || (float.IsNaN(pixel[0]) && !pixel.ContainsAnyExcept(float.NaN)))
            {
                pixel.Fill(float.NaN);
                _isMasked[(y * Width) + x] = true;
            }
        }
    }

    /// <summary>Returns the mean of the neighbors of each value in a vector, and their number.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private Vector<float> Mean(int at, out Vector<float> count)
    {
        var (sum, found) = (Vector<float>.Zero, Vector<float>.Zero);
        foreach (int step in _neighbors)
        {
            var values = new Vector<float>(_values, at + step);
            var areFinite = AreFinite(values);
            sum += Vector.ConditionalSelect(areFinite, values, Vector<float>.Zero);
            found += Vector.ConditionalSelect(areFinite, Vector<float>.One, Vector<float>.Zero);
        }

        return sum / (count = found);
    }

    /// <summary>
    /// Returns the median of the neighbors of each value in a vector, and their number. Each lane is sorted by insertion, with the absent
    /// neighbors last as infinities.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private Vector<float> Median(int at, Span<Vector<float>> sorted, out Vector<float> count)
    {
        var found = Vector<int>.Zero;
        for (int k = 0; k < sorted.Length; k++)
        {
            var values = new Vector<float>(_values, at + _neighbors[k]);
            var areFinite = AreFinite(values);
            (values, found) = (Vector.ConditionalSelect(areFinite, values, new(float.PositiveInfinity)), found - areFinite);
            foreach (ref var earlier in sorted[..k])
                (earlier, values) = (Vector.MinNative(earlier, values), Vector.MaxNative(earlier, values));
            sorted[k] = values;
        }

        var (lower, upper) = (Vector<float>.Zero, Vector<float>.Zero);
        for (int rank = 0; rank <= sorted.Length / 2; rank++)
        {
            lower = Vector.ConditionalSelect(Vector.Equals((found - Vector<int>.One) >> 1, new(rank)), sorted[rank], lower);
            upper = Vector.ConditionalSelect(Vector.Equals(found >> 1, new(rank)), sorted[rank], upper);
        }

        count = Vector.ConvertToSingle(found);
        return (lower * 0.5f) + (upper * 0.5f);
    }
}
