using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Pipeline.Onnx;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Memberships;

/// <summary>The rules of this folder as formulas on rows x clusters, for export. They cut off where the kernels' floats do.</summary>
internal static class MembershipFormulas
{
    /// <summary>That of <see cref="FuzzyMemberships"/>.</summary>
    public static Formula Fuzzy(Formula distances, double fuzzifier)
    {
        var least = distances.RowLeast();
        var ratios = Formula.If(least < distances, least / distances, 1);
        var shares = Formula.If(ratios < FloatBits.SmallestNormal, 0, ratios.Pow(1 / (fuzzifier - 1)));
        return shares / shares.RowSum();
    }

    /// <summary>That of <see cref="SoftMinimum"/>, with ln Σ exp(−d / temperature).</summary>
    public static (Formula Memberships, Formula LogTotal) Soft(Formula dissimilarities, int clusters, double temperature)
    {
        if (temperature == 0)
        {
            double[] columns = [.. Enumerable.Range(0, clusters).Select(c => (double)c)];
            return (((dissimilarities.RowLeastColumn() - columns).Abs() < 0.5).As<double>(), double.NaN);
        }

        var least = dissimilarities.RowLeast();
        var shares = ((least - dissimilarities) / temperature).Exp();
        var total = shares.RowSum();
        return (shares / total, total.Log() - (least / temperature));
    }

    /// <summary>That of <see cref="Typicality"/>.</summary>
    public static Formula Typical(Formula ratios, double exponent) =>
        1 / (1 + ratios.AtLeast(FloatBits.SmallestNormal).AtMost(float.MaxValue).Pow(1 / (exponent - 1)));
}
