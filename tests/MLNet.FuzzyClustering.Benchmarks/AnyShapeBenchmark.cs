using MLNet.FuzzyClustering.Benchmarks.TestBed;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>The adjusted Rand index of the graph trainer and of <c>AutoClustering</c>, beside the round and elliptical trainers.</summary>
internal static class AnyShapeBenchmark
{
    // No rule was tuned on the sets of these seeds. Whoever tunes one on them has to move the seeds afterward.
    private const int FirstSeed = 100_000, SetsOfEachKind = 4;

    /// <param name="folder">A folder of CSV files that end in label_1 and any further labelings, with 0 for noise, or null.</param>
    /// <param name="files">Sets with one labeling.</param>
    public static void Run(string? folder, LabeledFile[] files)
    {
        Console.WriteLine(
            "| data | given: `FuzzyCMeans` | `GaussianMixture` | graph | `AutoClustering` "
            + "| found: `AutoFuzzyCMeans` | graph | `AutoClustering` |");
        Console.WriteLine("|---|---|---|---|---|---|---|---|");
        if (folder is not null)
            Print("the folder's sets", ScoreAll(Directory.GetFiles(folder, "*.csv").Order().Select(Read)));
        double[][] ofFiles = ScoreAll(files.Select(file => (file.Data.Rows, new[] { file.Data.Classes })));
        foreach (var (file, scores) in files.Zip(ofFiles))
            Print(file.Name, [scores]);
        Print("mean of the files", ofFiles);

        RunKinds("curves", ShapeTestBed.Curves, FirstSeed);
        RunKinds("convex shapes", ShapeTestBed.Convex, FirstSeed + 10_000);
        RunKinds("tables", TableTestBed.Tables, FirstSeed + 20_000);
    }

    private static void RunKinds(string group, (string Name, Func<Random, LabeledRows> Draw)[] kinds, int firstSeed)
    {
        List<double[]> scores = [];
        foreach (var (index, (name, draw)) in kinds.Index())
        {
            var sets = Enumerable.Range(firstSeed + (100 * index), SetsOfEachKind).Select(seed => draw(new(seed)));
            scores.AddRange(ScoreAll(sets.Select(set => (set.Rows, new[] { set.Classes }))));
            Print(name, [.. scores.TakeLast(SetsOfEachKind)]);
        }

        Print($"mean of the generated {group}", [.. scores]);
    }

    private static void Print(string name, double[][] scores)
    {
        if (scores.Length > 0)
            Console.WriteLine($"| {name} | {string.Join(" | ", scores[0].Select((_, j) => $"{scores.Average(set => set[j]):F3}"))} |");
    }

    private static (double[][] Rows, int[][] Labelings) Read(string path)
    {
        string[] lines = File.ReadAllLines(path);
        int features = Array.IndexOf(lines[0].Split(','), "label_1");
        double[][] cells = [.. lines.Skip(1).Select(line => Array.ConvertAll(line.Split(','), double.Parse))];
        return (
            Array.ConvertAll(cells, row => row[..features]),
            [.. Enumerable.Range(features, cells[0].Length - features).Select(j => Array.ConvertAll(cells, row => (int)row[j] - 1))]);
    }

    private static double[][] ScoreAll(IEnumerable<(double[][] Rows, int[][] Labelings)> sets) =>
        [.. sets.AsParallel().AsOrdered().Select(set => Score(set.Rows, set.Labelings))];

    /// <summary>With the count given the truth is the first labeling, and otherwise the one that fits best. Noise is not scored.</summary>
    private static double[] Score(double[][] rows, int[][] labelings)
    {
        var (trainers, data, count) = (new MLContext(seed: 1).Clustering.Trainers, rows.AsDoubles(), labelings[0].Max() + 1);
        double Of(IEstimator<ITransformer> trainer, int[][] truths)
        {
            int[] labels = trainer.Fit(data).Transform(data).Labels();
            return truths.Max(truth => Agreement.AdjustedRand([.. truth.Where(c => c >= 0)], [.. labels.Where((_, i) => truth[i] >= 0)]));
        }

        return
        [
            Of(trainers.FuzzyCMeans(numberOfClusters: count), labelings[..1]),
            Of(trainers.GaussianMixture(numberOfClusters: count), labelings[..1]),
            Of(trainers.FuzzyGraphClustering(numberOfClusters: count), labelings[..1]),
            Of(trainers.AutoClustering(numberOfClusters: count), labelings[..1]),
            Of(trainers.AutoFuzzyCMeans(), labelings),
            Of(trainers.FuzzyGraphClustering(), labelings),
            Of(trainers.AutoClustering(), labelings),
        ];
    }
}
