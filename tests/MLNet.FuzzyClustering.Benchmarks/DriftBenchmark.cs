using MLNet.FuzzyClustering.Benchmarks.TestBed;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>How often <c>EvaluateDrift</c> raises a false alarm, and how often it notices a change.</summary>
internal static class DriftBenchmark
{
    private const int FreshSmallSets = 10, Small = 100, Large = 20_000, Million = 1_000_000;

    private static readonly (string Name, Func<MLContext, int, IEstimator<ITransformer>> Create)[] Trainers =
    [
        ("fuzzy c-means", (ml, count) => ml.Clustering.Trainers.FuzzyCMeans(new() { NumberOfClusters = count, NumberOfRestarts = 1 })),
        ("hard c-means", (ml, count) => ml.Clustering.Trainers.HardCMeans(new() { NumberOfClusters = count, NumberOfRestarts = 1 })),
        ("cosine", (ml, count) => ml.Clustering.Trainers.FuzzyCMeans(
            new() { NumberOfClusters = count, NumberOfRestarts = 1, Distance = DistanceMetric.Cosine })),
        ("full mixture", (ml, count) => Mixture(ml, count, CovarianceType.Full)),
        ("diagonal mixture", (ml, count) => Mixture(ml, count, CovarianceType.Diagonal)),
        ("graph", (ml, count) => ml.Clustering.Trainers.FuzzyGraphClustering(new() { NumberOfClusters = count, NumberOfRestarts = 1 })),
    ];

    private static readonly string[] Columns =
    [
        "false, 100", "false, 20,000", "unit, 100", "unit named", "shift, 100", "shift, 1,000", "cluster, 100", "cluster, 1,000",
    ];

    /// <summary>Prints the share of alarms by kind of data, by trainer and by the number of training rows.</summary>
    public static void Run(int repeats, bool isUnseen)
    {
        Trial[] trials = [.. Enumerable.Range(0, repeats).AsParallel().AsOrdered().SelectMany(seed => RunTrials(seed, isUnseen))];
        Console.WriteLine($"{trials.Length} models. Each column is the percentage of alarms for a number of new rows.");
        Console.WriteLine($"{"",-20}{string.Concat(Columns.Select(column => $"{column,16}"))}");
        Func<Trial, string>[] groupings = [trial => trial.Source, trial => trial.Trainer, trial => $"{trial.Rows:N0} rows", _ => "all"];
        foreach (var group in groupings.SelectMany(trials.GroupBy))
        {
            var cells = Columns.Select((_, k) => $"{100 * group.Average(trial => trial.Alarms[k]),16:F2}");
            Console.WriteLine($"{group.Key,-20}{string.Concat(cells)}");
        }
    }

    /// <summary>Prints the false alarms on a million fresh rows, for models of 300 to a million rows.</summary>
    public static void RunMillion(int repeats)
    {
        var (ml, alarms, models) = (new MLContext(seed: 1), 0, 0);
        foreach (var random in Enumerable.Range(0, repeats).Select(seed => new Random(seed)))
        {
            foreach (var source in DriftSource.Create(random, isUnseen: true))
            {
                var fresh = ml.Data.LoadFromMatrix(source.Take(Million, random));
                int[] sizes = [300, 3000, 30_000, Million];
                var trainer = Trainers[0].Create(ml, source.Clusters);
                alarms += Array.ConvertAll(sizes, rows => trainer.Fit(ml.Data.LoadFromMatrix(source.Take(rows, random))))
                    .AsParallel().Count(model => ml.Clustering.EvaluateDrift(model, fresh).HasDrifted);
                models += sizes.Length;
            }
        }

        Console.WriteLine($"{alarms} false alarms for {models} models, each on a million fresh rows.");
    }

    private static GaussianMixtureTrainer Mixture(MLContext ml, int count, CovarianceType type) => ml.Clustering.Trainers.GaussianMixture(
        new() { NumberOfClusters = count, NumberOfRestarts = 1, CovarianceType = type, OptimizationTolerance = 1e-3 });

    private static IEnumerable<Trial> RunTrials(int seed, bool isUnseen)
    {
        var (ml, random) = (new MLContext(seed), new Random(seed));
        foreach (var (source, rows) in DriftSource.Create(random, isUnseen).SelectMany(each => new[] { (each, 200), (each, 2000) }))
        {
            double[][] large = source.Take(Large, random), changed = large[..1000];
            int slot = random.Next(large[0].Length);
            double[] deviations = [.. large[0].Select((_, j) => MathNet.Numerics.Statistics.Statistics.StandardDeviation(
                large.Select(row => row[j]).Where(double.IsFinite)))];
            double[][] inCents = changed.Map((value, j) => j == slot ? 100 * value : value);
            double[][] shifted = changed.Map((value, j) => j == slot ? value + (deviations[j] / 2) : value);

            // Every twentieth row is moved by three deviations, up or down, in every feature.
            double[] move = Array.ConvertAll(deviations, deviation => deviation * (random.Next(2) == 0 ? -3 : 3));
            double[][] withCluster = [.. changed.Select((row, i) => i % 20 == 0 ? [.. row.Zip(move, (x, step) => x + step)] : row)];
            foreach (var (name, create) in Trainers)
            {
                var model = create(ml, source.Clusters).Fit(ml.Data.LoadFromMatrix(source.Take(rows, random)));
                DriftMetrics Check(double[][] fresh) => ml.Clustering.EvaluateDrift(model, ml.Data.LoadFromMatrix(fresh));
                double Alarm(double[][] fresh) => Check(fresh).HasDrifted ? 1 : 0;
                yield return new(source.Name, name, rows,
                [
                    Enumerable.Range(0, FreshSmallSets).Average(_ => Alarm(source.Take(Small, random))), Alarm(large),
                    Alarm(inCents[..Small]), Check(inCents[..Small]).Slots[0] is { HasDrifted: true } first && first.Slot == slot ? 1 : 0,
                    Alarm(shifted[..Small]), Alarm(shifted), Alarm(withCluster[..Small]), Alarm(withCluster),
                ]);
            }
        }
    }

    private sealed record Trial(string Source, string Trainer, int Rows, double[] Alarms);
}
