using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Numerics.Distances;

/// <summary>A center and a covariance, ready for panels of rows.</summary>
/// <remarks>
/// Moments are summed over the whitened rows z = L⁻¹(x − center), and brought back in double. Sums of x xᵀ in float would lose every
/// direction in which a cluster is a thousand times thinner than it is long. In z it is round, and all keep their digits.
/// </remarks>
internal abstract class Ellipsoid : IPortable
{
    // Four units in the last place of a float.
    private const double Rounding = 4.0 / (1 << FloatBits.MantissaBits);

    protected Ellipsoid(double[] center, Covariance covariance) =>
        (Center, Covariance, RoundedCenter) = (center, covariance, Array.ConvertAll(center, value => (float)value));

    public object?[] Arguments => [Center, Covariance];

    public double[] Center { get; }

    public Covariance Covariance { get; }

    /// <summary>The moments are Σ weight, then Σ weight * z, then Σ weight * z zᵀ.</summary>
    public int MomentsLength => 1 + Center.Length + SecondMomentsLength;

    /// <summary>The width of the spare panel that the kernels need.</summary>
    public abstract int SpareColumns { get; }

    protected float[] RoundedCenter { get; }

    protected abstract int SecondMomentsLength { get; }

    public static Ellipsoid Of(double[] center, Covariance covariance) =>
        covariance.Matrix.IsFull ? new TiltedEllipsoid(center, covariance) : new AlignedEllipsoid(center, covariance);

    /// <summary>Writes each row's squared Mahalanobis distance into a panel of one column.</summary>
    public abstract void ComputeDistances<T>(Panel values, int rows, Panel distances, Panel spare) where T : struct, ILanes<T>;

    /// <summary>Adds the rows, with the weights in a panel of one column, to the moments.</summary>
    public void AddMoments<T>(Panel values, int rows, Panel weights, Panel spare, Span<double> moments) where T : struct, ILanes<T>
    {
        Panel.CheckShapes(rows, values.Columns == Center.Length && moments.Length == MomentsLength);
        Span<double> total = [0];
        WeightedSums.AddTotals<T>(weights, rows, total);
        moments[0] += total[0];
        if (total[0] > 0)
            AddMoments<T>(values, rows, weights, spare, moments.Slice(1, Center.Length), moments[(1 + Center.Length)..]);
    }

    /// <summary>The weighted mean of the rows behind moments whose weight is not 0, and their covariance.</summary>
    /// <param name="moments">The sums.</param>
    /// <param name="aboutCenter">Whether to keep this center, and give the mean of (x − center)(x − center)ᵀ.</param>
    public (double[] Mean, Triangle Scatter) ReadMoments(ReadOnlySpan<double> moments, bool aboutCenter = false)
    {
        double weight = moments[0];
        var scatter = ReadSecondMoments(moments[(1 + Center.Length)..]).Times(1 / weight);
        if (aboutCenter)
            return (Center, Covariance.Factor.Transform(scatter));

        double[] shift = Array.ConvertAll(moments.Slice(1, Center.Length).ToArray(), sum => sum / weight);
        for (int j = 0; j < shift.Length; j++)
            RowMath.AddScaled(scatter[j], -shift[j], shift.AsSpan(scatter.First(j)..(j + 1)));
        double[] mean = Covariance.Factor.Multiply(shift);
        for (int j = 0; j < mean.Length; j++)
            mean[j] += RoundedCenter[j];
        return (mean, Covariance.Factor.Transform(scatter));
    }

    /// <summary>
    /// How far another's center and axes are from these, as a share of this one's radius along each. A change within the rounding of
    /// the kernels counts as none.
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
            axes[j][^1] -= 1;
            double squared = (shift[j] * shift[j]) + RowMath.Dot(axes[j], axes[j]), noise = 0;
            var row = whitener[j];
            for (int k = 0; k < row.Length; k++)
                noise += Rounding * Math.Abs(row[k]) * extents[whitener.First(j) + k];
            sum += squared > noise * noise ? squared : 0;
        }

        return Math.Sqrt(sum / shift.Length);
    }

    protected abstract void AddMoments<T>(Panel values, int rows, Panel weights, Panel spare, Span<double> first, Span<double> second)
        where T : struct, ILanes<T>;

    protected abstract Triangle ReadSecondMoments(ReadOnlySpan<double> second);
}
