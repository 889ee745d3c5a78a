using System.Runtime.InteropServices;
using System.Text.Json;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>Whole fits and one iteration on generated embeddings, in turns with scikit-learn and faiss on the same rows.</summary>
internal sealed class EmbeddingBenchmark(string folder, int dataSeed)
{
    private const int Rounds = 5;

    // This is the sample that faiss takes by default.
    private const int SampledRowsPerCluster = 256;

    public static void Run(int dataSeed)
    {
        var folder = Directory.CreateTempSubdirectory();
        try
        {
            Console.WriteLine($"{IterationTime.Machine} Each time is the median of {Rounds} seeds, and each index their mean.");
            var benchmark = new EmbeddingBenchmark(folder.FullName, dataSeed);
            benchmark.CompareFits(100_000, 384, 30);
            benchmark.CompareFits(60_000, 768, 100);
            benchmark.CompareIterations(40_000, 768, 256);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }

    private void CompareFits(int count, int dimensions, int clusters)
    {
        var (rows, classes) = Generate(count, dimensions, clusters);
        const DistanceMetric Cosine = DistanceMetric.Cosine;
        HardCMeansTrainer.Options quick = new() { NumberOfClusters = clusters, NumberOfRestarts = 1, OptimizationTolerance = 0.2 };
        FuzzyCMeansTrainer.Options fuzzy = new() { NumberOfClusters = clusters, Distance = Cosine };
        (string Name, Func<MLContext, IDataView, FuzzyClusteringTransformer> Fit)[] fits =
        [
            ("HardCMeans", (ml, data) => ml.Clustering.Trainers.HardCMeans(numberOfClusters: clusters).Fit(data)),
            ("HardCMeans, quick", (ml, data) => ml.Clustering.Trainers.HardCMeans(quick).Fit(data)),
            ("HardCMeans, quick, on a sample", (ml, data) => ml.Clustering.Trainers.HardCMeans(quick)
                .Fit(ml.Data.TrainTestSplit(data, testFraction: (double)SampledRowsPerCluster * clusters / count).TestSet)),
            ("FuzzyCMeans, cosine", (ml, data) => ml.Clustering.Trainers.FuzzyCMeans(fuzzy).Fit(data)),
            ("AutoFuzzyCMeans, cosine", (ml, data) =>
                ml.Clustering.Trainers.AutoFuzzyCMeans(new AutoFuzzyCMeansTrainer.Options { Distance = Cosine }).Fit(data)),
        ];
        List<(string Name, double Seconds, double Rand, int Clusters)> results = [];
        for (int seed = 0; seed < Rounds; seed++)
        {
            var peers = CallPeers("fit", dimensions, clusters, seed);
            results.AddRange(
                ((string[])["sklearn", "faiss"]).Select(name => (name, peers[$"{name}_seconds"], peers[$"{name}_rand"], clusters)));
            foreach (var (name, fit) in fits)
            {
                var ml = new MLContext(seed);
                FuzzyClusteringTransformer? stage = null;
                double time = Clock.Milliseconds(() => stage = fit(ml, ml.Data.LoadFromMatrix(rows)));
                double rand = Agreement.AdjustedRand(classes, stage!.Transform(ml.Data.LoadFromMatrix(rows)).Labels());
                results.Add((name, time / 1000, rand, stage.Model.NumberOfClusters));
            }
        }

        Console.WriteLine($"\n{count:N0} x {dimensions}, {clusters} clusters\n");
        Console.WriteLine("| fit | seconds | in the first round | adjusted Rand | clusters |\n|---|---|---|---|---|");
        foreach (var fit in results.GroupBy(result => result.Name))
        {
            Console.WriteLine($"| {fit.Key} | {Clock.Median(fit.Select(each => each.Seconds)):F2} | {fit.First().Seconds:F2} "
                + $"| {fit.Average(each => each.Rand):F2} | {fit.Min(each => each.Clusters)} to {fit.Max(each => each.Clusters)} |");
        }
    }

    private void CompareIterations(int count, int dimensions, int clusters)
    {
        float[][] rows = Generate(count, dimensions, clusters).Rows;
        double Ours()
        {
            var (ml, pace) = (new MLContext(seed: 1), new IterationPace());
            var options = new HardCMeansTrainer.Options
            {
                InitialCenters = Array.ConvertAll(rows[..clusters], row => Array.ConvertAll(row, value => (double)value)),
                OptimizationTolerance = 0,
                MaximumNumberOfIterations = 20,
                Progress = pace,
            };
            ml.Clustering.Trainers.HardCMeans(options).Fit(ml.Data.LoadFromMatrix(rows));
            return pace.Milliseconds!.Value;
        }

        (double Peer, double Ours)[] times =
            [.. Enumerable.Range(0, Rounds).Select(_ => (CallPeers("iterate", dimensions, clusters)["milliseconds"], Ours()))];
        Console.WriteLine($"\nAn iteration on {count:N0} x {dimensions} with {clusters} clusters: "
            + $"scikit-learn {Clock.Median(times.Select(each => each.Peer)):F0} ms, "
            + $"HardCMeans {Clock.Median(times.Select(each => each.Ours)):F0} ms.");
    }

    private (float[][] Rows, int[] Classes) Generate(int count, int dimensions, int clusters)
    {
        T[] Read<T>(string name) where T : struct => MemoryMarshal.Cast<byte, T>(File.ReadAllBytes(Path.Combine(folder, name))).ToArray();
        CallPeers("generate", count, dimensions, clusters, dataSeed);
        return ([.. Read<float>("rows.f32").Chunk(dimensions)], Read<int>("labels.i32"));
    }

    private Dictionary<string, double> CallPeers(string command, params object[] arguments) =>
        JsonSerializer.Deserialize<Dictionary<string, double>>(
            Python.Run("embedding_peers.py", [command, folder, .. arguments])
            ?? throw new InvalidOperationException("This benchmark cannot run without its peers."))!;
}
