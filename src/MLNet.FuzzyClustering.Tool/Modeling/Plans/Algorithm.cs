using Microsoft.ML;
using Trainers = Microsoft.ML.ClusteringCatalog.ClusteringTrainers;

namespace MLNet.FuzzyClustering.Tool.Modeling.Plans;

/// <summary>One of the library's trainers, under its name on the command line.</summary>
internal sealed record Algorithm(
    string Name, string Title, Type OptionsType, Func<Trainers, FuzzyClusteringOptions, IEstimator<FuzzyClusteringTransformer>> Create)
{
    public static readonly Algorithm Fcm = Of<FuzzyCMeansTrainer.Options>("fcm", "fuzzy c-means", FuzzyClusteringCatalog.FuzzyCMeans);

    /// <summary>What <see cref="Fcm"/> becomes when it has to choose its count. It has no name of its own.</summary>
    public static readonly Algorithm AutoFcm = Of<AutoFuzzyCMeansTrainer.Options>("fcm", "fuzzy c-means", SelectionCatalog.AutoFuzzyCMeans);

    public static readonly Algorithm Gmm =
        Of<GaussianMixtureTrainer.Options>("gmm", "Gaussian mixture", FuzzyClusteringCatalog.GaussianMixture) with { HasLikelihood = true };

    public static readonly Algorithm FuzzyEM =
        Of<FuzzyEMTrainer.Options>("fuzzy-em", "fuzzy EM", FuzzyClusteringCatalog.FuzzyEM) with { HasLikelihood = true };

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
    ];

    /// <summary>
    /// The trainer whose fits choose the count, where this one's own are slow, merge, or have no criterion for their shape.
    /// </summary>
    public Algorithm? Judge { get; private init; }

    public bool HasLikelihood { get; private init; }

    /// <summary>Its method in <c>ml.Clustering.Trainers</c>.</summary>
    public string Method => OptionsType.DeclaringType!.Name[..^"Trainer".Length];

    public bool FindsCount => OptionsType.IsAssignableTo(typeof(VariableCountClusteringOptions));

    /// <summary>By its short name or by its method's.</summary>
    public static Algorithm? Find(string name) =>
        All.FirstOrDefault(
            algorithm => Words.Loose(name) == Words.Loose(algorithm.Name) || Words.Loose(name) == Words.Loose(algorithm.Method));

    /// <summary>The algorithm that gave a model. The names of the two begin alike.</summary>
    public static Algorithm Of(FuzzyClusteringModel model) => Find(model.GetType().Name[..^"Model".Length]) ?? Fcm;

    public bool Has(string property) => OptionsType.GetProperty(property) is not null;

    private static Algorithm Of<TOptions>(
        string name, string title, Func<Trainers, TOptions, IEstimator<FuzzyClusteringTransformer>> create, Algorithm? judge = null)
        where TOptions : FuzzyClusteringOptions =>
        new(name, title, typeof(TOptions), (trainers, options) => create(trainers, (TOptions)options)) { Judge = judge };
}
