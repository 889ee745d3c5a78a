using MathNet.Numerics.Distributions;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Shared.CMeans;

/// <summary>
/// A Gaussian prior N(μ, Σ) on each center (Glenn, Zare and Gader, 2015). It adds strength * Q to the objective, where Q is the centers'
/// summed squared Mahalanobis distance. Σ is held as its axes and their variances, so that nothing is inverted.
/// </summary>
/// <param name="Mean">μ.</param>
/// <param name="Axes">An axis of Σ in each row, or null if they are the features.</param>
/// <param name="Variances">The variance along each axis, above 0.</param>
/// <param name="Strength">The weighted squared distance that counts as much as 1 in Q. It is 0 or more.</param>
internal sealed record CenterPrior(double[] Mean, Matrix? Axes, double[] Variances, double Strength)
{
    public double Penalty(Matrix centers) => Enumerable.Range(0, centers.Rows).Sum(c => Penalty(centers[c]));

    public double Penalty(ReadOnlySpan<double> center) => ToAxes(center).Select((z, k) => z * z / Variances[k]).Sum();

    /// <summary>
    /// Turns the mean of rows with this weight into the most probable center. It is the paper's equation 26, which has to end in Σ⁻¹μ.
    /// </summary>
    public void Shrink(Span<double> mean, double weight)
    {
        if (Strength > 0)
            Place(Mean, [.. ToAxes(mean).Select((z, k) => z * (1 - Pull(weight, k)))], mean);
    }

    /// <summary>The share of the way to μ that such a mean is moved along an axis.</summary>
    public double Pull(double weight, int axis) => 1 / (1 + (weight * Variances[axis] / Strength));

    /// <summary>Draws from a Gaussian with these variances along the axes.</summary>
    public void Draw(ReadOnlySpan<double> around, IEnumerable<double> variances, Random random, Span<double> destination) =>
        Place(around, [.. variances.Select(variance => Normal.Sample(random, 0, Math.Sqrt(variance)))], destination);

    /// <summary>The variance of one feature under a Gaussian with these variances along the axes.</summary>
    public double VarianceOf(int feature, double[] variances) =>
        Axes is null ? variances[feature] : variances.Select((variance, k) => variance * Axes[k][feature] * Axes[k][feature]).Sum();

    private double[] ToAxes(ReadOnlySpan<double> point)
    {
        double[] offset = [.. point];
        RowMath.AddScaled(offset, -1, Mean);
        return Axes is null ? offset : [.. Enumerable.Range(0, offset.Length).Select(k => RowMath.Dot(Axes[k], offset))];
    }

    private void Place(ReadOnlySpan<double> origin, double[] alongAxes, Span<double> destination)
    {
        origin.CopyTo(destination);
        if (Axes is null)
            RowMath.AddScaled(destination, 1, alongAxes);
        for (int k = 0; k < Axes?.Rows; k++)
            RowMath.AddScaled(destination, alongAxes[k], Axes[k]);
    }
}
