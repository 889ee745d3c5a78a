using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>
/// The center and covariance of one cluster, with the kernels that compute Mahalanobis distances and weighted moments for a panel of rows.
/// The trainers with elliptical clusters use it in their passes. The center and covariance are in the same units as the rows.
/// </summary>
/// <remarks>
/// Moments are summed over the whitened rows z = L⁻¹(x − center), and transformed back in double. Sums of x xᵀ in float would lose every
/// direction in which a cluster is a thousand times thinner than it is long. After whitening the cluster is spherical, so every direction
/// keeps its digits.
/// </remarks>
internal abstract class Ellipsoid : IPortable
{
    // The relative error that is allowed for the kernels: four units in the last place of a float.
    private const double RelativeRoundingError = 4.0 / (1 << FloatBits.MantissaBits);

    protected Ellipsoid(double[] center, Covariance covariance) =>
        (Center, Covariance, RoundedCenter) = (center, covariance, Array.ConvertAll(center, value => (float)value));

    public object?[] Arguments => [Center, Covariance];

    public double[] Center { get; }

    public Covariance Covariance { get; }

    /// <summary>The length of the moments, which are stored as Σ weight, then Σ weight * z, then Σ weight * z zᵀ.</summary>
    public int MomentsLength => 1 + Center.Length + SecondMomentsLength;

    /// <summary>The number of columns that the kernels need in their scratch panel.</summary>
    public abstract int SpareColumns { get; }

    /// <summary>The center rounded to float. The kernels subtract this one, so the moments are taken about it.</summary>
    protected float[] RoundedCenter { get; }

    protected abstract int SecondMomentsLength { get; }

    public static Ellipsoid Of(double[] center, Covariance covariance) =>
        covariance.Matrix.IsFull ? new TiltedEllipsoid(center, covariance) : new AlignedEllipsoid(center, covariance);

    /// <summary>Writes each row's squared Mahalanobis distance into a panel of one column.</summary>
    public abstract void ComputeDistances<T>(Panel values, int rows, Panel distances, Panel scratch) where T : struct, ILanes<T>;

    /// <summary>
    /// Adds the weighted rows to the moments. The weights are a panel of one column, with each row's weight in this cluster.
    /// </summary>
    public void AddMoments<T>(Panel values, int rows, Panel weights, Panel scratch, Span<double> moments) where T : struct, ILanes<T>
    {
        Panel.CheckShapes(rows, values.Columns == Center.Length && moments.Length == MomentsLength);
        Span<double> total = [0];
        WeightedSums.AddTotals<T>(weights, rows, total);
        moments[0] += total[0];
        if (total[0] > 0)
            AddMoments<T>(values, rows, weights, scratch, moments.Slice(1, Center.Length), moments[(1 + Center.Length)..]);
    }

    /// <summary>Converts summed moments into the weighted mean and covariance of the rows.</summary>
    /// <param name="moments">
    /// The sums from <see cref="AddMoments{T}(Panel, int, Panel, Panel, Span{double})"/>. Their total weight must not be 0.
    /// </param>
    /// <param name="aboutCenter">
    /// True to return this ellipsoid's center as the mean, and the weighted mean of (x − center)(x − center)ᵀ as the covariance.
    /// </param>
    public (double[] Mean, LowerTriangle Scatter) ReadMoments(ReadOnlySpan<double> moments, bool aboutCenter = false)
    {
        double weight = moments[0];
        var scatter = ReadSecondMoments(moments[(1 + Center.Length)..]).Times(1 / weight);
        if (aboutCenter)
            return (Center, Covariance.Factor.Transform(scatter));

        double[] shift = Array.ConvertAll(moments.Slice(1, Center.Length).ToArray(), sum => sum / weight);
        for (int j = 0; j < shift.Length; j++)
            RowMath.AddScaled(scatter[j], -shift[j], shift.AsSpan(scatter.FirstStoredColumn(j)..(j + 1)));
        double[] mean = Covariance.Factor.Multiply(shift);
        for (int j = 0; j < mean.Length; j++)
            mean[j] += RoundedCenter[j];
        return (mean, Covariance.Factor.Transform(scatter));
    }

    /// <summary>
    /// Returns how far the center and axes of <paramref name="next"/> differ from this ellipsoid's, relative to this one's radii: the root
    /// mean square of the change over the whitened coordinates. A change within the rounding error of the kernels counts as 0.
    /// </summary>
    public double ChangeTo(Ellipsoid next)
    {
        var whitener = Covariance.Whitener;
        double[] shift = whitener.Multiply([.. next.Center.Zip(Center, (to, from) => to - from)]);
        double[] extents = [.. Covariance.Matrix.GetDiagonal().Zip(Center, (variance, center) => Math.Sqrt(variance) + Math.Abs(center))];
        var axes = whitener.Multiply(next.Covariance.Factor);
        double sum = 0;
        for (int j = 0; j < shift.Length; j++)
        {
            // If the covariance has not changed, the whitened axes are the identity matrix, so that is subtracted.
            axes[j][^1] -= 1;
            double squared = (shift[j] * shift[j]) + RowMath.Dot(axes[j], axes[j]), roundingError = 0;
            var row = whitener[j];
            for (int k = 0; k < row.Length; k++)
                roundingError += RelativeRoundingError * Math.Abs(row[k]) * extents[whitener.FirstStoredColumn(j) + k];
            sum += squared > roundingError * roundingError ? squared : 0;
        }

        return Math.Sqrt(sum / shift.Length);
    }

    /// <summary>
    /// Adds Σ weight * z to <paramref name="first"/>, and Σ weight * z zᵀ to <paramref name="second"/> in the subclass's own layout.
    /// </summary>
    protected abstract void AddMoments<T>(Panel values, int rows, Panel weights, Panel scratch, Span<double> first, Span<double> second)
        where T : struct, ILanes<T>;

    /// <summary>Unpacks Σ weight * z zᵀ from the subclass's own layout.</summary>
    protected abstract LowerTriangle ReadSecondMoments(ReadOnlySpan<double> second);
}
