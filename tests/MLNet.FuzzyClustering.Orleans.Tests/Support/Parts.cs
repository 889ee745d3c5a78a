using System.Text.RegularExpressions;

namespace MLNet.FuzzyClustering.Sharding.Tests.Support;

internal static partial class Parts
{
    // A float has seven digits, and other block boundaries round its sums differently in each iteration.
    private const double Rounding = 1e-4;

    public static readonly double[][] Centers = [[8, 2, 3], [4, 7, 2], [3, 2, 8]];

    public static double[][] Start => Centers.Map((value, j) => value + 0.7 - (0.5 * j));

    /// <summary>Three clusters that touch, one after another, so that no shard is like the whole.</summary>
    public static double[][] Rows(int count)
    {
        var (rows, classes) = DataSets.Around(Centers, [count / 2, count / 3, count / 6], new(1));
        return [.. rows.Index().OrderBy(row => classes[row.Index]).Select(row => row.Item)];
    }

    /// <summary>Three uneven parts, none of which ends on a block's edge.</summary>
    public static T[][] Split<T>(this T[] rows) =>
        [rows[..((rows.Length / 3) + 7)], rows[((rows.Length / 3) + 7)..(rows.Length * 9 / 10)], rows[(rows.Length * 9 / 10)..]];

    public static IDataView[] AsShards(this double[][] rows) => [.. rows.Split().Select(part => part.AsSingles())];

    /// <summary>Fuzzy c-means for a fixed number of iterations from the start.</summary>
    public static FuzzyCMeansTrainer Trainer(int iterations, Action<Options>? configure = null)
    {
        var options = Train.Steps(new Options { Fuzzifier = 2 }, Start, iterations);
        configure?.Invoke(options);
        return Train.Trainer(options);
    }

    /// <summary>Every value that the models show, and every output column, agrees within rounding.</summary>
    public static void Agree(FuzzyClusteringTransformer local, FuzzyClusteringTransformer sharded, IDataView data, params string[] except)
    {
        Assert.Equal(local.GetType(), sharded.GetType());
        var (expected, actual) = (Contents(local), Contents(sharded));
        Assert.Equal(expected.Select(entry => entry.Name), actual.Select(entry => entry.Name));
        foreach (var ((name, x), (_, y)) in expected.Zip(actual))
            Assert.True(x is double value ? IsClose(value, (double)y!) : Equals(x, y), $"{name} is {y}, and on one machine {x}.");

        var outputs = Conforms.Outputs(sharded, data);
        foreach (var (name, rows) in Conforms.Outputs(local, data))
        {
            foreach (var (x, y) in rows.SelectMany(row => row).Zip(outputs[name].SelectMany(row => row)))
                Assert.True(IsClose(x, y), $"The column {name} has {y}, and on one machine {x}.");
        }

        static bool IsClose(double x, double y) => Expect.IsClose(x, y, Rounding);
        List<(string Name, object? Value)> Contents(FuzzyClusteringTransformer stage) =>
        [
            .. Conforms.Contents(stage.Model).Where(entry => !except.Contains(entry.Name))
                .SelectMany(entry => entry.Value is ClusteringCandidate candidate ? Fields(candidate) : [(entry.Name, entry.Value)])
                .Select(entry => (entry.Name, entry.Value switch
                {
                    KeyValuePair<int, double> pair => pair.Value,
                    string warning => LastMove().Replace(warning, ""),
                    var value => value,
                })),
        ];
    }

    /// <summary>A candidate's score is subject to rounding like any other number, so the record cannot be compared whole.</summary>
    private static IEnumerable<(string Name, object? Value)> Fields(ClusteringCandidate candidate) =>
        typeof(ClusteringCandidate).GetProperties().Select(field => (field.Name, field.GetValue(candidate)));

    /// <summary>Near convergence this figure in a warning is itself of the size of the rounding.</summary>
    [GeneratedRegex(@"moved by \S+")]
    private static partial Regex LastMove();
}

/// <summary>Runs on the thread that trains, which waits for it.</summary>
internal sealed class OnProgress(Action<TrainingProgress> report) : IProgress<TrainingProgress>
{
    public static OnProgress At(int iteration, Func<Task> act) => new(progress =>
    {
        if (progress.Iteration == iteration)
            act().GetAwaiter().GetResult();
    });

    public void Report(TrainingProgress value) => report(value);
}
