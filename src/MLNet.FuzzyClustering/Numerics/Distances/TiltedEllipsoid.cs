using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>
/// An <see cref="Ellipsoid"/> with a full covariance. Its kernels process a triangular matrix in stripes of four matrix rows, where each
/// stripe is as wide as its last row.
/// </summary>
internal sealed class TiltedEllipsoid : Ellipsoid
{
    private const int StripeHeight = PackedPoints.GroupSize;

    // The whitening matrix L⁻¹, stored stripe by stripe, and column by column within a stripe. Rows that pad the last stripe are zeros.
    private readonly float[] _whitener;
    private readonly int _dimensions, _paddedDimensions;

    public TiltedEllipsoid(double[] center, Covariance covariance)
        : base(center, covariance)
    {
        (_dimensions, _paddedDimensions) = (center.Length, PackedPoints.Pad(center.Length));
        _whitener = new float[_paddedDimensions * (_paddedDimensions + StripeHeight) / 2];
        for (int j = 0; j < _dimensions; j++)
        {
            ReadOnlySpan<double> row = covariance.Whitener[j];
            for (int k = 0; k < row.Length; k++)
                _whitener[StripeStart(j) + (k * StripeHeight) + (j % StripeHeight)] = (float)row[k];
        }
    }

    /// <summary>
    /// The scratch panel holds the whitened features, then one stripe of them multiplied by the weights, then a column for the distances
    /// that whitening writes and the moments do not need.
    /// </summary>
    public override int SpareColumns => _paddedDimensions + StripeHeight + 1;

    protected override int SecondMomentsLength => _whitener.Length;

    public override void ComputeDistances<T>(Panel values, int rows, Panel distances, Panel scratch) =>
        Whiten<T>(values, rows, scratch.Slice(0, _paddedDimensions), distances);

    [MethodImpl(VectorKernel.HotLoop)]
    protected override void AddMoments<T>(Panel values, int rows, Panel weights, Panel scratch, Span<double> first, Span<double> second)
    {
        // The rows are whitened again here. The whitened rows of all the clusters would not stay in cache between computing the distances
        // and knowing the weights.
        var whitened = scratch.Slice(0, _paddedDimensions);
        Whiten<T>(values, rows, whitened, scratch.Slice(_paddedDimensions + StripeHeight, 1));
        ref float w = ref weights.First;
        for (int j = 0; j < _dimensions; j += StripeHeight)
        {
            int height = Math.Min(StripeHeight, _dimensions - j), width = j + height;
            var weighted = scratch.Slice(_paddedDimensions, height);
            for (int k = 0; k < height; k++)
            {
                ref float source = ref whitened[0, j + k];
                ref float target = ref weighted[0, k];
                for (nint i = 0; i < rows; i += T.Count)
                    (T.Load(in source, i) * T.Load(in w, i)).Store(ref target, i);
            }

            WeightedSums.AddTotals<T>(weighted, rows, first.Slice(j, height));
            WeightedSums.Add<T, Unchanged>(whitened.Slice(0, width), rows, weighted, second.Slice(StripeStart(j), height * width));
        }
    }

    protected override LowerTriangle ReadSecondMoments(ReadOnlySpan<double> second)
    {
        var triangle = new LowerTriangle(_dimensions, isFull: true);
        for (int j = 0; j < _dimensions; j++)
        {
            int width = Math.Min(j - (j % StripeHeight) + StripeHeight, _dimensions);
            second.Slice(StripeStart(j) + (j % StripeHeight * width), j + 1).CopyTo(triangle[j]);
        }

        return triangle;
    }

    /// <summary>Returns the offset of the stripe that contains a matrix row, in the whitening matrix and in the second moments.</summary>
    private static int StripeStart(int row) => StripeHeight * StripeHeight * (row / StripeHeight) * ((row / StripeHeight) + 1) / 2;

    /// <summary>
    /// Multiplies two vectors of centered rows by one stripe of the whitening matrix. The eight sums are independent, and fit in the
    /// registers at every vector width.
    /// </summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private static void WhitenTile<T>(ref float x, ref float center, ref float stripe, nint width, ref float whitened, ref float distances)
        where T : struct, ILanes<T>
    {
        T a0 = default, a1 = default, a2 = default, a3 = default, b0 = default, b1 = default, b2 = default, b3 = default;
        for (nint k = 0, at = 0; k < width; k++, at += Panel.Height, stripe = ref Unsafe.Add(ref stripe, StripeHeight))
        {
            T origin = T.Create(Unsafe.Add(ref center, k)), a = T.Load(in x, at) - origin, b = T.Load(in x, at + T.Count) - origin;
            T entry = T.Create(stripe);
            a0 = T.MultiplyAdd(a, entry, a0);
            b0 = T.MultiplyAdd(b, entry, b0);
            entry = T.Create(Unsafe.Add(ref stripe, 1));
            a1 = T.MultiplyAdd(a, entry, a1);
            b1 = T.MultiplyAdd(b, entry, b1);
            entry = T.Create(Unsafe.Add(ref stripe, 2));
            a2 = T.MultiplyAdd(a, entry, a2);
            b2 = T.MultiplyAdd(b, entry, b2);
            entry = T.Create(Unsafe.Add(ref stripe, 3));
            a3 = T.MultiplyAdd(a, entry, a3);
            b3 = T.MultiplyAdd(b, entry, b3);
        }

        StoreAndAddSquares(a0, a1, a2, a3, ref whitened, ref distances);
        StoreAndAddSquares(b0, b1, b2, b3, ref Unsafe.Add(ref whitened, T.Count), ref Unsafe.Add(ref distances, T.Count));
    }

    /// <summary>Stores four whitened coordinates of a vector of rows, and adds their squares to the rows' distances.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void StoreAndAddSquares<T>(T z0, T z1, T z2, T z3, ref float whitened, ref float distances) where T : struct, ILanes<T>
    {
        z0.Store(ref whitened, 0);
        z1.Store(ref whitened, Panel.Height);
        z2.Store(ref whitened, 2 * Panel.Height);
        z3.Store(ref whitened, 3 * Panel.Height);
        (T.MultiplyAdd(z0, z0, T.MultiplyAdd(z1, z1, T.Load(in distances, 0))) + T.MultiplyAdd(z2, z2, z3 * z3)).Store(ref distances, 0);
    }

    /// <summary>Writes the whitened rows z = L⁻¹(x − center), and their squared Mahalanobis distances ‖z‖².</summary>
    [MethodImpl(VectorKernel.HotLoop)]
    private void Whiten<T>(Panel values, int rows, Panel whitened, Panel distances) where T : struct, ILanes<T>
    {
        Panel.CheckShapes(rows, values.Columns == _dimensions && whitened.Columns == _paddedDimensions && distances.Columns == 1);
        ref float center = ref MemoryMarshal.GetArrayDataReference(RoundedCenter);
        distances.Values.Clear();
        for (nint i = 0; i < rows; i += 2 * T.Count)
        {
            for (int j = 0; j < _dimensions; j += StripeHeight)
            {
                WhitenTile<T>(
                    ref Unsafe.Add(ref values.First, i), ref center, ref _whitener[StripeStart(j)], Math.Min(j + StripeHeight, _dimensions),
                    ref Unsafe.Add(ref whitened.First, ((nint)j * Panel.Height) + i), ref Unsafe.Add(ref distances.First, i));
            }
        }
    }
}
