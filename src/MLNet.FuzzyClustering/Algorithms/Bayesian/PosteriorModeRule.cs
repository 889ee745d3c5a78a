using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Bayesian;

/// <summary>
/// The membership rule of Bayesian fuzzy clustering where there is no closed form. It gives a row the weight u^m, for its most probable
/// memberships u. The objective is Σ u^m d − κ Σ ln u, where κ is 2(α − 1) times the variance.
/// </summary>
/// <param name="solver">Finds the most probable memberships.</param>
/// <param name="variance">The variance that the model assumes, in squared working units.</param>
internal sealed class PosteriorModeRule(MembershipSolver solver, double variance) : MembershipRule
{
    /// <summary>
    /// The cap on a scaled u^m. Only a row that lies on a center reaches it, and that row outweighs all others even with the cap.
    /// </summary>
    public const float LargestWeight = 1L << 40;

    private const double SmallestWeight = 1e-30, LargestScaleExponent = 400;

    public override object?[] Arguments => [solver, variance];

    /// <summary>Returns a vectorized rule if the memberships have a closed form, and otherwise this numerical rule.</summary>
    public static MembershipRule For(MembershipSolver solver, double variance) => solver switch
    {
        { IsFuzzyCMeans: true } => new FuzzyMemberships(solver.Fuzzifier),
        { Alpha: 1, Fuzzifier: > 0 } => SoftMinimum.Hard,
        _ => new PosteriorModeRule(solver, variance),
    };

    /// <summary>
    /// Scales the weights so that a membership of 1/C has the weight 1, as in fuzzy c-means. They are not scaled if the prior favors crisp
    /// memberships.
    /// </summary>
    public override double WeightScaleExponent(int clusters) =>
        solver.EffectiveFloor > 0 ? 0 : Math.Clamp(solver.Fuzzifier * Math.Log2(clusters), -LargestScaleExponent, LargestScaleExponent);

    public override RuleSums ToWeights<T>(Panel dissimilarities, int rows, Panel rowWeights, Panel spare)
    {
        int count = dissimilarities.Columns;
        double[] distances = new double[count], memberships = new double[count];
        double logScale = WeightScaleExponent(count) * Math.Log(2), scatter = 0, logs = 0;
        for (int i = 0; i < rows; i++)
        {
            double rowWeight = rowWeights[i, 0];
            for (int c = 0; c < count; c++)
                (distances[c], dissimilarities[i, c]) = (dissimilarities[i, c], 0);
            if (rowWeight == 0)
                continue;

            solver.Solve(distances, variance, memberships);
            for (int c = 0; c < count; c++)
            {
                double log = Math.Log(memberships[c]), weight = Math.Min(Math.Exp((solver.Fuzzifier * log) + logScale), LargestWeight);
                dissimilarities[i, c] = weight > SmallestWeight ? (float)(rowWeight * weight) : 0;
                (scatter, logs) = (scatter + (rowWeight * weight * distances[c]), logs + (rowWeight * log));
            }
        }

        return new(scatter - (2 * (solver.Alpha - 1) * variance * Math.Exp(logScale) * logs), scatter);
    }
}
