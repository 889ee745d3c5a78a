using System.Globalization;
using MLNet.FuzzyClustering;

// Trains with default options on rows that take no memory, so that a test can limit the heap. It prints the log, and then the
// objective, the error, or how a sweep went. Arguments: the kind of fit, the rows, the features.
int[] shape = Array.ConvertAll(args[1..], text => int.Parse(text, CultureInfo.InvariantCulture));
var ml = new MLContext(seed: 1);
ml.Log += (_, entry) => Console.WriteLine(entry.RawMessage);
var schema = SchemaDefinition.Create(typeof(Row));
schema[nameof(Row.Features)].ColumnType = new VectorDataViewType(NumberDataViewType.Single, shape[1]);
var trainers = ml.Clustering.Trainers;
IEstimator<FuzzyClusteringTransformer> trainer = args[0] switch
{
    "HardCMeans" or "Sparse" => trainers.HardCMeans(numberOfClusters: 2),
    "InitialCenters" =>
        trainers.FuzzyCMeans(new FuzzyCMeansTrainer.Options { InitialCenters = [new double[shape[1]]], MemoryBudgetMb = 1 }),
    _ => trainers.CompetitiveAgglomeration(),
};
if (args[0] == "Table")
{
    var table = ml.Data.LoadFromEnumerable(Enumerable.Range(0, shape[0]).Select(Customer.Create));
    var model = ml.Transforms.FeaturizeTable("Features", "Amount", "Plan", "Note")
        .Append(trainers.HardCMeans(numberOfClusters: 2)).Fit(ml.Data.TakeRows(table, 1000));
    Console.WriteLine(ml.Transforms.FeaturizeTable("Features", "Amount", "Plan", "Note").Fit(table));
    Console.WriteLine(ml.Clustering.DescribeClusters(model.Transform(table)));
    return;
}

if (args[0].EndsWith("Sweep", StringComparison.Ordinal))
{
    var sweep = ml.Clustering.SweepClusterCount(
        ml.Data.LoadFromEnumerable(Generate(), schema),
        count => trainers.HardCMeans(new() { NumberOfClusters = count, NumberOfRestarts = 1, MaximumNumberOfIterations = 2 }),
        new()
        {
            MaximumNumberOfClusters = 5,
            NumberOfThreads = 4,
            Indices = ValidityIndices.Inexpensive | ValidityIndices.FuzzySilhouette,
            SilhouetteSampleSize = 500,
        });
    Console.WriteLine($"{sweep.Trials.Count(trial => trial.Error is null)} of {sweep.Trials.Count} trials completed.");
    return;
}

try
{
    Console.WriteLine($"Objective {trainer.Fit(ml.Data.LoadFromEnumerable(Generate(), schema)).Model.Summary.Objective:R}");
}
catch (InvalidOperationException exception)
{
    Console.WriteLine(exception.Message);
}

IEnumerable<Row> Generate()
{
    var row = new Row { Features = new float[shape[1]] };
    for (int i = 0; i < shape[0]; i++)
    {
        Array.Fill(row.Features, args[0].StartsWith("Sparse", StringComparison.Ordinal) ? 0 : 1 + (i % 2 * 10));
        row.Features[i % shape[1]] += (float)i / shape[0];
        yield return row;
    }
}

internal sealed class Row
{
    public float[] Features { get; set; } = [];
}

/// <summary>A row whose amount and note are its own, so that they cannot be counted or held.</summary>
internal sealed record Customer(double Amount, string Plan, string Note)
{
    public static Customer Create(int i) =>
        i % 2 == 0 ? new(Math.Sin(i), "free", $"cheap n{i}") : new(9 + Math.Sin(i), "pro", $"fast n{i}");
}
