using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

// Thirteen chemical measurements of 178 wines (Forina et al.). The cultivar is used only to check the result.
var ml = new MLContext(seed: 1);
var data = ml.Data.LoadFromTextFile(
    Path.Combine(AppContext.BaseDirectory, "wine.csv"),
    [new("Features", DataKind.Single, 0, 12), new("Cultivar", DataKind.String, 13)], ',', hasHeader: true);
var normalize = ml.Transforms.NormalizeMeanVariance("Features", fixZero: false);

// The short way: one stage that needs no number.
var fitted = normalize.Append(ml.Clustering.Trainers.AutoFuzzyCMeans()).Fit(data);
AutoFuzzyCMeansModel model = fitted.LastTransformer.Model;
Console.WriteLine(model.Reason);
Print(model.Summary.Warnings);

var metrics = ml.Clustering.EvaluateFuzzy(fitted.Transform(data), labelColumnName: "Cultivar");
Console.WriteLine($"Fuzzy silhouette {metrics.FuzzySilhouette:F2}, Xie-Beni {metrics.XieBeni:F2}, "
    + $"adjusted Rand against the cultivars {metrics.LabelAgreement!.AdjustedRandIndex:F2}.");

// The long way shows the evidence, and takes any estimator.
var advice = ml.Clustering.AdviseFuzzifier(normalize.Fit(data).Transform(data));
Console.WriteLine($"\nFuzzy c-means collapses on this data above m = {advice.UpperBound:F2}. Sweeping at m = {advice.Recommended:F2}.\n");
var sweep = ml.Clustering.SweepClusterCount(
    ml.Data.Cache(data),
    count => normalize.Append(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: count, fuzzifier: advice.Recommended)),
    new ClusterSweepOptions { MaximumNumberOfClusters = 8, IncludeStability = true });
Console.WriteLine($"{sweep}\n\n{sweep.Reason}");
Print(sweep.Warnings);

// A cluster that resampling does not find again is an artifact of the count.
Console.WriteLine("\nHow well each cluster is found again, and how far each fit agrees with the chosen one:");
foreach (var trial in sweep.Trials.OfType<CompletedClusterTrial>().Take(4))
{
    var agreement = ml.Clustering.ComparePartitions(
        sweep.Best.Model.Transform(data), "Membership", trial.Model.Transform(data), "Membership");
    Console.WriteLine($"  {trial.NumberOfClusters} clusters: adjusted Rand {agreement.AdjustedRandIndex:F2}, stability "
        + string.Join(" ", trial.Stability!.ClusterStability.Select(stability => $"{stability:F2}")));
}

static void Print(IEnumerable<string> warnings)
{
    foreach (string warning in warnings)
        Console.WriteLine($"Warning: {warning}");
}
