using MLNet.FuzzyClustering.Selection.Sweeps;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>The options of <c>SweepClusterCount</c>.</summary>
public sealed class ClusterSweepOptions : EvaluationOptions
{
    /// <summary>
    /// The smallest number of clusters to try: 1 or more. The default is 2. If it is 1, the consensus chooses a single cluster for data
    /// that shows no clusters.
    /// </summary>
    public int MinimumNumberOfClusters { get; set; } = 2;

    /// <summary>
    /// The largest number of clusters to try, which is at most the number of rows. The default, null, tries up to 20, or fewer if there are
    /// few rows. If a quick survey of the rows then suggests more clusters, up to 200, the counts around that number are tried too.
    /// </summary>
    public int? MaximumNumberOfClusters { get; set; }

    /// <summary>
    /// The number of rows on which the trials are fitted and evaluated, if the data has more: 1 or more. Rows are drawn in proportion to
    /// their weights, and in the sample the weight column holds how often each was drawn. Fit the chosen number of clusters to all rows
    /// afterward. The default, null, gives every trial all the rows.
    /// </summary>
    public int? SampleSize { get; set; }

    /// <summary>The criterion that chooses the best trial. The default is <see cref="ClusterCountCriterion.Consensus"/>.</summary>
    public ClusterCountCriterion Criterion { get; set; }

    /// <summary>
    /// The name of the column of memberships or labels that the fitted estimator adds. The default, null, uses its memberships, or
    /// "PredictedLabel" for an estimator that has none, such as <c>KMeans</c>.
    /// </summary>
    public string? MembershipColumnName { get; set; }

    /// <inheritdoc cref="FuzzyEvaluationOptions.FeatureColumnName"/>
    public string? FeatureColumnName { get; set; }

    /// <summary>
    /// The name of a column of known classes, from which each trial's <see cref="FuzzyClusteringMetrics.LabelAgreement"/> is computed. The
    /// classes do not affect the choice. The default is null.
    /// </summary>
    public string? LabelColumnName { get; set; }

    /// <summary>
    /// The validity indices to compute for each trial, in addition to the one that the criterion needs. The default is
    /// <see cref="ValidityIndices.All"/>.
    /// </summary>
    public ValidityIndices Indices { get; set; } = ValidityIndices.All;

    /// <inheritdoc cref="FuzzyEvaluationOptions.SilhouetteSampleSize"/>
    public int? SilhouetteSampleSize { get; set; }

    /// <summary>
    /// Whether to compute <see cref="ClusterTrial.Stability"/> for each trial even if the criterion does not need it. The default is false.
    /// </summary>
    public bool IncludeStability { get; set; }

    /// <inheritdoc cref="StabilityOptions.NumberOfBootstrapSamples"/>
    public int NumberOfBootstrapSamples { get; set; } = StabilityOptions.DefaultSamples;

    /// <summary>
    /// The time after which running trials are stopped and no more are started. It must be above 0, and takes effect only once there is a
    /// completed trial to choose. The default, null, is no limit.
    /// </summary>
    public TimeSpan? TimeLimit { get; set; }

    /// <summary>
    /// The largest number of trials that run at once: 1 or more. The default, null, is one for each processor. It does not change the
    /// result, unless the trials share one instance of a stage that draws random numbers as it fits. Create such a stage inside the
    /// function that creates the estimator.
    /// </summary>
    public int? NumberOfThreads { get; set; }

    /// <summary>A callback that receives each trial as it ends, on the calling thread. The default is null.</summary>
    public IProgress<ClusterTrial>? Progress { get; set; }

    /// <summary>
    /// Whether the sweep warns of clusters of one or two rows. It is false if a fit of all the rows follows, since that fit reports the
    /// outliers itself.
    /// </summary>
    internal bool WarnsOfOutliers { get; init; } = true;

    internal bool NeedsStability =>
        IncludeStability || Criterion is ClusterCountCriterion.FuzzyVariability or ClusterCountCriterion.HardVariability;

    /// <summary>A new set of options for computing one trial's validity indices.</summary>
    internal FuzzyEvaluationOptions Evaluation => new()
    {
        FeatureColumnName = FeatureColumnName,
        LabelColumnName = LabelColumnName,
        ExampleWeightColumnName = ExampleWeightColumnName,
        Indices = Indices | Criteria.RequiredIndex(Criterion),
        SilhouetteSampleSize = SilhouetteSampleSize,
        Seed = Seed,
        CancellationToken = CancellationToken,
    };

    private protected override void Check()
    {
        ValidatedCopy(Evaluation);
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
        Require(
            !(SampleSize < (MaximumNumberOfClusters ?? MinimumNumberOfClusters)), nameof(SampleSize), SampleSize ?? 0,
            "That is fewer rows than the range has clusters. Set it to 30 or more for each cluster.");
        StabilityOptions.CheckSamples(NumberOfBootstrapSamples);
        CheckThreads(NumberOfThreads, nameof(NumberOfThreads));
    }
}
