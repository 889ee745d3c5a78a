namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>The adjusted Rand index of fuzzy c-means after <c>FeaturizeTable</c>, beside the same after the stock stages.</summary>
internal static class TableQualityBenchmark
{
    private const int GeneratedTables = 150;

    public static void Run(string[] files)
    {
        Console.WriteLine(files is [] ? "No files were given, so only generated data is run.\n" : "");
        Console.WriteLine(
            "| data | stock stages, true count | `FeaturizeTable`, true count "
            + "| stock stages, count found | `FeaturizeTable`, count found |");
        Console.WriteLine("|---|---|---|---|---|");
        var real = files.Select(MixedTable.Read).Select(table => (table.Name, Scores: Score(table))).ToList();
        real.ForEach(table => Print(table.Name, [table.Scores]));
        if (real.Count > 0)
            Print("mean", [.. real.Select(table => table.Scores)]);

        double[][] generated =
            [.. Enumerable.Range(0, GeneratedTables).Select(seed => Score(MixedTable.Generate(seed, 200 << (seed % 3), 5 + (seed % 10))))];
        Print($"mean of {GeneratedTables} generated tables", generated);
        Console.WriteLine(
            $"\nAt the true count FeaturizeTable is over 0.05 better on {generated.Count(scores => scores[1] > scores[0] + 0.05)} "
            + $"generated tables, and over 0.05 worse on {generated.Count(scores => scores[1] < scores[0] - 0.05)}.");
    }

    private static void Print(string name, double[][] scores) =>
        Console.WriteLine($"| {name} | {string.Join(" | ", scores[0].Select((_, k) => $"{scores.Average(table => table[k]):F3}"))} |");

    private static double[] Score(MixedTable table)
    {
        var (ml, data) = (new MLContext(seed: 1), table.AsData());
        IEstimator<ITransformer>[] preparations =
            [StockPreparation.For(ml, table, fillsBlanks: true), ml.Transforms.FeaturizeTable("Features", [.. data])];
        IEstimator<ITransformer>[] trainers =
            [ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: table.NumberOfClasses), ml.Clustering.Trainers.AutoFuzzyCMeans()];
        return
        [
            .. from trainer in trainers
               from preparation in preparations
               select Agreement.AdjustedRand(table.Classes, preparation.Append(trainer).Fit(data).Transform(data).Labels()),
        ];
    }
}
