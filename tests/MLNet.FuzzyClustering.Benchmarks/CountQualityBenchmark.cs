namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>How well AutoFuzzyCMeans, and each criterion of a sweep, chooses the number of clusters.</summary>
internal static class CountQualityBenchmark
{
    private const int AutoTrials = 25, SweepTrials = 4, NoiseTrials = 10;

    public static void Run(LabeledFile[] files)
    {
        var generated = Generate(AutoTrials).Select(data => ScoredFit.Auto(data).Model.NumberOfClusters == data.NumberOfClasses).ToList();
        Console.WriteLine($"AutoFuzzyCMeans found the count of {generated.Count(isRight => isRight)} of {generated.Count} generated sets.");
        ReportNoise("one Gaussian blob", (rows, dimensions, seed) => DataSets.Around([new double[dimensions]], [rows], new(seed)).Rows);
        ReportNoise("uniform noise", DataSets.Uniform);
        ReportVaried();
        if (files is not [])
            ReportAuto(files);
        ReportCriteria([.. Generate(SweepTrials).Select(Sweep)], [.. files.Select(file => Sweep(file.Data))]);
    }

    /// <summary>The 24 cells of Falasconi et al. (2010) in which the clusters can be told apart.</summary>
    private static IEnumerable<LabeledRows> Generate(int trials) => (
        from trial in Enumerable.Range(0, trials)
        from separation in (int[])[6, 9]
        from dimensions in (int[])[2, 5, 10, 15]
        from count in (int[])[4, 7, 10]
        select (count, dimensions, separation))
        .Select((cell, seed) => DataSets.StabilityPaper(cell.count, cell.dimensions, cell.separation, seed));

    private static double Rand(ITransformer model, LabeledRows data) =>
        Agreement.AdjustedRand(data.Classes, model.Transform(data.AsSingles()).Labels());

    private static void ReportNoise(string name, Func<int, int, int, double[][]> draw)
    {
        var flags = (
            from rows in (int[])[100, 1000]
            from dimensions in (int[])[1, 2, 5, 20, 100]
            from seed in Enumerable.Range(0, NoiseTrials)
            let data = draw(rows, dimensions, seed).AsSingles()
            select new MLContext(seed: 1).Clustering.Trainers.AutoFuzzyCMeans().Fit(data).Model.ShowsNoClusters).ToList();
        Console.WriteLine($"It found no clusters in {flags.Count(flag => flag)} of {flags.Count} sets of {name}.");
    }

    private static void ReportVaried()
    {
        Console.WriteLine("\n| clusters | sets | right count | adjusted Rand | at the true count |\n|---|---|---|---|---|");
        foreach (var sets in VariedMixtures.All(firstSeed: 1000).GroupBy(set => set.Kind, set => set.Data))
        {
            var fits = sets.Select(data => (Auto: ScoredFit.Auto(data), Told: ScoredFit.AtTrueCount(data))).ToList();
            Console.WriteLine($"| {sets.Key} | {fits.Count} "
                + $"| {fits.Count(fit => fit.Auto.Model.NumberOfClusters == fit.Told.Model.NumberOfClusters)} "
                + $"| {fits.Average(fit => fit.Auto.Rand):F2} | {fits.Average(fit => fit.Told.Rand):F2} |");
        }
    }

    private static void ReportAuto(LabeledFile[] files)
    {
        Console.WriteLine("\n| data | rows x features | classes | chosen | adjusted Rand | at the true count | has a warning |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        double chosenSum = 0, trueSum = 0;
        foreach (var (name, data) in files)
        {
            var (chosen, told) = (ScoredFit.Auto(data), ScoredFit.AtTrueCount(data));
            (chosenSum, trueSum) = (chosenSum + chosen.Rand, trueSum + told.Rand);
            Console.WriteLine($"| {name} | {data.Rows.Length:N0} x {data.Rows[0].Length} | {data.NumberOfClasses} "
                + $"| {chosen.Model.NumberOfClusters} | {chosen.Rand:F2} | {told.Rand:F2} "
                + $"| {(chosen.Model.Summary.Warnings is [] ? "" : "yes")} |");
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
        return new(data.NumberOfClasses, ScoredFit.AtTrueCount(data).Rand, result.Choices.ToDictionary(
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
