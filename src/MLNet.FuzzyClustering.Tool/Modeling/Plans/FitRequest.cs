namespace MLNet.FuzzyClustering.Tool.Modeling.Plans;

/// <summary>The settings of a fit, as read from the command line.</summary>
/// <param name="Trainer">The trainer and its options, without the count and the column names.</param>
/// <param name="MinCount">The smallest count to try, or null for the library's default.</param>
/// <param name="MaxCount">The largest count to try, or null for the library's default.</param>
/// <param name="Criterion">The criterion that chooses the count, or null for the one that suits the algorithm.</param>
/// <param name="Seed">The random seed for the trainer and for every sample of rows.</param>
/// <param name="Standardizes">Whether the features are standardized, unless the table is prepared.</param>
internal sealed record FitRequest(
    TrainerPlan Trainer, int? MinCount, int? MaxCount, ClusterCountCriterion? Criterion, int Seed, bool Standardizes)
{
    public const int DefaultSeed = 1;

    /// <summary>The trainer option that names the column of known labels.</summary>
    public const string KnownOption = nameof(FuzzyCMeansTrainer.Options.KnownLabelColumnName);

    /// <summary>The column that <c>--known</c> names, as the user spelled it, or null.</summary>
    public string? Known { get; init; }

    /// <summary>Whether the file is a square matrix of distances.</summary>
    public bool IsPrecomputed => Trainer["Distance"] is DistanceMetric.Precomputed;

    /// <summary>The number of clusters that the user gave, or null if it has to be chosen.</summary>
    public int? Count => MinCount == MaxCount ? MinCount : null;

    /// <summary>Whether the trainer can use a row that lacks some of its values.</summary>
    public bool AllowsMissing => Trainer.Algorithm == Algorithm.FuzzyEM || Trainer["MissingValues"] is MissingValueHandling.UseAvailable;
}
