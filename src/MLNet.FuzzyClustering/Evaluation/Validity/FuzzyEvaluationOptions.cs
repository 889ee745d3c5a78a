using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>The options of <c>EvaluateFuzzy</c>.</summary>
public sealed class FuzzyEvaluationOptions : EvaluationOptions
{
    // The default sample is limited in values as well as in rows, because the silhouette holds three dense copies of it.
    private const int DefaultSilhouetteRows = 5000, MinSilhouetteRows = 200, MaxSilhouetteValues = 1 << 24;

    /// <summary>
    /// The name of the membership column: a known-size vector of values in [0, 1], or a key, which counts as memberships of 0 and 1. The
    /// default is "Membership".
    /// </summary>
    public string MembershipColumnName { get; set; } = FuzzyClusteringOptions.DefaultMembershipColumnName;

    /// <summary>
    /// The name of the feature column in which distances are measured. The default, null, selects the column that the model scored, or
    /// "Features" if the memberships do not come from this library. If that column is absent, the indices that need distances are NaN.
    /// </summary>
    public string? FeatureColumnName { get; set; }

    /// <summary>
    /// The name of a column of known classes (keys, text, numbers or Booleans), from which
    /// <see cref="FuzzyClusteringMetrics.LabelAgreement"/> is computed. The default, null, skips that comparison.
    /// </summary>
    public string? LabelColumnName { get; set; }

    /// <summary>The indices to compute. The others are NaN. The default is <see cref="ValidityIndices.All"/>.</summary>
    public ValidityIndices Indices { get; set; } = ValidityIndices.All;

    /// <summary>
    /// The exponent m for the indices that use one. It must be above 0. The default, null, uses the model's fuzzifier. If the memberships
    /// do not come from this library, m is estimated from them, and 2 is used if they do not look like those of fuzzy c-means.
    /// </summary>
    public double? Fuzzifier { get; set; }

    /// <summary>
    /// The largest number of rows for which the silhouette is exact. For more rows, it is computed on a sample of this size. It must be 2
    /// or more. The default, null, means 5,000 rows. With more than 3,355 features, the default is as many rows as hold 2^24 values, but at
    /// least 200.
    /// </summary>
    public int? SilhouetteSampleSize { get; set; }

    internal int GetSilhouetteRows(int dimensions) =>
        SilhouetteSampleSize ?? Math.Clamp(MaxSilhouetteValues / Math.Max(dimensions, 1), MinSilhouetteRows, DefaultSilhouetteRows);

    private protected override void Check()
    {
        base.Check();
        CheckName(MembershipColumnName, nameof(MembershipColumnName));
        CheckOptionalName(FeatureColumnName, nameof(FeatureColumnName));
        CheckOptionalName(LabelColumnName, nameof(LabelColumnName));
        Require((Indices & ~ValidityIndices.All) == 0, nameof(Indices), (int)Indices, "Combine members of ValidityIndices.");
        Require(
            Fuzzifier is null or (> 0 and < double.PositiveInfinity), nameof(Fuzzifier), Fuzzifier ?? 0,
            "Set it to a finite number above 0, or leave it null for the model's own.");
        Require(SilhouetteSampleSize is not < 2, nameof(SilhouetteSampleSize), SilhouetteSampleSize ?? 0, "Set it to 2 or more.");
    }
}
