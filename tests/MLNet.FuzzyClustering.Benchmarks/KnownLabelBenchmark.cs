namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>What the labels of a fifth of the rows do for the other rows, and what they cost.</summary>
internal static class KnownLabelBenchmark
{
    private const int Seeds = 10, RowsPerLabel = 5;

    private static readonly (string Name, Func<MLContext, int, string?, IEstimator<FuzzyClusteringTransformer>> Create)[] Trainers =
    [
        ("FuzzyCMeans", (ml, count, column) =>
            ml.Clustering.Trainers.FuzzyCMeans(new() { NumberOfClusters = count, KnownLabelColumnName = column })),
        ("GaussianMixture", (ml, count, column) =>
            ml.Clustering.Trainers.GaussianMixture(new() { NumberOfClusters = count, KnownLabelColumnName = column })),
    ];

    public static void Run(LabeledFile[] files)
    {
        Console.WriteLine($"The adjusted Rand index of the unlabeled rows, as the mean of {Seeds} draws of the labeled ones.\n");
        Console.WriteLine($"| data | {string.Join(" | ", Trainers.Select(trainer => $"`{trainer.Name}` | with labels"))} |");
        Console.WriteLine($"|---|{string.Concat(Trainers.Select(_ => "---|---|"))}");
        foreach (var (name, data) in files)
        {
            var scores = from trainer in Trainers
                         from column in new[] { null, "Known" }
                         select Enumerable.Range(1, Seeds)
                             .Average(seed => Score(trainer.Create(new(seed), data.NumberOfClasses, column), data, seed));
            Console.WriteLine($"| {name} | {string.Join(" | ", scores.Select(score => $"{score:F2}"))} |");
        }

        var blobs = DataSets.Blobs(count: 8, dimensions: 16, rowsEach: 125_000, seed: 1);
        var view = blobs.Rows.WithKnown(row => row % RowsPerLabel == 0 ? $"{blobs.Classes[row]}" : null);
        view = new MLContext().Data.Cache(view, "Features", "Known");
        Console.WriteLine($"\n{IterationTime.Machine} A whole fit of 1,000,000 x 16 in 8 blobs:");
        foreach (var (name, create) in Trainers)
        {
            double[][] times = Clock.InTurns(5, () => create(new(1), 8, null).Fit(view), () => create(new(1), 8, "Known").Fit(view));
            Console.WriteLine($"{name} takes {Clock.Median(times[0]):F0} ms, and with labels {Clock.Median(times[1]):F0} ms.");
        }
    }

    private static double Score(IEstimator<FuzzyClusteringTransformer> trainer, LabeledRows data, int seed)
    {
        int[] rows = [.. Enumerable.Range(0, data.Rows.Length)];
        new Random(seed).Shuffle(rows);
        var labeled = rows.GroupBy(row => data.Classes[row]).SelectMany(own => own.Where((_, i) => i % RowsPerLabel == 0)).ToHashSet();
        var view = data.Rows.WithKnown(row => labeled.Contains(row) ? $"{data.Classes[row]}" : null);
        int[] labels = trainer.Fit(view).Transform(view).Labels(), others = [.. rows.Except(labeled)];
        return Agreement.AdjustedRand(Array.ConvertAll(others, row => data.Classes[row]), Array.ConvertAll(others, row => labels[row]));
    }
}
