using Microsoft.ML;
using MLNet.FuzzyClustering;

namespace Manual;

/// <summary>From warnings-and-errors.md.</summary>
internal static class Warnings
{
    public static void Run(MLContext ml, IDataView data)
    {
        string[] featureNames = ["sepal length", "sepal width", "petal length", "petal width"];
        var flowers = ml.Data.CreateEnumerable<Flower>(data, reuseRowObject: false).ToList();
        flowers[0].Features[2] = 25;
        var model = ml.Clustering.Trainers.HardCMeans(numberOfClusters: 3).Fit(ml.Data.LoadFromEnumerable(flowers)).Model;

        foreach (ClusteringDiagnostic warning in model.Summary.Diagnostics)
        {
            if (warning.Code == DiagnosticCode.OutlierCluster)
                Console.WriteLine($"Look for outliers in: {string.Join(", ", warning.Slots.Select(slot => featureNames[slot]))}");
        }

        try
        {
            ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 1000).Fit(data);
        }
        catch (InvalidOperationException error) when (ClusteringDiagnostic.Of(error)?.Code == DiagnosticCode.TooFewRows)
        {
            Console.WriteLine("There are too few rows for so many clusters.");
        }
    }
}
