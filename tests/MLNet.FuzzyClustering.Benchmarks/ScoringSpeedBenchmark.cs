namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>Scoring by a cursor and by a prediction engine, beside a KMeans model of the same shape.</summary>
internal static class ScoringSpeedBenchmark
{
    private const int Rows = 200_000, Repeats = 15;

    public static void Run()
    {
        Console.WriteLine($"{IterationTime.Machine}\nNanoseconds for each row, for the label and the scores.\n");
        Console.WriteLine("| features, clusters | by | KMeans | FuzzyCMeans | with memberships too | bytes for each row: KMeans | ours |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach (var shape in Workload.All)
        {
            var blobs = DataSets.Blobs(shape.Clusters, shape.Dimensions, Rows / shape.Clusters, seed: 1);
            Input<float>[] rows = [.. blobs.Rows.Select(row => new Input<float> { Features = row.ToSingles() })];
            var (ml, data, few) = (new MLContext(seed: 1), Views.Of(rows, shape.Dimensions), Views.Of(rows[..5000], shape.Dimensions));
            var options = new FuzzyCMeansTrainer.Options { NumberOfClusters = shape.Clusters, Fuzzifier = 1.3 };
            var stock = ml.Clustering.Trainers.KMeans(numberOfClusters: shape.Clusters).Fit(few);
            var ours = ml.Clustering.Trainers.FuzzyCMeans(options).Fit(few);

            Report(
                $"{shape.Dimensions}, {shape.Clusters} | `Transform`", () => Read(stock.Transform(data), "Score"),
                () => Read(ours.Transform(data), "Score"), () => Read(ours.Transform(data), "Score", "Membership"));
            Report(
                $"{shape.Dimensions}, {shape.Clusters} | `PredictionEngine`", Predictor<HardPrediction>(stock),
                Predictor<HardPrediction>(ours), Predictor<Prediction>(ours));

            Action Predictor<TOutput>(ITransformer model) where TOutput : class, new()
            {
                var engine = ml.Model.CreatePredictionEngine<Input<float>, TOutput>(
                    model, inputSchemaDefinition: Views.Schema<float>(shape.Dimensions));
                var output = new TOutput();
                return () => Array.ForEach(rows, row => engine.Predict(row, ref output));
            }
        }
    }

    private static void Report(string name, params Action[] works)
    {
        var times = Clock.InTurns(Repeats, works).Select(time => $"{1e6 * time.Min() / Rows:F0}");
        Console.WriteLine($"| {name} | {string.Join(" | ", times)} | {Allocated(works[0]):F0} | {works[1..].Max(Allocated):F0} |");
    }

    private static double Allocated(Action work)
    {
        long before = GC.GetTotalAllocatedBytes(precise: true);
        work();
        return (double)(GC.GetTotalAllocatedBytes(precise: true) - before) / Rows;
    }

    private static void Read(IDataView scored, params string[] names)
    {
        DataViewSchema.Column[] vectors = Array.ConvertAll(names, name => scored.Schema[name]);
        using var cursor = scored.GetRowCursor([.. vectors, scored.Schema["PredictedLabel"]]);
        var getLabel = cursor.GetGetter<uint>(scored.Schema["PredictedLabel"]);
        var getVectors = Array.ConvertAll(vectors, cursor.GetGetter<VBuffer<float>>);
        var (label, values) = (0u, new VBuffer<float>[vectors.Length]);
        while (cursor.MoveNext())
        {
            getLabel(ref label);
            for (int i = 0; i < values.Length; i++)
                getVectors[i](ref values[i]);
        }
    }

    private sealed class HardPrediction
    {
        public uint PredictedLabel { get; set; }

        public float[] Score { get; set; } = [];
    }
}
