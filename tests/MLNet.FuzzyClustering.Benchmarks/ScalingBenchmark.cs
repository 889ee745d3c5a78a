using System.Globalization;
using System.Reflection;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>What ten times the rows cost, each in a new process: for every trainer, the evaluators and the sweep.</summary>
internal static class ScalingBenchmark
{
    public const string ChildCommand = "scaled-work";

    private const int Rows = 50_000, Dimensions = 8, Blobs = 4, Iterations = 8, Repeats = 3;

    private static readonly MLContext Ml = new(seed: 1);

    private static readonly Dictionary<string, MethodInfo> Trainers = typeof(FuzzyClusteringCatalog).Assembly.GetExportedTypes()
        .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
        .Where(method => method.GetParameters() is [_, var options] && options.ParameterType.IsAssignableTo(typeof(FuzzyClusteringOptions)))
        .ToDictionary(method => method.Name);

    private static readonly Dictionary<string, Func<IDataView, IDataView, object>> Others = new()
    {
        ["EvaluateFuzzy"] = (_, scored) => Ml.Clustering.EvaluateFuzzy(scored),
        ["ComparePartitions"] = (_, scored) => Ml.Clustering.ComparePartitions(scored, "Membership", scored, "Label"),
        ["EvaluateStability"] = (data, _) => Ml.Clustering.EvaluateStability(data, Fuzzy(Blobs), new() { NumberOfBootstrapSamples = 4 }),
        ["SweepClusterCount"] = (data, _) => Ml.Clustering.SweepClusterCount(data, Fuzzy, new() { MaximumNumberOfClusters = 5 }),
    };

    public static void Run()
    {
        Console.WriteLine($"{IterationTime.Machine}\n{Rows:N0} and {10 * Rows:N0} x {Dimensions} in {Blobs} blobs. "
            + "A trainer's time is that of an iteration on all rows, and any other that of the whole call.\n");
        Console.WriteLine("| work | ms | at ten times the rows | ratio | peak, MB | at ten times the rows | bytes for each added row |");
        Console.WriteLine("|---|---|---|---|---|---|---|");
        foreach (string name in Trainers.Keys.Concat(Others.Keys))
        {
            // The sizes take turns, so that a busy machine slows both.
            var runs = Enumerable.Range(0, Repeats).Select(_ => (Few: Measure(name, Rows), Many: Measure(name, 10 * Rows))).ToList();
            var (few, many) = (runs.Min(run => run.Few), runs.Min(run => run.Many));
            Console.WriteLine($"| `{name}` | {few.Time:F1} | {many.Time:F1} | {many.Time / few.Time:F1} | {1e-6 * few.Peak:F0} "
                + $"| {1e-6 * many.Peak:F0} | {(many.Peak - few.Peak) / (9 * Rows):F0} |");
        }
    }

    public static void RunChild(string name, int rows)
    {
        var data = Views.Of(Generate(rows), Dimensions);
        var scored = Others.ContainsKey(name) ? Fuzzy(Blobs).Fit(Views.Of(Generate(1000), Dimensions)).Transform(data) : data;
        double Time() => Others.TryGetValue(name, out var work) ? Clock.Milliseconds(() => work(data, scored)) : TimeIteration(name, data);
        double first = Time();
        long peak = MemoryBenchmark.PeakBytes();

        // The later runs are compiled, which would otherwise flatter the larger size.
        Console.WriteLine($"{Math.Min(first, Enumerable.Range(0, Math.Max(4 * Rows / rows, 1)).Min(_ => Time()))} {peak}");
    }

    private static FuzzyCMeansTrainer Fuzzy(int clusters) =>
        Ml.Clustering.Trainers.FuzzyCMeans(new FuzzyCMeansTrainer.Options { NumberOfClusters = clusters, MaximumNumberOfIterations = 10 });

    private static double TimeIteration(string name, IDataView data)
    {
        var (method, pace) = (Trainers[name], new IterationPace());
        var options = (FuzzyClusteringOptions)Activator.CreateInstance(method.GetParameters()[1].ParameterType)!;
        (options.MaximumNumberOfIterations, options.OptimizationTolerance, options.Progress) = (Iterations, 0, pace);
        (options.NumberOfThreads, options.NumberOfRestarts) = (1, 2);
        foreach (string count in (string[])["NumberOfClusters", "MinimumNumberOfClusters", "MaximumNumberOfClusters"])
            options.GetType().GetProperty(count)?.SetValue(options, Blobs);
        ((IEstimator<ITransformer>)method.Invoke(null, [Ml.Clustering.Trainers, options])!).Fit(data);
        return pace.Milliseconds!.Value;
    }

    private static (double Time, double Peak) Measure(string name, int rows)
    {
        string[] figures = ChildProcess.Run("dotnet", typeof(ScalingBenchmark).Assembly.Location, ChildCommand, name, rows).Split(' ');
        return (double.Parse(figures[0], CultureInfo.InvariantCulture), double.Parse(figures[1], CultureInfo.InvariantCulture));
    }

    /// <summary>Rows that are made as they are read, so that the source takes no memory.</summary>
    private static IEnumerable<Input<float>> Generate(int rows)
    {
        var (random, row) = (new Random(1), new Input<float> { Features = new float[Dimensions] });
        for (int i = 0; i < rows; i++)
        {
            row.Label = i % Blobs;
            for (int j = 0; j < Dimensions; j++)
                row.Features[j] = (j % Blobs == row.Label ? 6 : 0) + (3 * (random.NextSingle() - random.NextSingle()));
            yield return row;
        }
    }
}
