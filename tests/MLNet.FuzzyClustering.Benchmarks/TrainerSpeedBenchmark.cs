using static Microsoft.ML.ClusteringCatalog;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>An iteration of every trainer on one workload, beside the peer that runs the same algorithm, where there is one.</summary>
internal static class TrainerSpeedBenchmark
{
    private const int Iterations = 21;

    private static readonly Workload Workload = new("mixture", 200_000, 16, 16);

    public static void Run()
    {
        Console.WriteLine($"{IterationTime.Machine}\nMilliseconds for each iteration on {Workload}.\n");
        Console.WriteLine("| trainer | 1 thread | 2 threads | peer | the peer's time | times as fast, on 2 threads |");
        Console.WriteLine("|---|---|---|---|---|---|");
        Row<GaussianMixtureTrainer.Options>("`GaussianMixture`, full", FuzzyClusteringCatalog.GaussianMixture, new(), "sklearn_gmm");
        Row<GaussianMixtureTrainer.Options>(
            "`GaussianMixture`, diagonal", FuzzyClusteringCatalog.GaussianMixture, new() { CovarianceType = CovarianceType.Diagonal },
            "sklearn_gmm_diagonal");
        Row<KLFuzzyCMeansTrainer.Options>("`KLFuzzyCMeans`, noise", FuzzyClusteringCatalog.KLFuzzyCMeans, new() { NoiseCluster = true });
        Row<GathGevaTrainer.Options>("`GathGeva`", FuzzyClusteringCatalog.GathGeva, new() { Fuzzifier = 2 });
        Row<GustafsonKesselTrainer.Options>("`GustafsonKessel`", FuzzyClusteringCatalog.GustafsonKessel, new() { Fuzzifier = 2 });
        Row<FuzzyCMeansTrainer.Options>("`FuzzyCMeans`", FuzzyClusteringCatalog.FuzzyCMeans, new() { Fuzzifier = 2 }, "e1071_cmeans");
        Row<FuzzyCMeansTrainer.Options>(
            "`FuzzyCMeans`, noise", FuzzyClusteringCatalog.FuzzyCMeans, new() { Fuzzifier = 2, NoiseDistance = 2 });
        Row<FuzzyCMeansTrainer.Options>(
            "`FuzzyCMeans`, cosine", FuzzyClusteringCatalog.FuzzyCMeans, new() { Fuzzifier = 2, Distance = DistanceMetric.Cosine });
        Row<FuzzyCMeansTrainer.Options>(
            "`FuzzyCMeans`, Manhattan", FuzzyClusteringCatalog.FuzzyCMeans, new() { Fuzzifier = 2, Distance = DistanceMetric.Manhattan },
            "e1071_manhattan");
        Row<HardCMeansTrainer.Options>("`HardCMeans`", FuzzyClusteringCatalog.HardCMeans, new(), "sklearn_kmeans");
        Row<EntropyCMeansTrainer.Options>("`EntropyCMeans`", FuzzyClusteringCatalog.EntropyCMeans, new() { Lambda = 0.1 });
        Row<PossibilisticCMeansTrainer.Options>(
            "`PossibilisticCMeans`", FuzzyClusteringCatalog.PossibilisticCMeans, new() { Fuzzifier = 2, Scales = [1] });
        Row<PossibilisticFuzzyCMeansTrainer.Options>(
            "`PossibilisticFuzzyCMeans`", FuzzyClusteringCatalog.PossibilisticFuzzyCMeans,
            new() { Fuzzifier = 2, TypicalityExponent = 2, Scales = [1] });
        Row<BayesianFuzzyClusteringTrainer.Options>(
            "`BayesianFuzzyClustering`", FuzzyClusteringCatalog.BayesianFuzzyClustering, new() { Fuzzifier = 2 });
        Row<BayesianPossibilisticCMeansTrainer.Options>(
            "`BayesianPossibilisticCMeans`", FuzzyClusteringCatalog.BayesianPossibilisticCMeans, new());
    }

    private static void Row<TOptions>(
        string name, Func<ClusteringTrainers, TOptions, IEstimator<ITransformer>> create, TOptions options, string? peer = null)
        where TOptions : FixedCountClusteringOptions
    {
        Func<double> Fit(int threads) => IterationTime.Prepare(Workload, create, options, threads, Iterations);
        double[] times = IterationTime.Best(Fit(threads: 1), Fit(IterationTime.Threads));
        var (one, two) = (times[0], times[1]);
        double? theirs = peer is null ? null : IterationTime.OfPeers(Workload, peer)?[0];
        string? library = peer?.Split('_')[0].Replace("sklearn", "scikit-learn", StringComparison.Ordinal);
        Console.WriteLine($"| {name} | {one:F1} | {two:F1} | {library} | {theirs:F1} | {theirs / two:F0} |");
    }
}
