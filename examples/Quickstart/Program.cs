using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

// Thirteen chemical measurements of 178 wines from three cultivars (Forina et al.). Training does not see the cultivar.
string path = Path.Combine(AppContext.BaseDirectory, "wine.csv");
var ml = new MLContext(seed: 1);
var data = ml.Data.LoadFromTextFile<Wine>(path, separatorChar: ',', hasHeader: true);

var pipeline = ml.Transforms.NormalizeMeanVariance("Features", fixZero: false)
    .Append(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3));
var fitted = pipeline.Fit(data);

FuzzyCMeansModel model = fitted.LastTransformer.Model;
Console.WriteLine($"Found {model.NumberOfClusters} clusters in {model.Summary.Iterations} iterations, "
    + $"with a fuzzifier of {model.Fuzzifier:F2} chosen from the data.");
foreach (string warning in model.Summary.Warnings)
    Console.WriteLine($"Warning: {warning}");

Console.WriteLine("\nCenters, in standard deviations from the mean:");
Console.WriteLine($"{"",30}{"1",7}{"2",7}{"3",7}");
string[] names = File.ReadLines(path).First().Split(',');
for (int j = 0; j < model.NumberOfFeatures; j++)
    Console.WriteLine($"  {names[j],-28}" + string.Concat(model.Centers.Select(center => $"{center[j],7:F2}")));

// A hard clustering would give these wines one label each, and no sign of doubt.
Console.WriteLine("\nThe most ambiguous wines, with their memberships:");
var ambiguous = ml.Data.CreateEnumerable<ClusteredWine>(fitted.Transform(data), reuseRowObject: false)
    .Index().OrderBy(row => row.Item.Membership.Max()).Take(5);
foreach (var (index, wine) in ambiguous)
    Console.WriteLine($"  wine {index + 1,3} ({wine.Cultivar}): {Format(wine.Membership)}");

string modelPath = Path.Combine(AppContext.BaseDirectory, "wine-model.zip");
ml.Model.Save(fitted, data.Schema, modelPath);
ITransformer loaded = ml.Model.Load(modelPath, out _);
Console.WriteLine($"\nSaved the pipeline to {Path.GetFileName(modelPath)} and loaded it again.");

using var engine = ml.Model.CreatePredictionEngine<Wine, ClusteredWine>(loaded);
var prediction = engine.Predict(new Wine { Features = [13.4f, 1.9f, 2.4f, 17.5f, 104, 2.7f, 2.8f, 0.29f, 1.8f, 5.1f, 1.06f, 3.1f, 990] });
Console.WriteLine($"A new wine belongs most to cluster {prediction.PredictedLabel}: {Format(prediction.Membership)}");

static string Format(float[] memberships) => string.Join("  ", memberships.Select(membership => $"{membership:F2}"));

internal sealed class Wine
{
    [LoadColumn(0, 12), VectorType(13)]
    public float[] Features { get; set; } = [];

    [LoadColumn(13)]
    public string Cultivar { get; set; } = "";
}

internal sealed class ClusteredWine
{
    public string Cultivar { get; set; } = "";

    public float[] Membership { get; set; } = [];

    public uint PredictedLabel { get; set; }
}
