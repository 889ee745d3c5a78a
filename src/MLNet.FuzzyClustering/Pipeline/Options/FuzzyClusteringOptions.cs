using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Pipeline.Models;
using static MLNet.FuzzyClustering.Pipeline.Options.OptionCheck;

namespace MLNet.FuzzyClustering;

/// <summary>The options that every trainer has. A trainer checks and copies its options when it is made.</summary>
public abstract class FuzzyClusteringOptions
{
    internal const string DefaultFeatureColumnName = "Features";
    internal const string DefaultMembershipColumnName = "Membership";
    internal const string DefaultPredictedLabelColumnName = "PredictedLabel";
    internal const string DefaultNoiseColumnName = "Noise";

    private protected FuzzyClusteringOptions()
    {
    }

    /// <summary>
    /// The input: a known-size vector of <see cref="float"/> or <see cref="double"/>, dense or sparse. The default is "Features".
    /// </summary>
    public string FeatureColumnName { get; set; } = DefaultFeatureColumnName;

    /// <summary>
    /// A numeric column of finite weights, none negative. A weight of 2 equals the row twice, and 0 leaves it out.
    /// The default, null, weights all rows alike.
    /// </summary>
    public string? ExampleWeightColumnName { get; set; }

    /// <summary>The output vector of degrees of membership. The default is "Membership".</summary>
    public string MembershipColumnName { get; set; } = DefaultMembershipColumnName;

    /// <summary>The output key of the cluster with the largest membership. The default is "PredictedLabel".</summary>
    public string PredictedLabelColumnName { get; set; } = DefaultPredictedLabelColumnName;

    /// <summary>The output vector of dissimilarities to the clusters. The default is "Score".</summary>
    public string ScoreColumnName { get; set; } = "Score";

    /// <summary>The most updates of the parameters in one run: 1 or more. The default is 1,000.</summary>
    public int MaximumNumberOfIterations { get; set; } = 1000;

    /// <summary>
    /// Training stops once no center moves by more than this share of the clusters' root-mean-square radius, and the moves
    /// are not growing. It is 0 or more, and 0 runs every iteration. The default is 1e-5.
    /// </summary>
    public double OptimizationTolerance { get; set; } = 1e-5;

    /// <summary>
    /// The number of independent starts, of which the best is finished: 1 or more. The default is 10, unless the trainer names another.
    /// </summary>
    public int NumberOfRestarts { get; set; } = 10;

    /// <summary>Decides every random choice. The default, null, draws a seed from the <c>MLContext</c> when the trainer is made.</summary>
    public int? Seed { get; set; }

    /// <summary>
    /// The most threads to train on: 1 or more. The default, null, is one for each processor. It does not change the result.
    /// </summary>
    public int? NumberOfThreads { get; set; }

    /// <summary>
    /// The megabytes that the rows may take in memory, at 4 bytes a value, or 36 for fuzzy EM: 1 or more. Larger data is read from
    /// its source again on each pass; the sample that starts are tried on is held in any case.
    /// The default, null, is half of the memory that the process has left, for all the fits that run at once. It does not change the
    /// result.
    /// </summary>
    public int? MemoryBudgetMb { get; set; }

    /// <summary>Hears of each iteration. The default is null.</summary>
    public IProgress<TrainingProgress>? Progress { get; set; }

    /// <summary>Makes <c>Fit</c> stop and throw <see cref="OperationCanceledException"/>. The default is none.</summary>
    public CancellationToken CancellationToken { get; set; }

    /// <summary>Whether nobody will read the warnings, so that the work that serves only them can be saved.</summary>
    internal bool IsTrial { get; init; }

    internal virtual RowRules RowRules => default;

    internal StageColumns Columns => new(
        RowRules.FeatureSubstitute?.FeatureColumnName ?? FeatureColumnName,
        [
            new(OutputKind.Membership, MembershipColumnName),
            new(OutputKind.PredictedLabel, PredictedLabelColumnName),
            new(OutputKind.Score, ScoreColumnName),
            .. FurtherOutputs,
        ],
        RowRules.FeatureSubstitute);

    internal RowRequest Request => new(Columns.Features, ExampleWeightColumnName, RowRules);

    /// <summary>The columns beyond those that every stage adds. The option that names one is called after its kind.</summary>
    private protected virtual OutputColumn[] FurtherOutputs => [];

    /// <summary>A copy that later changes to this object do not reach.</summary>
    internal virtual FuzzyClusteringOptions Copy() => (FuzzyClusteringOptions)MemberwiseClone();

    /// <summary>Gives another trainer's options the values of these common ones.</summary>
    internal T CopyTo<T>(T other) where T : FuzzyClusteringOptions
    {
        foreach (var option in typeof(FuzzyClusteringOptions).GetProperties())
            option.SetValue(other, option.GetValue(this));
        return other;
    }

    internal virtual void Check()
    {
        CheckName(FeatureColumnName, nameof(FeatureColumnName));
        CheckOptionalName(ExampleWeightColumnName, nameof(ExampleWeightColumnName));
        CheckOutputNames(Columns.Outputs);
        RequireOneOrMore(MaximumNumberOfIterations, nameof(MaximumNumberOfIterations));
        RequireOneOrMore(NumberOfRestarts, nameof(NumberOfRestarts));
        CheckThreads(NumberOfThreads, nameof(NumberOfThreads));
        RequireOneOrMore(MemoryBudgetMb, nameof(MemoryBudgetMb), ", or leave it null for half of the available memory");
        Require(
            OptimizationTolerance >= 0 && double.IsFinite(OptimizationTolerance), nameof(OptimizationTolerance), OptimizationTolerance,
            "Set it to a small positive number such as 1e-5, or to 0 to run every iteration.");
    }

    private static void CheckOutputNames(OutputColumn[] outputs)
    {
        Dictionary<string, string> taken = [];
        foreach (var (kind, name) in outputs)
        {
            string option = $"{kind}ColumnName";
            CheckName(name, option);
            if (!taken.TryAdd(name, option))
                throw Refusal(option, $"and {taken[name]} are both '{name}'. Give each output a name of its own.");
        }
    }
}
