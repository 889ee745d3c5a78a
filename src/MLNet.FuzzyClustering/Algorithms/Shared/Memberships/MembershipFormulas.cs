using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Memberships;

/// <summary>
/// The membership rules as formulas on tensors (rows x clusters), for ONNX export. They cut off very small and very large values at the
/// same points as the kernels do in single precision.
/// </summary>
internal static class MembershipFormulas
{
    /// <summary>Returns the memberships of <see cref="FuzzyMemberships"/>.</summary>
    public static Formula Fuzzy(Formula distances, double fuzzifier)
    {
        var least = distances.RowMin();
        var ratios = Formula.If(least < distances, least / distances, 1);
        var shares = Formula.If(ratios < FloatBits.SmallestNormal, 0, ratios.Pow(1 / (fuzzifier - 1)));
        return shares / shares.RowSum();
    }

    /// <summary>
    /// Returns the memberships of <see cref="SoftMinimum"/>, and each row's ln Σ exp(−d / temperature), which is NaN at a temperature of 0.
    /// </summary>
    public static (Formula Memberships, Formula LogTotal) Soft(Formula dissimilarities, int clusters, double temperature)
    {
        if (temperature == 0)
        {
            double[] columns = [.. Enumerable.Range(0, clusters).Select(c => (double)c)];
            return (((dissimilarities.RowArgMin() - columns).Abs() < 0.5).As<double>(), double.NaN);
        }

        var least = dissimilarities.RowMin();
        var shares = ((least - dissimilarities) / temperature).Exp();
        var total = shares.RowSum();
        return (shares / total, total.Log() - (least / temperature));
    }

    /// <summary>Returns the typicalities of <see cref="Typicality"/>, from the ratios of squared distance to cluster scale.</summary>
    public static Formula Typical(Formula ratios, double exponent) =>
        1 / (1 + ratios.AtLeast(FloatBits.SmallestNormal).AtMost(float.MaxValue).Pow(1 / (exponent - 1)));
}
