namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>The time of <c>FeaturizeTable</c> on a large mixed table, beside the stock one-hot encoder and normalizer.</summary>
internal static class TableSpeedBenchmark
{
    private const int Rows = 1_000_000, Columns = 20, Rounds = 5;

    public static void Run()
    {
        Console.WriteLine(
            $"{IterationTime.Machine}\n{Rows:N0} rows of {Columns} columns in arrays. Each time is the median of {Rounds}, in ms.\n");
        Console.WriteLine(
            "| text columns | stock: fit | fit and transform | `FeaturizeTable`: fit | fit and transform "
            + "| ratio of the totals | `DescribeClusters` |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        for (int seed = 1; seed <= 4; seed++)
        {
            var (ml, table) = (new MLContext(seed: 1), MixedTable.Generate(seed, Rows, Columns));
            var data = table.AsData();
            var (stock, ours) = (StockPreparation.For(ml, table, fillsBlanks: false), ml.Transforms.FeaturizeTable("Features", [.. data]));
            var scored =
                ours.Append(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 5)).Fit(ml.Data.TakeRows(data, 10_000)).Transform(data);
            double[] times = Array.ConvertAll(
                Clock.InTurns(
                    Rounds, () => stock.Fit(data), () => ReadFeatures(stock.Fit(data).Transform(data)), () => ours.Fit(data),
                    () => ReadFeatures(ours.Fit(data).Transform(data)), () => ml.Clustering.DescribeClusters(scored)),
                Clock.Median);
            Console.WriteLine(
                $"| {table.NamesOf<string>().Length} | {times[0]:F0} | {times[1]:F0} | {times[2]:F0} | {times[3]:F0} "
                + $"| {times[3] / times[1]:F2} | {times[4]:F0} |");
        }
    }

    private static void ReadFeatures(IDataView data)
    {
        using var cursor = data.GetRowCursor([data.Schema["Features"]]);
        var get = cursor.GetGetter<VBuffer<float>>(data.Schema["Features"]);
        VBuffer<float> features = default;
        while (cursor.MoveNext())
            get(ref features);
    }
}
