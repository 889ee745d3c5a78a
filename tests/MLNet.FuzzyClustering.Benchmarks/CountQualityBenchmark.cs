namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>How well AutoFuzzyCMeans, and each criterion of a sweep, chooses the number of clusters.</summary>
internal static class CountQualityBenchmark
{
    private const int AutoTrials = 25, SweepTrials = 4, NoiseTrials = 10;

    public static void Run(string[] files)
    {
        var generated = Generate(AutoTrials).Select(data => Auto(data).Model.NumberOfClusters == data.Classes.Max() + 1).ToList();
        Console.WriteLine($"AutoFuzzyCMeans found the count of {generated.Count(isRight => isRight)} of {generated.Count} generated sets.");
        ReportNoise("one Gaussian blob", (rows, dimensions, seed) => DataSets.Around([new double[dimensions]], [rows], new(seed)).Rows);
        ReportNoise("uniform noise", DataSets.Uniform);

        LabeledRows[] labeled = [.. files.Select(file => DataSets.Read(file).Standardized())];
        if (files.Length == 0)
            Console.WriteLine("No files were given, so no labeled data was run.");
        else
            ReportAuto(files, labeled);
        ReportCriteria([.. Generate(SweepTrials).Select(Sweep)], [.. labeled.Select(Sweep)]);
    }

    /// <summary>The 24 cells of Falasconi et al. (2010) in which the clusters can be told apart.</summary>
    private static IEnumerable<LabeledRows> Generate(int trials) => (
        from trial in Enumerable.Range(0, trials)
        from separation in (int[])[6, 9]
        from dimensions in (int[])[2, 5, 10, 15]
        from count in (int[])[4, 7, 10]
        select (count, dimensions, separation))
        .Select((cell, seed) => DataSets.StabilityPaper(cell.count, cell.dimensions, cell.separation, seed));

    private static FuzzyClusteringTransformer<AutoFuzzyCMeansModel> Auto(LabeledRows data) =>
        new MLContext(seed: 1).Clustering.Trainers.AutoFuzzyCMeans().Fit(data.AsSingles());

    private static double Rand(ITransformer model, LabeledRows data) =>
        Agreement.AdjustedRand(data.Classes, model.Transform(data.AsSingles()).Labels());

    private static double RandAtTrueCount(LabeledRows data) =>
        Rand(new MLContext(seed: 1).Clustering.Trainers.FuzzyCMeans(numberOfClusters: data.Classes.Max() + 1).Fit(data.AsSingles()), data);

    private static void ReportNoise(string name, Func<int, int, int, double[][]> draw)
    {
        var flags = (
            from rows in (int[])[100, 1000]
            from dimensions in (int[])[1, 2, 5, 20, 100]
            from seed in Enumerable.Range(0, NoiseTrials)
            select Auto(new(draw(rows, dimensions, seed), new int[rows])).Model.ShowsNoClusters).ToList();
        Console.WriteLine($"It found no clusters in {flags.Count(flag => flag)} of {flags.Count} sets of {name}.");
    }

    private static void ReportAuto(string[] files, LabeledRows[] labeled)
    {
        Console.WriteLine("\n| data | rows x features | classes | chosen | adjusted Rand | at the true count | shows no clusters |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        double chosenSum = 0, trueSum = 0;
        foreach (var (file, data) in files.Zip(labeled))
        {
            var stage = Auto(data);
            double chosen = Rand(stage, data), atTrue = RandAtTrueCount(data);
            (chosenSum, trueSum) = (chosenSum + chosen, trueSum + atTrue);
            Console.WriteLine($"| {Path.GetFileNameWithoutExtension(file)} | {data.Rows.Length:N0} x {data.Rows[0].Length} "
                + $"| {data.Classes.Max() + 1} | {stage.Model.NumberOfClusters} | {chosen:F2} | {atTrue:F2} "
                + $"| {(stage.Model.ShowsNoClusters ? "yes" : "")} |");
        }

        Console.WriteLine($"| mean | | | | {chosenSum / files.Length:F3} ({chosenSum / trueSum:P0}) | {trueSum / files.Length:F3} | |");
    }

    private static Outcome Sweep(LabeledRows data)
    {
        var (clustering, view) = (new MLContext(seed: 1).Clustering, data.AsSingles());
        double fuzzifier = clustering.AdviseFuzzifier(view).Recommended;
        var result = clustering.SweepClusterCount(
            view,
            count => clustering.Trainers.FuzzyCMeans(
                new() { NumberOfClusters = count, Fuzzifier = fuzzifier, NumberOfRestarts = 3, OptimizationTolerance = 1e-3 }),
            new() { IncludeStability = true });
        return new(data.Classes.Max() + 1, RandAtTrueCount(data), result.Choices.ToDictionary(
            choice => choice.Key,
            choice => (choice.Value, Rand(result.Trials.Single(trial => trial.NumberOfClusters == choice.Value).Model!, data))));
    }

    /// <summary>A criterion is judged on the sets for which it has a value.</summary>
    private static void ReportCriteria(Outcome[] generated, Outcome[] labeled)
    {
        Console.WriteLine($"\n| criterion | right count, of {generated.Length} generated sets | labeled sets with a value | right count "
            + "| adjusted Rand, as a share of that at the true count |");
        Console.WriteLine("|---|---|---|---|---|");
        foreach (var criterion in Enum.GetValues<ClusterCountCriterion>().Where(generated[0].Choices.ContainsKey))
        {
            int Right(IEnumerable<Outcome> outcomes) => outcomes.Count(o => o.Choices.GetValueOrDefault(criterion).Count == o.TrueCount);
            var defined = labeled.Where(outcome => outcome.Choices.ContainsKey(criterion)).ToList();
            double share = defined.Sum(outcome => outcome.Choices[criterion].Rand) / defined.Sum(outcome => outcome.TrueRand);
            Console.WriteLine($"| `{criterion}` | {Right(generated)} | {defined.Count} | {Right(defined)} | {share:P0} |");
        }
    }

    private sealed record Outcome(int TrueCount, double TrueRand, Dictionary<ClusterCountCriterion, (int Count, double Rand)> Choices);
}
