using MLNet.FuzzyClustering.Selection.Sweeps;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>The options of <c>SweepClusterCount</c>.</summary>
public sealed class ClusterSweepOptions : EvaluationOptions
{
    /// <summary>
    /// The first count to try: 1 or more. The default is 2. With 1, the consensus chooses it for data that shows no clusters.
    /// </summary>
    public int MinimumNumberOfClusters { get; set; } = 2;

    /// <summary>
    /// The last count to try, up to the number of rows. The default, null, is 20, or less for few rows; if a survey of the rows
    /// suggests more clusters, up to 200, the counts around that number are tried too.
    /// </summary>
    public int? MaximumNumberOfClusters { get; set; }

    /// <summary>
    /// The number of rows to fit and judge the trials on, if the data has more: 1 or more. Rows are drawn in proportion to their weights,
    /// and in the sample the weight column holds how often each was drawn. Fit the chosen count to all rows afterward.
    /// The default, null, gives every trial all the rows.
    /// </summary>
    public int? SampleSize { get; set; }

    /// <summary>What chooses the best trial. The default is <see cref="ClusterCountCriterion.Consensus"/>.</summary>
    public ClusterCountCriterion Criterion { get; set; }

    /// <summary>
    /// The partition that the fitted estimator adds. The default, null, is its memberships, or "PredictedLabel" for an estimator that
    /// has none, such as <c>KMeans</c>.
    /// </summary>
    public string? MembershipColumnName { get; set; }

    /// <inheritdoc cref="FuzzyEvaluationOptions.FeatureColumnName"/>
    public string? FeatureColumnName { get; set; }

    /// <summary>
    /// Known classes, for each trial's <see cref="FuzzyClusteringMetrics.LabelAgreement"/>. They do not affect the choice.
    /// The default is null.
    /// </summary>
    public string? LabelColumnName { get; set; }

    /// <summary>The indices of each trial, beside that of the criterion. The default is <see cref="ValidityIndices.All"/>.</summary>
    public ValidityIndices Indices { get; set; } = ValidityIndices.All;

    /// <inheritdoc cref="FuzzyEvaluationOptions.SilhouetteSampleSize"/>
    public int? SilhouetteSampleSize { get; set; }

    /// <summary>
    /// Whether each trial gets <see cref="ClusterTrial.Stability"/> even if the criterion needs none. The default is false.
    /// </summary>
    public bool IncludeStability { get; set; }

    /// <inheritdoc cref="StabilityOptions.NumberOfBootstrapSamples"/>
    public int NumberOfBootstrapSamples { get; set; } = StabilityOptions.DefaultSamples;

    /// <summary>
    /// After this time, which is above 0, the trials under way are stopped and no more start, once one has completed. The default, null,
    /// is no limit.
    /// </summary>
    public TimeSpan? TimeLimit { get; set; }

    /// <summary>
    /// The most trials that run at once: 1 or more. The default, null, is one for each processor. It does not change the result,
    /// unless the trials share one instance of a stage that draws random numbers as it fits: make such a stage inside the function.
    /// </summary>
    public int? NumberOfThreads { get; set; }

    /// <summary>Hears of each trial as it ends, on the calling thread. The default is null.</summary>
    public IProgress<ClusterTrial>? Progress { get; set; }

    /// <summary>False if a fit of all the rows follows, which names the outliers itself.</summary>
    internal bool WarnsOfOutliers { get; init; } = true;

    internal bool NeedsStability =>
        IncludeStability || Criterion is ClusterCountCriterion.FuzzyVariability or ClusterCountCriterion.HardVariability;

    internal FuzzyEvaluationOptions Evaluation => new()
    {
        FeatureColumnName = FeatureColumnName,
        LabelColumnName = LabelColumnName,
        ExampleWeightColumnName = ExampleWeightColumnName,
        Indices = Indices | Criteria.IndexOf(Criterion),
        SilhouetteSampleSize = SilhouetteSampleSize,
        Seed = Seed,
        CancellationToken = CancellationToken,
    };

    private protected override void Check()
    {
        Checked(Evaluation);
        CheckOptionalName(MembershipColumnName, nameof(MembershipColumnName));
        RequireOneOrMore(MinimumNumberOfClusters, nameof(MinimumNumberOfClusters));
        Require(
            !(MaximumNumberOfClusters < MinimumNumberOfClusters), nameof(MaximumNumberOfClusters), MaximumNumberOfClusters ?? 0,
            $"MinimumNumberOfClusters is {MinimumNumberOfClusters}, so the range is empty. Raise the one or lower the other.");
        Require(Enum.IsDefined(Criterion), nameof(Criterion), (int)Criterion, "Set it to a member of ClusterCountCriterion.");
        Require(
            !(TimeLimit <= TimeSpan.Zero), nameof(TimeLimit), TimeLimit?.TotalSeconds ?? 0,
            "Set it above 0 seconds, or leave it null for no limit.");
        RequireOneOrMore(SampleSize, nameof(SampleSize), ", or leave it null to use all rows");
        StabilityOptions.CheckSamples(NumberOfBootstrapSamples);
        CheckThreads(NumberOfThreads, nameof(NumberOfThreads));
    }
}
