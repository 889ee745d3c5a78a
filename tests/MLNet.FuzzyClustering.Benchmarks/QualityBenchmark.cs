namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>What default options find, over many seeds.</summary>
internal static class QualityBenchmark
{
    private const int Seeds = 100;

    public static void Run(string? folder)
    {
        Console.WriteLine($"| blobs | seeds of {Seeds} in which each gets its own center | the same for ML.NET's KMeans |");
        Console.WriteLine("|---|---|---|");
        foreach (var (count, dimensions, rowsEach) in new[] { (25, 8, 40), (50, 2, 40), (300, 8, 20), (50, 384, 40) })
        {
            int Found(Func<MLContext, IEstimator<ITransformer>> create) => Enumerable.Range(0, Seeds).Count(seed =>
            {
                // Strewn at random in so many dimensions, blobs would be too far apart to be a test.
                var blobs = dimensions > 100
                    ? DataSets.WideBlobs(dimensions, gap: 14, [.. Enumerable.Repeat(rowsEach, count)], seed)
                    : DataSets.Blobs(count, dimensions, rowsEach, seed);
                var data = blobs.AsSingles();
                return Agreement.EachClassHasItsOwnCluster(blobs.Classes, create(new MLContext(seed)).Fit(data).Transform(data).Labels());
            });

            int ours = Found(ml => ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: count));
            int stock = Found(ml => ml.Clustering.Trainers.KMeans(numberOfClusters: count));
            Console.WriteLine($"| {count} of {rowsEach} rows, in {dimensions} dimensions | {ours} | {stock} |");
        }

        Console.WriteLine();
        string path = Path.Combine(folder ?? "", "multiple-features.csv");
        if (folder is null)
            Console.WriteLine("No data folder was given, so multiple-features.csv was not run.");
        else if (!File.Exists(path))
            Console.WriteLine($"{path} does not exist, so it was not run.");
        else
            RunMultipleFeatures(DataSets.Read(path).Standardized());
    }

    private static void RunMultipleFeatures(LabeledRows digits)
    {
        Console.WriteLine("| multiple features, 10 clusters | m | adjusted Rand, lowest to highest | mean largest "
            + "membership | seeds with a warning |");
        Console.WriteLine("|---|---|---|---|---|");
        var data = digits.AsSingles();
        foreach (double? fuzzifier in (double?[])[null, 2])
        {
            var fits = Enumerable.Range(0, Seeds).Select(seed =>
            {
                var stage = new MLContext(seed).Clustering.Trainers.FuzzyCMeans(numberOfClusters: 10, fuzzifier: fuzzifier).Fit(data);
                var scored = stage.Transform(data);
                return (stage.Model, Rand: Agreement.AdjustedRand(digits.Classes, scored.Labels()),
                    Top: scored.Memberships().Average(row => row.Max()));
            }).ToList();
            Console.WriteLine($"| {(fuzzifier is null ? "default" : "given m")} | {fits.Average(fit => fit.Model.Fuzzifier):F2} "
                + $"| {fits.Min(fit => fit.Rand):F3} to {fits.Max(fit => fit.Rand):F3} | {fits.Average(fit => fit.Top):F2} "
                + $"| {fits.Count(fit => fit.Model.Summary.Warnings.Count > 0)} |");
        }
    }
}
