using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Bayesian;

/// <summary>Weighs a row by u^m for its most probable memberships. The objective is Σ u^m d − κ Σ ln u.</summary>
/// <param name="solver">Finds them.</param>
/// <param name="variance">The variance that the model assumes, in working units.</param>
internal sealed class PosteriorMemberships(MembershipSolver solver, double variance) : MembershipRule
{
    /// <summary>Only a row that sits on a center reaches this weight. It then outweighs all others in any case.</summary>
    public const float LargestWeight = 1L << 40;

    private const double SmallestWeight = 1e-30, LargestScaleExponent = 400;

    public override object?[] Arguments => [solver, variance];

    /// <summary>The vector rules serve where there is a closed form.</summary>
    public static MembershipRule For(MembershipSolver solver, double variance) => solver switch
    {
        { IsFuzzyCMeans: true } => new FuzzyMemberships(solver.Fuzzifier),
        { Alpha: 1, Fuzzifier: > 0 } => SoftMinimum.Hard,
        _ => new PosteriorMemberships(solver, variance),
    };

    /// <summary>An even share gets the weight 1, as in fuzzy c-means, unless the prior favors whole memberships.</summary>
    public override double WeightScaleExponent(int clusters) =>
        solver.Least > 0 ? 0 : Math.Clamp(solver.Fuzzifier * Math.Log2(clusters), -LargestScaleExponent, LargestScaleExponent);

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
