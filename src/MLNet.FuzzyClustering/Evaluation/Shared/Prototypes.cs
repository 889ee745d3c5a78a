using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>
/// The centers and the fuzzifier behind a membership column, which the distance-based indices and the earth mover's distance need.
/// </summary>
/// <param name="Centers">
/// The centers (clusters x features), in the user's units. A coordinate is NaN if it was estimated and no row gave it any weight.
/// </param>
/// <param name="Fuzzifier">The exponent m.</param>
/// <param name="AreEstimated">Whether the centers were estimated from the rows rather than read from the annotations.</param>
internal sealed record Prototypes(Matrix Centers, double Fuzzifier, bool AreEstimated)
{
    /// <summary>The customary value of m, which is used when the memberships have no known fuzzifier.</summary>
    public const double DefaultFuzzifier = 2;

    /// <summary>
    /// The <see cref="PartitionColumn.DistanceSlots"/> if the centers are rows of precomputed distances, and otherwise null.
    /// </summary>
    public int[]? DistanceSlots { get; private init; }

    /// <summary>The reason why the centers cannot be used, or null if they can.</summary>
    public string? WhyUndefined =>
        DistanceSlots is not null ? "It needs coordinates, and the features are precomputed distances."
        : Array.FindIndex(Centers.Values, value => !double.IsFinite(value)) is >= 0 and int bad
        ? $"The center of cluster {(bad / Centers.Columns) + 1} cannot be estimated: no row with a membership in it has slot "
            + $"{bad % Centers.Columns} of the features."
        : null;

    /// <summary>
    /// Returns the centers from the annotations, with a fuzzifier of NaN, or null if there are none. It serves data that has no feature
    /// column.
    /// </summary>
    public static Prototypes? FromAnnotations(PartitionColumn partition) =>
        partition.GetCenters() is { } centers
            ? new(centers, double.NaN, AreEstimated: false) { DistanceSlots = partition.DistanceSlots }
            : null;

    /// <summary>
    /// Takes the fuzzifier and the centers from the annotations. Each of the two that is missing there is estimated, at the cost of one
    /// pass over the rows.
    /// </summary>
    /// <param name="rows">The scored rows, which must have a feature column.</param>
    /// <param name="fuzzifier">The user's fuzzifier, which overrides any other, or null.</param>
    /// <param name="seed">The random seed of the sample on which the fuzzifier is estimated.</param>
    public static Prototypes Of(ScoredRows rows, double? fuzzifier, int seed)
    {
        fuzzifier ??= rows.Partition.Fuzzifier ?? (rows.Partition.IsFuzzy ? FuzzifierEstimate.Estimate(rows, seed) : null);
        double exponent = fuzzifier > 0 ? fuzzifier.Value : DefaultFuzzifier;
        if (rows.Partition.GetCenters(rows.Features!.Value) is { } annotated)
            return new(annotated, exponent, AreEstimated: false) { DistanceSlots = rows.Partition.DistanceSlots };

        MeanSums[] means = [.. Enumerable.Range(0, rows.Clusters).Select(_ => new MeanSums(rows.Dimensions))];
        double[]? weights = null;
        foreach (var block in rows.Read())
        {
            var fuzzyWeights = (weights ??= new double[block.Capacity]).AsSpan(0, block.Count);
            for (int c = 0; c < means.Length; c++)
            {
                block.ComputeFuzzyWeights(c, exponent, fuzzyWeights);
                means[c].Add(block, fuzzyWeights);
            }
        }

        return new(Matrix.FromRows([.. means.Select(mean => mean.Mean())]), exponent, AreEstimated: true);
    }
}
