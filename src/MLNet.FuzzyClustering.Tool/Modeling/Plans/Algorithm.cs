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

    public static readonly Algorithm FuzzyEM = Of<FuzzyEMTrainer.Options>("fuzzy-em", "fuzzy EM", FuzzyClusteringCatalog.FuzzyEM);

    /// <summary>The trainer of the <c>auto</c> command. It is no choice for <c>--algorithm</c>.</summary>
    public static readonly Algorithm Auto =
        Of<AutoClusteringTrainer.Options>("auto", "automatic clustering", SelectionCatalog.AutoClustering);

    public static readonly IReadOnlyList<Algorithm> All =
    [
        Fcm,
        Of<HardCMeansTrainer.Options>("hcm", "hard c-means", FuzzyClusteringCatalog.HardCMeans),
        Of<FuzzyCMedoidsTrainer.Options>("medoids", "fuzzy c-medoids", FuzzyClusteringCatalog.FuzzyCMedoids),
        Of<EntropyCMeansTrainer.Options>("entropy", "entropy c-means", FuzzyClusteringCatalog.EntropyCMeans),
        Of<PossibilisticCMeansTrainer.Options>("pcm", "possibilistic c-means", FuzzyClusteringCatalog.PossibilisticCMeans),
        Of<PossibilisticFuzzyCMeansTrainer.Options>(
            "pfcm", "possibilistic fuzzy c-means", FuzzyClusteringCatalog.PossibilisticFuzzyCMeans),
        Of<GustafsonKesselTrainer.Options>("gk", "Gustafson-Kessel", FuzzyClusteringCatalog.GustafsonKessel),
        Of<GathGevaTrainer.Options>("gg", "Gath-Geva", FuzzyClusteringCatalog.GathGeva),
        Of<KLFuzzyCMeansTrainer.Options>("kl", "K-L fuzzy c-means", FuzzyClusteringCatalog.KLFuzzyCMeans),
        Of<GaussianMixtureTrainer.Options>("gmm", "Gaussian mixture", FuzzyClusteringCatalog.GaussianMixture),
        FuzzyEM,
        Of<BayesianFuzzyClusteringTrainer.Options>("bfc", "Bayesian fuzzy clustering", FuzzyClusteringCatalog.BayesianFuzzyClustering),
        Of<BayesianPossibilisticCMeansTrainer.Options>(
            "bpcm", "Bayesian possibilistic c-means", FuzzyClusteringCatalog.BayesianPossibilisticCMeans),
        Of<InfiniteBayesianFuzzyClusteringTrainer.Options>(
            "ibfc", "infinite Bayesian fuzzy clustering", FuzzyClusteringCatalog.InfiniteBayesianFuzzyClustering),
        Of<CompetitiveAgglomerationTrainer.Options>("ca", "competitive agglomeration", FuzzyClusteringCatalog.CompetitiveAgglomeration),
        Of<FuzzyGraphClusteringTrainer.Options>("graph", "fuzzy graph clustering", FuzzyClusteringCatalog.FuzzyGraphClustering),
    ];

    /// <summary>The library's advice on how to choose the count, or null if the trainer finds it by itself.</summary>
    public SweepAdvice? SweepAdvice =>
        Activator.CreateInstance(OptionsType) is FixedCountClusteringOptions options ? SweepAdvice.For(options) : null;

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
        string name, string title, Func<Trainers, TOptions, IEstimator<FuzzyClusteringTransformer>> create)
        where TOptions : FuzzyClusteringOptions =>
        new(name, title, typeof(TOptions), (trainers, options) => create(trainers, (TOptions)options));
}
