using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Evaluation.Shared;

/// <summary>The centers and the exponent behind a membership column.</summary>
/// <param name="Centers">A coordinate is NaN if it was estimated and no row gave it any weight.</param>
/// <param name="Fuzzifier">The exponent m.</param>
/// <param name="AreEstimated">Whether the centers come from the rows, not from the annotations.</param>
internal sealed record Prototypes(Matrix Centers, double Fuzzifier, bool AreEstimated)
{
    /// <summary>The customary exponent, for memberships that have none.</summary>
    public const double UsualFuzzifier = 2;

    /// <summary>Why the centers cannot be used, or null.</summary>
    public string? WhyUndefined => Array.FindIndex(Centers.Values, value => !double.IsFinite(value)) is >= 0 and int bad
        ? $"The center of cluster {(bad / Centers.Columns) + 1} cannot be estimated: no row with a membership in it has slot "
            + $"{bad % Centers.Columns} of the features."
        : null;

    /// <summary>The annotated centers, if any, for data that has no features.</summary>
    public static Prototypes? Annotated(PartitionColumn partition) =>
        partition.GetCenters() is { } centers ? new(centers, double.NaN, AreEstimated: false) : null;

    /// <summary>Takes what the annotations give, and reads the rows once for each of the two that they lack.</summary>
    /// <param name="rows">They have features.</param>
    /// <param name="fuzzifier">The user's exponent, which overrides any other.</param>
    /// <param name="seed">Decides the sample on which the exponent is estimated.</param>
    public static Prototypes Of(ScoredRows rows, double? fuzzifier, int seed)
    {
        fuzzifier ??= rows.Partition.Fuzzifier ?? (rows.Partition.IsFuzzy ? FuzzifierEstimate.Of(rows, seed) : null);
        double exponent = fuzzifier > 0 ? fuzzifier.Value : UsualFuzzifier;
        if (rows.Partition.GetCenters(rows.Features!.Value) is { } annotated)
            return new(annotated, exponent, AreEstimated: false);

        MeanSums[] means = [.. Enumerable.Range(0, rows.Clusters).Select(_ => new MeanSums(rows.Dimensions))];
        double[]? weights = null;
        foreach (var block in rows.Read())
        {
            var raised = (weights ??= new double[block.Height]).AsSpan(0, block.Count);
            for (int c = 0; c < means.Length; c++)
            {
                block.RaisedWeights(c, exponent, raised);
                means[c].Add(block, raised);
            }
        }

        return new(Matrix.FromRows([.. means.Select(mean => mean.Mean())]), exponent, AreEstimated: true);
    }
}
