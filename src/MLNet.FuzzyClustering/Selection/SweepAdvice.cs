using static MLNet.FuzzyClustering.ClusterCountCriterion;

namespace MLNet.FuzzyClustering;

/// <summary>How to choose the number of clusters for a trainer: whose fits <c>SweepClusterCount</c> should compare, and by what.</summary>
public sealed class SweepAdvice
{
    private const string Round = nameof(FuzzyClusteringCatalog.FuzzyCMeans), Mixture = nameof(FuzzyClusteringCatalog.GaussianMixture);

    private readonly string _reason;

    private SweepAdvice(string trainer, ClusterCountCriterion criterion, string reason) =>
        (TrainerName, Criterion, _reason) = (trainer, criterion, reason);

    /// <summary>
    /// The trainer to sweep, as the name of its method in <c>ml.Clustering.Trainers</c>. Another trainer stands in for one whose fits are
    /// slow, merge their clusters, or have no criterion that suits their shape.
    /// </summary>
    public string TrainerName { get; }

    /// <summary>The criterion that suits the fits of <see cref="TrainerName"/>.</summary>
    public ClusterCountCriterion Criterion { get; }

    /// <summary>Returns the advice for a trainer that needs a number of clusters.</summary>
    /// <param name="options">The trainer's options. Only their type matters.</param>
    public static SweepAdvice For(FixedCountClusteringOptions options)
    {
        ArgumentNullException.ThrowIfNull(options);
        string own = options.GetType().DeclaringType!.Name[..^"Trainer".Length];
        return options switch
        {
            GaussianMixtureTrainer.Options or FuzzyEMTrainer.Options or BayesianPossibilisticCMeansTrainer.Options =>
                new(own, Bic, "its models have a likelihood"),
            EllipticalClusteringOptions => new(Mixture, Bic, $"{own} has no likelihood, and the consensus assumes round clusters"),
            PossibilisticOptions => new(Round, Consensus, $"{own} starts from those fits, and its own clusters can merge"),
            BayesianFuzzyClusteringTrainer.Options => new(Round, Consensus, $"{own} starts from those fits, and its own are slow"),
            _ => new(own, Consensus, "its clusters are round"),
        };
    }

    /// <summary>Returns the advice and its reason in a sentence.</summary>
    public override string ToString() => $"Sweep {TrainerName} by the criterion {Criterion}, because {_reason}.";
}
