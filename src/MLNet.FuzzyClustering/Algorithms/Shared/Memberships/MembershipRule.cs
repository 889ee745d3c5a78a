using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Memberships;

/// <summary>
/// Turns dissimilarities into the weights that rows have in each cluster's update. Rules are what set the algorithms apart.
/// </summary>
internal abstract class MembershipRule : IPortable
{
    /// <summary>Above this, a degree's power can underflow a float unless it is scaled, as only fuzzy c-means does.</summary>
    public const double LargestExponent = 10;

    public abstract object?[] Arguments { get; }

    /// <summary>The width of the spare panel that <see cref="ToWeights{T}"/> needs.</summary>
    public virtual int SpareColumns => 0;

    /// <summary>What the weights and the sums have been multiplied by, in order to fit a float, as a power of 2.</summary>
    public virtual double WeightScaleExponent(int clusters) => 0;

    /// <summary>Replaces a block's dissimilarities, one column for each cluster, with weights that include the rows' own.</summary>
    public abstract RuleSums ToWeights<T>(Panel dissimilarities, int rows, Panel rowWeights, Panel spare) where T : struct, ILanes<T>;
}

/// <param name="Objective">A block's share of the objective.</param>
/// <param name="Scatter">Its share of Σ weight * dissimilarity, or of a sum of that order. It measures the size of the clusters.</param>
/// <param name="Weight">The rows' own weight, from a rule whose objective needs a constant for each row.</param>
internal readonly record struct RuleSums(double Objective, double Scatter, double Weight = 0);
