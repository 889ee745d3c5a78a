using GeneProfiles;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

var ml = new MLContext(seed: 1);
float[][] expression = Genes.Generate();   // a row for each gene, with the logarithm of its level at each time
IDataView genes = ml.Data.LoadFromMatrix(expression, "0h", "2h", "4h", "8h", "16h", "24h");

var model = ml.Transforms.FeaturizeTable("Features", new TableFeaturizingOptions { StandardizeRows = true })
    .Append(ml.Clustering.Trainers.AutoFuzzyCMeans())
    .Fit(genes);

AutoFuzzyCMeansModel clusters = model.LastTransformer.Model;
float[][] memberships = [.. model.Transform(genes).GetColumn<float[]>("Membership")];
foreach (var (c, profile) in clusters.Centers.Index())
{
    int core = memberships.Count(degrees => degrees[c] >= 0.7);
    Console.WriteLine($"Cluster {c + 1}: {core,3} core genes, profile {string.Concat(profile.Select(value => $"{value,5:F1}"))}");
}

Console.WriteLine($"{memberships.Count(degrees => !degrees.Any(degree => degree >= 0.7))} genes are in no core.");
