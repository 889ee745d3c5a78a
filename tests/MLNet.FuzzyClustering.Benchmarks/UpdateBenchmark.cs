using MathNet.Numerics.Statistics;
using MLNet.FuzzyClustering.Benchmarks.TestBed;

namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>How near ten updates come to one fit of all the rows, and how many rows keep their cluster number in a retraining.</summary>
internal static class UpdateBenchmark
{
    private const int Batches = 10, Repeats = 20;

    private static readonly MLContext Context = new(seed: 1);

    public static void Run()
    {
        Console.WriteLine(
            $"The excess of the objective after {Batches} batches, over {Repeats} shuffles: median, largest, share within 1%.");
        foreach (var (name, clusters, rows) in DataToShuffle())
        {
            var fuzzy = Context.Clustering.Trainers.FuzzyCMeans(new() { NumberOfClusters = clusters, Fuzzifier = 1.5 });
            var (hard, mixture) = (Context.Clustering.Trainers.HardCMeans(numberOfClusters: clusters),
                Context.Clustering.Trainers.GaussianMixture(numberOfClusters: clusters));
            Console.WriteLine($"{name,-24}{rows.Length,7:N0} rows   fuzzy {Compare(fuzzy, rows, FuzzyObjective)}   "
                + $"hard {Compare(hard, rows, (model, row) => Math.Pow(model.GetDistance(row), 2))}   "
                + $"mixture {Compare(mixture, rows, (model, row) => -model.GetLogDensity(row))}");
        }

        Console.WriteLine("The mean share of rows that keep their number over five fresh sets of 2,000 rows: new fits, and retraining.");
        var random = new Random(1);
        foreach (var source in DriftSource.Create(random, isUnseen: false).Concat(DriftSource.Create(random, isUnseen: true)))
        {
            IDataView[] months = [.. Enumerable.Range(0, 6).Select(_ => Context.Data.LoadFromMatrix(source.Take(2000, random)))];
            var (given, auto) =
                (Context.Clustering.Trainers.FuzzyCMeans(numberOfClusters: source.Clusters), Context.Clustering.Trainers.AutoFuzzyCMeans());
            Console.WriteLine($"{source.Name,-24}FuzzyCMeans {Keep(given, months)}   AutoFuzzyCMeans {Keep(auto, months)}");
        }
    }

    private static IEnumerable<(string Name, int Clusters, double[][] Rows)> DataToShuffle()
    {
        yield return ("iris", 3, DataSets.Read("data/iris.csv").Rows);
        var random = new Random(1);
        foreach (var source in DriftSource.Create(random, isUnseen: true))
            yield return (source.Name, source.Clusters, source.Take(10_000, random));
    }

    private static double FuzzyObjective(FuzzyCMeansModel model, double[] row)
    {
        float[] memberships = new float[model.NumberOfClusters];
        model.GetMemberships(row, memberships);
        return model.Centers.Zip(memberships, (center, u) => Math.Pow(u, model.Fuzzifier) * DataSets.SquaredDistance(row, center)).Sum();
    }

    private static string Compare<T>(FuzzyClusteringTrainer<T> trainer, double[][] rows, Func<T, double[], double> cost)
        where T : FuzzyClusteringModel
    {
        var whole = trainer.Fit(Context.Data.LoadFromMatrix(rows)).Model;
        double best = rows.Sum(row => cost(whole, row));
        double[] excesses = [.. Enumerable.Range(0, Repeats).Select(seed =>
        {
            double[][] shuffled = [.. rows];
            new Random(seed).Shuffle(shuffled);
            IDataView[] batches = [.. shuffled.Chunk(rows.Length / Batches).Select(batch => Context.Data.LoadFromMatrix(batch))];
            var model = batches.Skip(1).Aggregate(trainer.Fit(batches[0]), (stage, batch) => trainer.Update(stage, batch)).Model;
            return (rows.Sum(row => cost(model, row)) - best) / Math.Abs(best);
        })];
        return $"{excesses.Median(),8:P2} {excesses.Max(),9:P1} {excesses.Count(excess => excess <= 0.01) / (double)Repeats,5:P0}";
    }

    private static string Keep<T>(FuzzyClusteringTrainer<T> trainer, IDataView[] months) where T : FuzzyClusteringModel
    {
        double Mean(Func<IDataView, FuzzyClusteringTransformer<T>, FuzzyClusteringTransformer<T>> fit)
        {
            var stage = trainer.Fit(months[0]);
            return months.Skip(1).Average(data =>
            {
                int[] before = stage.Transform(data).Labels();
                stage = fit(data, stage);
                return before.Zip(stage.Transform(data).Labels()).Average(pair => pair.First == pair.Second ? 1 : 0);
            });
        }

        return $"{Mean((data, _) => trainer.Fit(data)),5:P0} {Mean((data, stage) => trainer.Fit(data, stage)),5:P0}";
    }
}
