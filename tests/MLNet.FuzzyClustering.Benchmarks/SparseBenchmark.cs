namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>Default fits of the output of FeaturizeText, each in a new process, beside KMeans.</summary>
internal static class SparseBenchmark
{
    public const string ChildCommand = "sparse-fit";

    private const int Topics = 20, Words = 50;

    public static void Run()
    {
        Console.WriteLine($"{IterationTime.Machine}\nDocuments of {Words} words on {Topics} topics, featurized and cached beforehand.\n");
        Console.WriteLine("| trainer | rows x features | dense, MB | fit, s | last iterations, ms each | peak growth, MB | scoring, s "
            + "| adjusted Rand |\n|---|---|---|---|---|---|---|---|");
        (string Trainer, int Rows, int Vocabulary)[] runs =
        [
            ("KMeans", 100_000, 50_000), ("HardCMeans", 100_000, 50_000), ("FuzzyCMeans", 100_000, 50_000), ("cosine", 100_000, 50_000),
            ("HardCMeans", 1_000_000, 50_000), ("HardCMeans", 100_000, 5000),
        ];
        foreach (var (trainer, rows, vocabulary) in runs)
            Console.Write(ChildProcess.Run("dotnet", typeof(SparseBenchmark).Assembly.Location, ChildCommand, trainer, rows, vocabulary));
    }

    public static void RunChild(string trainer, int rows, int vocabulary)
    {
        var documents = Documents.Generate(rows, vocabulary, Topics, Words, seed: 1);
        var (data, trainers, pace) = (documents.Featurize().Cached(), new MLContext(seed: 1).Clustering.Trainers, new IterationPace());
        var distance = trainer == "cosine" ? DistanceMetric.Cosine : DistanceMetric.Euclidean;
        IEstimator<ITransformer> estimator = trainer switch
        {
            "KMeans" => trainers.KMeans(numberOfClusters: Topics),
            "HardCMeans" => trainers.HardCMeans(new HardCMeansTrainer.Options { NumberOfClusters = Topics, Progress = pace }),
            _ => trainers.FuzzyCMeans(new FuzzyCMeansTrainer.Options { NumberOfClusters = Topics, Distance = distance, Progress = pace }),
        };

        ITransformer? model = null;
        int[] labels = [];
        long before = MemoryBenchmark.PeakBytes();
        double fit = Clock.Milliseconds(() => model = estimator.Fit(data)), growth = 1e-6 * (MemoryBenchmark.PeakBytes() - before);
        double scoring = Clock.Milliseconds(() => labels = model!.Transform(data).Labels());
        double rand = Agreement.AdjustedRand([.. documents.Select(document => (int)document.Label)], labels);
        int features = ((VectorDataViewType)data.Schema["Features"].Type).Size;
        Console.WriteLine($"| {trainer} | {rows:N0} x {features:N0} | {4e-6 * rows * features:N0} | {fit / 1000:F1} "
            + $"| {pace.Milliseconds:F0} | {growth:F0} | {scoring / 1000:F2} | {rand:F3} |");
    }
}
