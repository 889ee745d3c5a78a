using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Options;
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
    /// The name of the input column, a known-size vector of <see cref="float"/> or <see cref="double"/> that may be dense or sparse. The
    /// default is "Features".
    /// </summary>
    public string FeatureColumnName { get; set; } = DefaultFeatureColumnName;

    /// <summary>
    /// The name of a numeric column of row weights, which must be finite and not negative. A weight of 2 is the same as having the row
    /// twice, and 0 leaves the row out. The default, null, weights all rows equally.
    /// </summary>
    public string? ExampleWeightColumnName { get; set; }

    /// <summary>The name of the output column with a row's degree of membership in each cluster. The default is "Membership".</summary>
    public string MembershipColumnName { get; set; } = DefaultMembershipColumnName;

    /// <summary>
    /// The name of the output column with the key of the cluster in which a row has its largest membership. The default is
    /// "PredictedLabel".
    /// </summary>
    public string PredictedLabelColumnName { get; set; } = DefaultPredictedLabelColumnName;

    /// <summary>The name of the output column with a row's dissimilarity to each cluster. The default is "Score".</summary>
    public string ScoreColumnName { get; set; } = "Score";

    /// <summary>The maximum number of parameter updates in one run: 1 or more. The default is 1,000.</summary>
    public int MaximumNumberOfIterations { get; set; } = 1000;

    /// <summary>
    /// Training stops once no center moves by more than this share of the clusters' root-mean-square radius, and the moves
    /// are not growing. It is 0 or more, and 0 runs every iteration. The default is 1e-5.
    /// </summary>
    public double OptimizationTolerance { get; set; } = 1e-5;

    /// <summary>
    /// The number of independent starts: 1 or more. Only the best one is run to convergence. The default is 10, unless the trainer
    /// documents another.
    /// </summary>
    public int NumberOfRestarts { get; set; } = 10;

    /// <summary>
    /// The seed for every random choice. The default, null, draws a seed from the <c>MLContext</c> when the trainer is created.
    /// </summary>
    public int? Seed { get; set; }

    /// <summary>
    /// The maximum number of threads to train on: 1 or more. The default, null, is one for each processor. It does not change the result.
    /// </summary>
    public int? NumberOfThreads { get; set; }

    /// <summary>
    /// The megabytes that the rows may take in memory: 1 or more. A value takes 4 bytes, or 36 for fuzzy EM. Larger data is read from its
    /// source again on each pass, but the sample on which starts are tried is always held in memory. The default, null, is half of the
    /// memory that the process has left, shared among all the fits that run at once. The budget does not change the result.
    /// </summary>
    public int? MemoryBudgetMb { get; set; }

    /// <summary>Receives a progress report after each iteration. The default, null, reports nothing.</summary>
    public IProgress<TrainingProgress>? Progress { get; set; }

    /// <summary>
    /// A token that makes <c>Fit</c> stop and throw <see cref="OperationCanceledException"/> when it is canceled. The default is none.
    /// </summary>
    public CancellationToken CancellationToken { get; set; }

    /// <summary>Whether this fit is a trial whose warnings nobody will read, so that work done only for warnings can be skipped.</summary>
    internal bool IsTrial { get; init; }

    /// <summary>The model that this fit retrains or updates, or null in a first fit.</summary>
    internal PreviousModel? Previous { get; private set; }

    /// <summary>The name of the column of known labels, or null if there is none or the trainer takes none.</summary>
    internal virtual string? KnownLabels => null;

    /// <summary>The trainer's rules for reading rows, such as how it treats missing values.</summary>
    internal virtual RowRules RowRules => default;

    /// <summary>The columns that the fitted stage will read and add.</summary>
    internal StageColumns Columns => new(
        RowRules.FeatureSubstitute?.FeatureColumnName ?? FeatureColumnName,
        [
            new(OutputKind.Membership, MembershipColumnName),
            new(OutputKind.PredictedLabel, PredictedLabelColumnName),
            new(OutputKind.Score, ScoreColumnName),
            .. AdditionalOutputs,
        ],
        RowRules.FeatureSubstitute,
        RowRules.Neighborhood?.ColumnName);

    /// <summary>The columns that training reads, with the rules for reading them.</summary>
    internal RowRequest Request
    {
        get
        {
            var request = new RowRequest(Columns.Features, ExampleWeightColumnName, RowRules);
            return Previous?.Adapt(request) ?? request;
        }
    }

    /// <summary>
    /// The output columns besides the membership, predicted label and score. The option that names such a column must be called after its
    /// <see cref="OutputKind"/>, as <c>NoiseColumnName</c> is, because error messages derive the option's name that way.
    /// </summary>
    private protected virtual OutputColumn[] AdditionalOutputs => [];

    /// <summary>Returns a copy that later changes to this object do not affect.</summary>
    internal virtual FuzzyClusteringOptions Copy() => (FuzzyClusteringOptions)MemberwiseClone();

    /// <summary>Makes the trainer use incomplete rows, if it is able to and the user has not said what to do with them.</summary>
    internal virtual void PreferAvailableValues()
    {
    }

    /// <summary>
    /// Makes this a fit that retrains or updates a model of the trainer's kind. An override takes over the model's value for each option
    /// that is left to be chosen from the data, and throws for an option that contradicts the model.
    /// </summary>
    internal virtual void ContinueFrom(PreviousModel previous) => Previous = previous;

    /// <summary>
    /// Copies the public options that this class declares, and any previous model, to another trainer's options, and returns those.
    /// </summary>
    internal T CopyTo<T>(T other) where T : FuzzyClusteringOptions
    {
        foreach (var option in typeof(FuzzyClusteringOptions).GetProperties())
            option.SetValue(other, option.GetValue(this));
        other.Previous = Previous;
        return other;
    }

    /// <summary>Throws for an option that is invalid whatever the data. An override adds the checks of its own options.</summary>
    internal virtual void Check()
    {
        CheckName(FeatureColumnName, nameof(FeatureColumnName));
        CheckOptionalName(ExampleWeightColumnName, nameof(ExampleWeightColumnName));
        CheckOptionalName(KnownLabels, "KnownLabelColumnName");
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
                throw OptionError(option, $"and {taken[name]} are both '{name}'. Give each output a name of its own.");
        }
    }
}
