using MathNet.Numerics.Distributions;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Shared.CMeans;

/// <summary>
/// A Gaussian prior N(μ, Σ) on each center (Glenn, Zare and Gader, 2015), which the Bayesian trainers use. It adds strength * Q to the
/// objective, where Q is the sum of the centers' squared Mahalanobis distances from μ. Σ is stored as its eigenvectors (axes) and
/// eigenvalues (variances), so that no matrix has to be inverted.
/// </summary>
/// <param name="Mean">The prior mean μ, in working units.</param>
/// <param name="Axes">The eigenvectors of Σ (axes x features), or null if Σ is diagonal.</param>
/// <param name="Variances">The variance along each axis, in squared working units. Each is above 0.</param>
/// <param name="Strength">
/// The factor of Q in the objective, 0 or more. Its unit is that of the objective: a row weight times a squared distance, in working units.
/// </param>
internal sealed record CenterPrior(double[] Mean, Matrix? Axes, double[] Variances, double Strength)
{
    /// <summary>Returns Q, the sum of the centers' squared Mahalanobis distances from μ.</summary>
    public double Penalty(Matrix centers) => Enumerable.Range(0, centers.Rows).Sum(c => Penalty(centers[c]));

    public double Penalty(ReadOnlySpan<double> center) => ToAxes(center).Select((z, k) => z * z / Variances[k]).Sum();

    /// <summary>
    /// Replaces the weighted mean of a cluster's rows, whose total weight is given, with the most probable center under the prior. This is
    /// the paper's equation 26, corrected to end in Σ⁻¹μ.
    /// </summary>
    public void Shrink(Span<double> mean, double weight)
    {
        if (Strength > 0)
            FromAxes(Mean, [.. ToAxes(mean).Select((z, k) => z * (1 - ShrinkageFactor(weight, k)))], mean);
    }

    /// <summary>Returns the fraction of the way to μ by which <see cref="Shrink"/> moves a mean of this weight along one axis.</summary>
    public double ShrinkageFactor(double weight, int axis) => 1 / (1 + (weight * Variances[axis] / Strength));

    /// <summary>Draws a random point from the Gaussian that has the given mean, and the given variances along the prior's axes.</summary>
    public void Draw(ReadOnlySpan<double> mean, IEnumerable<double> variances, Random random, Span<double> destination) =>
        FromAxes(mean, [.. variances.Select(variance => Normal.Sample(random, 0, Math.Sqrt(variance)))], destination);

    /// <summary>Returns the variance of one feature under a Gaussian that has the given variances along the prior's axes.</summary>
    public double VarianceOf(int feature, double[] variances) =>
        Axes is null ? variances[feature] : variances.Select((variance, k) => variance * Axes[k][feature] * Axes[k][feature]).Sum();

    /// <summary>Returns a point's offset from μ, as coordinates along the axes.</summary>
    private double[] ToAxes(ReadOnlySpan<double> point)
    {
        double[] offset = [.. point];
        RowMath.AddScaled(offset, -1, Mean);
        return Axes is null ? offset : [.. Enumerable.Range(0, offset.Length).Select(k => RowMath.Dot(Axes[k], offset))];
    }

    /// <summary>Writes the point that lies at the given offsets along the axes from an origin.</summary>
    private void FromAxes(ReadOnlySpan<double> origin, double[] alongAxes, Span<double> destination)
    {
        origin.CopyTo(destination);
        if (Axes is null)
            RowMath.AddScaled(destination, 1, alongAxes);
        for (int k = 0; k < Axes?.Rows; k++)
            RowMath.AddScaled(destination, alongAxes[k], Axes[k]);
    }
}
