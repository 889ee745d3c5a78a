namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>The whole time of a new process that fits and scores 150 rows. Nearly all of it is loading and compiling.</summary>
internal static class StartSpeedBenchmark
{
    public const string ChildCommand = "small-fit";

    private const int Repeats = 21;

    public static void Run()
    {
        string[] trainers = ["none", "KMeans", "FuzzyCMeans"];
        string self = typeof(StartSpeedBenchmark).Assembly.Location;
        var runs = Array.ConvertAll<string, Action>(trainers, trainer => () => ChildProcess.Run("dotnet", self, ChildCommand, trainer));
        double[] times = Array.ConvertAll(Clock.InTurns(Repeats, runs), Clock.Median);
        Console.WriteLine($"{IterationTime.Machine}\n");
        Console.WriteLine("| reading the rows alone, ms | KMeans, ms | FuzzyCMeans, ms | ratio |\n|---|---|---|---|");
        Console.WriteLine($"| {times[0]:F0} | {times[1]:F0} | {times[2]:F0} | {times[2] / times[1]:F2} |");
    }

    public static void RunChild(string trainer)
    {
        var (data, trainers) = (DataSets.Blobs(3, 4, 50, seed: 1).AsSingles(), new MLContext(seed: 1).Clustering.Trainers);
        Console.WriteLine(trainer switch
        {
            "KMeans" => trainers.KMeans(numberOfClusters: 3).Fit(data).Transform(data).Labels().Length,
            "FuzzyCMeans" => trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data).Transform(data).Labels().Length,
            _ => data.Classes().Length,
        });
    }
}
