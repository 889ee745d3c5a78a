using System.Globalization;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>What the elliptical trainers find at the true count with default options, beside scikit-learn's Gaussian mixture.</summary>
internal static class MixtureQualityBenchmark
{
    private const int Seeds = 5;

    private static readonly (string Name, Func<MLContext, int, IEstimator<FuzzyClusteringTransformer>> Create)[] Trainers =
    [
        ("GaussianMixture", (ml, count) => ml.Clustering.Trainers.GaussianMixture(numberOfClusters: count)),
        ("KLFuzzyCMeans", (ml, count) => ml.Clustering.Trainers.KLFuzzyCMeans(numberOfClusters: count)),
        ("GathGeva", (ml, count) => ml.Clustering.Trainers.GathGeva(numberOfClusters: count)),
        ("GustafsonKessel", (ml, count) => ml.Clustering.Trainers.GustafsonKessel(numberOfClusters: count)),
    ];

    public static void Run(LabeledFile[] files)
    {
        Console.WriteLine($"The mean adjusted Rand index of {Seeds} seeds.\n");
        Console.WriteLine($"| data | scikit-learn | {string.Join(" | ", Trainers.Select(trainer => $"`{trainer.Name}`"))} |");
        Console.WriteLine($"|---|---|{string.Concat(Trainers.Select(_ => "---|"))}");
        double?[][] scores = [.. files.Select(file => Print(file.Name, Measure(file.Data)))];
        if (scores is [var first, ..])
            Print("mean", [.. first.Select((_, j) => scores.Average(row => row[j]))]);
        Print("three blobs and a flag", Measure(BlobsWithFlags([0.5])));
        Print("three blobs and three flags", Measure(BlobsWithFlags([0.03, 0.2, 0.5])));
    }

    private static double?[] Print(string name, double?[] scores)
    {
        Console.WriteLine($"| {name} | {string.Join(" | ", scores.Select(score => $"{score:F2}"))} |");
        return scores;
    }

    private static double?[] Measure(LabeledRows data) =>
    [
        OfPeer(data),
        .. Trainers.Select(trainer =>
            Enumerable.Range(1, Seeds).Average(seed => ScoredFit.Of(trainer.Create(new(seed), data.NumberOfClasses), data).Rand)),
    ];

    private static double? OfPeer(LabeledRows data)
    {
        string path = Path.GetTempFileName();
        try
        {
            File.WriteAllLines(path, data.Rows.Zip(data.Classes, (row, label) => $"{string.Join(',', row)},{label}"));
            return Python.Run("mixture_peer.py", path, Seeds) is { } output ? double.Parse(output, CultureInfo.InvariantCulture) : null;
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>Each flag is set in the given share of the rows, whatever their blob.</summary>
    private static LabeledRows BlobsWithFlags(double[] shares)
    {
        var random = new Random(1);
        var blobs = DataSets.Around([[0, 0], [10, 0], [0, 10]], [200, 200, 200], random);
        return blobs with
        {
            Rows = [.. blobs.Rows.Select(double[] (row) => [.. row, .. shares.Select(share => random.NextDouble() < share ? 1 : 0)])],
        };
    }
}
