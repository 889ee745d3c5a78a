using System.Numerics.Tensors;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

namespace Papers.BayesianFuzzy;

/// <summary>Tables I to III. <c>glenn-2015-tables.csv</c> holds the figures that Glenn, Zare and Gader (2015) print.</summary>
internal static class Tables
{
    private static readonly int[] Sizes = [.. Enumerable.Range(2, 9)];

    private static readonly Method Particles = new("IBFC, particle filter, β = D", (trainers, dimensions) =>
        trainers.InfiniteBayesianFuzzyClustering(
            new() { Beta = dimensions, Search = ClusterCountSearch.ParticleFilter, MaximumNumberOfIterations = 500 }));

    private static readonly Method Competition = new("CA, η₀ = 5, one run, no repair", (trainers, _) =>
        trainers.CompetitiveAgglomeration(new() { Eta = 5, NumberOfRestarts = 1, RepairClusters = false }));

    private static readonly Method[] Methods =
    [
        Particles,
        new("IBFC, sweep, β = D", (trainers, dimensions) => trainers.InfiniteBayesianFuzzyClustering(beta: dimensions)),
        new("IBFC, defaults", (trainers, _) => trainers.InfiniteBayesianFuzzyClustering()),
        new("IBFC, defaults, data times 0.01", (trainers, _) => trainers.InfiniteBayesianFuzzyClustering(), Unit: 0.01),
        new("IBFC, defaults, data times 100", (trainers, _) => trainers.InfiniteBayesianFuzzyClustering(), Unit: 100),
        Competition,
        new("CA, defaults", (trainers, _) => trainers.CompetitiveAgglomeration()),
    ];

    public static void Run(Settings settings)
    {
        Print.Section("Tables I to III: infinite Bayesian fuzzy clustering (IBFC) and competitive agglomeration (CA)", $"""
            {settings.Draws} for each of 2 to 10 clusters (C) in 2 to 10 dimensions (D); the paper has 30. In the three tables ours
            have the paper's settings, except that our particles always wait 100 iterations for a better score, and the paper's wait 10
            below 8 dimensions. The paper leaves details of its CA open, and ours does not match it cell by cell.
            """);
        var (ml, random) = settings.Start();
        var ours = (
            from dimensions in Sizes
            from count in Sizes
            from draw in Enumerable.Range(0, settings.Trials).Select(_ => random.Clusters(dimensions, count))
            from method in Methods
            select (method, Outcome: Measure(ml, method, draw.Rows, draw.Means))).ToLookup(run => run.method, run => run.Outcome);

        double[][] published = [.. DataFile.Read(
            Path.Combine(AppContext.BaseDirectory, "BayesianFuzzy", "glenn-2015-tables.csv"), ["dimensions", "clusters"], columns: 10)
            .Select(line => line.Values)];
        Outcome[] Published(int at) => [.. published.Select(cell => new Outcome(
            (int)cell[0], (int)cell[1], cell[at], cell[at + 1], cell[at + 2], cell[at + 3]))];
        (string, IEnumerable<Outcome>)[] compared =
            [("IBFC, paper", Published(2)), ("IBFC, ours", ours[Particles]), ("CA, paper", Published(6)), ("CA, ours", ours[Competition])];

        PrintCells("Table I: the Rand index.", compared, cell => $"{cell.Average(run => run.Rand):F3}");
        PrintCells("Table II: the earth mover's distance.", compared, cell => $"{cell.Average(run => run.Distance):F2}");
        PrintCells(
            "Table III: the share with the right count, and the mean count.", compared,
            cell => $"{cell.Average(run => run.Right):F2} ({cell.Average(run => run.Found):F1})");
        Console.WriteLine("The means over all 81 cells. A distance is in the units of the unscaled data.\n");
        Print.Table(
            ["method", "right count", "Rand index", "earth mover's distance"],
            [Means("IBFC, paper", Published(2)), Means("CA, paper", Published(6)), .. ours.Select(runs => Means(runs.Key.Name, runs))]);
    }

    private static Outcome Measure(MLContext ml, Method method, Row[] rows, double[][] means)
    {
        var (dimensions, count) = (means[0].Length, means.Length);
        double[] Scale(double[] point) => Array.ConvertAll(point, x => x * method.Unit);
        var data = ml.Load([.. rows.Select(row => new Row { Features = Scale(row.Features), Label = row.Label })]);
        var stage = method.Create(ml.Clustering.Trainers, dimensions).Fit(data);
        var scored = stage.Transform(data);

        // Only the fuzzy indices need pairs, and the paper has none of those.
        var agreement = ml.Clustering.ComparePartitions(scored, "Membership", scored, "Label", new() { MaximumNumberOfPairs = 1 });

        // The paper's ground distance ends at the generating mean. That of ComparePartitions ends at the mean of the class's rows,
        // which is nearer to the centers and would flatter ours.
        double[][] ground = [.. means.Select(double[] (mean) =>
            [.. stage.Model.Centers.Select(center => TensorPrimitives.Distance<double>(Scale(mean), [.. center]) / method.Unit)])];
        double distance = scored.GetColumn<float[]>("Membership").Zip(rows, (u, row) => u.Zip(ground[row.Label], (a, b) => a * b).Sum())
            .Average();
        int found = stage.Model.NumberOfClusters;
        return new(dimensions, count, agreement.RandIndex, distance, found == count ? 1 : 0, found);
    }

    private static void PrintCells(
        string title, (string Name, IEnumerable<Outcome> Runs)[] methods, Func<IEnumerable<Outcome>, string> show)
    {
        Console.WriteLine($"{title}\n");
        Print.Table(["D", "method", .. Sizes.Select(count => $"C = {count}")], Sizes.SelectMany(d => methods.Select(string[] (method) =>
            [$"{d}", method.Name, .. Sizes.Select(c => show(method.Runs.Where(run => (run.Dimensions, run.Count) == (d, c))))])));
    }

    private static string[] Means(string name, IEnumerable<Outcome> runs) =>
        [name, $"{runs.Average(run => run.Right):F3}", $"{runs.Average(run => run.Rand):F4}", $"{runs.Average(run => run.Distance):F3}"];

    private sealed record Method(
        string Name, Func<ClusteringCatalog.ClusteringTrainers, int, IEstimator<FuzzyClusteringTransformer>> Create, double Unit = 1);

    private sealed record Outcome(int Dimensions, int Count, double Rand, double Distance, double Right, double Found);
}
