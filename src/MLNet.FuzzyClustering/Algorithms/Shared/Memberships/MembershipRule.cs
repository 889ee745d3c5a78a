using MLNet.FuzzyClustering.Common;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Simd;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Memberships;

/// <summary>
/// Turns dissimilarities into the weight that each row has in each cluster's update, such as u^m in fuzzy c-means. That is distinct from
/// the row weight, which comes from the data and multiplies it. A <see cref="WeighingPass"/> applies the rule, which is the main difference
/// between the algorithms.
/// </summary>
internal abstract class MembershipRule : IPortable
{
    /// <summary>
    /// The largest exponent for a membership or typicality. Above it, the power can underflow a float unless it is scaled, which only fuzzy
    /// c-means does.
    /// </summary>
    public const double LargestExponent = 10;

    public abstract object?[] Arguments { get; }

    /// <summary>The number of columns that <see cref="ToWeights{T}"/> needs in its spare panel.</summary>
    public virtual int SpareColumns => 0;

    /// <summary>
    /// Returns the base-2 logarithm of the factor by which the rule scales the weights and sums so that they fit a float.
    /// </summary>
    public virtual double WeightScaleExponent(int clusters) => 0;

    /// <summary>
    /// Replaces a block's dissimilarities (rows x clusters) with the rows' weights in the clusters. Each is already multiplied by the row
    /// weight. <paramref name="rows"/> is the block's padded row count.
    /// </summary>
    public abstract RuleSums ToWeights<T>(Panel dissimilarities, int rows, Panel rowWeights, Panel spare) where T : struct, ILanes<T>;

    /// <summary>Calls <see cref="ToWeights"/> for a block. A rule that reads the block's side columns overrides it.</summary>
    public virtual RuleSums Apply<T>(RowBlock block, Panel dissimilarities, Panel spare) where T : struct, ILanes<T> =>
        ToWeights<T>(dissimilarities, block.PaddedCount, block.Weights, spare);
}

/// <summary>The sums that a <see cref="MembershipRule"/> returns for a block, or their totals over a pass.</summary>
/// <param name="Objective">The rows' contribution to the objective.</param>
/// <param name="Scatter">Σ weight * dissimilarity, or a sum of the same order of magnitude. It measures the size of the clusters.</param>
/// <param name="Weight">The sum of the row weights. Only a rule whose objective needs a constant for each row computes it.</param>
internal readonly record struct RuleSums(double Objective, double Scatter, double Weight = 0);
