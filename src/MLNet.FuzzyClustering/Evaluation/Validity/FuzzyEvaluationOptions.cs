using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>The options of <c>EvaluateFuzzy</c>.</summary>
public sealed class FuzzyEvaluationOptions : EvaluationOptions
{
    // The sample is held dense, three times over.
    private const int UsualSilhouetteRows = 5000, FewestSilhouetteRows = 200, MostSilhouetteValues = 1 << 24;

    /// <summary>
    /// A known-size vector of degrees in [0, 1], or a key, which counts as degrees of 0 and 1. The default is "Membership".
    /// </summary>
    public string MembershipColumnName { get; set; } = FuzzyClusteringOptions.DefaultMembershipColumnName;

    /// <summary>
    /// The features to measure distances in. The default, null, is the column that the model scored, or "Features" for memberships
    /// made elsewhere. If that is absent, the indices that need distances are NaN.
    /// </summary>
    public string? FeatureColumnName { get; set; }

    /// <summary>
    /// Known classes as keys, text, numbers or Booleans, for <see cref="FuzzyClusteringMetrics.LabelAgreement"/>. The default is null.
    /// </summary>
    public string? LabelColumnName { get; set; }

    /// <summary>The indices to compute. The others are NaN. The default is <see cref="ValidityIndices.All"/>.</summary>
    public ValidityIndices Indices { get; set; } = ValidityIndices.All;

    /// <summary>
    /// The exponent m in the indices that have one: above 0. The default, null, is the model's; for memberships made elsewhere it is
    /// estimated, and it is 2 if they are not those of fuzzy c-means.
    /// </summary>
    public double? Fuzzifier { get; set; }

    /// <summary>
    /// The silhouette is exact up to this many rows, and comes from a sample of this size above it: 2 or more. The default, null, is
    /// 5,000. Above 3,355 features it is as many rows as make 2^24 values, but at least 200.
    /// </summary>
    public int? SilhouetteSampleSize { get; set; }

    internal int GetSilhouetteRows(int dimensions) =>
        SilhouetteSampleSize ?? Math.Clamp(MostSilhouetteValues / Math.Max(dimensions, 1), FewestSilhouetteRows, UsualSilhouetteRows);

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
