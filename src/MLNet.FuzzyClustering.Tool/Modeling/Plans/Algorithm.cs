using Microsoft.ML;
using Trainers = Microsoft.ML.ClusteringCatalog.ClusteringTrainers;

namespace MLNet.FuzzyClustering.Tool.Modeling.Plans;

/// <summary>One of the library's trainers, as a choice for <c>--algorithm</c>.</summary>
/// <param name="Name">The short name on the command line, such as "fcm".</param>
/// <param name="Title">The full name that is shown to the user.</param>
/// <param name="OptionsType">The trainer's options class.</param>
/// <param name="Create">Creates the trainer from an instance of that class.</param>
internal sealed record Algorithm(
    string Name, string Title, Type OptionsType, Func<Trainers, FuzzyClusteringOptions, IEstimator<FuzzyClusteringTransformer>> Create)
{
    public static readonly Algorithm Fcm = Of<FuzzyCMeansTrainer.Options>("fcm", "fuzzy c-means", FuzzyClusteringCatalog.FuzzyCMeans);

    /// <summary>
    /// The trainer that replaces <see cref="Fcm"/> when the number of clusters has to be chosen. It has no name of its own on the command
    /// line.
    /// </summary>
    public static readonly Algorithm AutoFcm = Of<AutoFuzzyCMeansTrainer.Options>("fcm", "fuzzy c-means", SelectionCatalog.AutoFuzzyCMeans);

    public static readonly Algorithm Gmm =
        Of<GaussianMixtureTrainer.Options>("gmm", "Gaussian mixture", FuzzyClusteringCatalog.GaussianMixture) with { HasLikelihood = true };

    public static readonly Algorithm FuzzyEM =
        Of<FuzzyEMTrainer.Options>("fuzzy-em", "fuzzy EM", FuzzyClusteringCatalog.FuzzyEM) with { HasLikelihood = true };

    /// <summary>The trainer of the <c>auto</c> command. It is no choice for <c>--algorithm</c>.</summary>
    public static readonly Algorithm Auto =
        Of<AutoClusteringTrainer.Options>("auto", "automatic clustering", SelectionCatalog.AutoClustering);

    public static readonly IReadOnlyList<Algorithm> All =
    [
        Fcm,
        Of<HardCMeansTrainer.Options>("hcm", "hard c-means", FuzzyClusteringCatalog.HardCMeans),
        Of<EntropyCMeansTrainer.Options>("entropy", "entropy c-means", FuzzyClusteringCatalog.EntropyCMeans),
        Of<PossibilisticCMeansTrainer.Options>("pcm", "possibilistic c-means", FuzzyClusteringCatalog.PossibilisticCMeans, Fcm),
        Of<PossibilisticFuzzyCMeansTrainer.Options>(
            "pfcm", "possibilistic fuzzy c-means", FuzzyClusteringCatalog.PossibilisticFuzzyCMeans, Fcm),
        Of<GustafsonKesselTrainer.Options>("gk", "Gustafson-Kessel", FuzzyClusteringCatalog.GustafsonKessel, Gmm),
        Of<GathGevaTrainer.Options>("gg", "Gath-Geva", FuzzyClusteringCatalog.GathGeva, Gmm),
        Of<KLFuzzyCMeansTrainer.Options>("kl", "K-L fuzzy c-means", FuzzyClusteringCatalog.KLFuzzyCMeans, Gmm),
        Gmm,
        FuzzyEM,
        Of<BayesianFuzzyClusteringTrainer.Options>("bfc", "Bayesian fuzzy clustering", FuzzyClusteringCatalog.BayesianFuzzyClustering, Fcm),
        Of<BayesianPossibilisticCMeansTrainer.Options>(
            "bpcm", "Bayesian possibilistic c-means", FuzzyClusteringCatalog.BayesianPossibilisticCMeans) with { HasLikelihood = true },
        Of<InfiniteBayesianFuzzyClusteringTrainer.Options>(
            "ibfc", "infinite Bayesian fuzzy clustering", FuzzyClusteringCatalog.InfiniteBayesianFuzzyClustering),
        Of<CompetitiveAgglomerationTrainer.Options>("ca", "competitive agglomeration", FuzzyClusteringCatalog.CompetitiveAgglomeration),
        Of<FuzzyGraphClusteringTrainer.Options>("graph", "fuzzy graph clustering", FuzzyClusteringCatalog.FuzzyGraphClustering),
    ];

    /// <summary>
    /// Another algorithm whose fits are swept to choose the count, or null to sweep this one. It is set where this algorithm's fits are
    /// slow, merge their clusters, or have no criterion that suits their shape. For example, the count of Gustafson-Kessel is chosen from
    /// fits of a Gaussian mixture.
    /// </summary>
    public Algorithm? SweepAlgorithm { get; private init; }

    /// <summary>Whether its models have a likelihood, which the BIC and the AIC need.</summary>
    public bool HasLikelihood { get; private init; }

    /// <summary>The name of the trainer's method in <c>ml.Clustering.Trainers</c>.</summary>
    public string Method => OptionsType.DeclaringType!.Name[..^"Trainer".Length];

    /// <summary>Whether the trainer finds the number of clusters by itself, so that no sweep is needed.</summary>
    public bool FindsCount => HasOption(nameof(VariableCountClusteringOptions.MinimumNumberOfClusters));

    /// <summary>Returns the algorithm with that short name or method name, or null if there is none.</summary>
    public static Algorithm? Find(string name) =>
        All.FirstOrDefault(
            algorithm => Words.Normalize(name) == Words.Normalize(algorithm.Name)
                || Words.Normalize(name) == Words.Normalize(algorithm.Method));

    /// <summary>
    /// Returns the algorithm that trained a model. It relies on the model's class being named after the trainer's method.
    /// </summary>
    public static Algorithm Of(FuzzyClusteringModel model) => Find(model.GetType().Name[..^"Model".Length]) ?? Fcm;

    /// <summary>Returns the model that does the scoring, which for <c>AutoClustering</c> is the one that it chose.</summary>
    public static FuzzyClusteringModel Unwrap(FuzzyClusteringModel model) => (model as AutoClusteringModel)?.Chosen ?? model;

    /// <summary>Whether the trainer's options have a property of that name.</summary>
    public bool HasOption(string property) => OptionsType.GetProperty(property) is not null;

    private static Algorithm Of<TOptions>(
        string name, string title, Func<Trainers, TOptions, IEstimator<FuzzyClusteringTransformer>> create,
            Algorithm? sweepAlgorithm = null)
        where TOptions : FuzzyClusteringOptions =>
        new(name, title, typeof(TOptions), (trainers, options) => create(trainers, (TOptions)options)) { SweepAlgorithm = sweepAlgorithm };
}
