using Microsoft.ML;
using MLNet.FuzzyClustering;

namespace Manual;

/// <summary>From evaluation.md and number-of-clusters.md.</summary>
internal static class Evaluation
{
    public static void Run(MLContext ml, IDataView data)
    {
        Evaluate(ml, data);
        ChooseTheCount(ml, data);
    }

    private static void Evaluate(MLContext ml, IDataView data)
    {
        var pipeline = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3);
        var model = pipeline.Fit(data);
        var (scored, other) = (model.Transform(data), ml.Clustering.Trainers.GathGeva(numberOfClusters: 3).Fit(data).Transform(data));

        FuzzyClusteringMetrics metrics = ml.Clustering.EvaluateFuzzy(model.Transform(data), labelColumnName: "Label");
        PartitionComparison agreement = ml.Clustering.ComparePartitions(scored, "Membership", other, "Membership");
        StabilityMetrics stability = ml.Clustering.EvaluateStability(data, pipeline);

        if (double.IsNaN(metrics.XieBeni))
            Console.WriteLine(metrics.UndefinedReasons[nameof(metrics.XieBeni)]);   // The centers of clusters 2 and 3 coincide.

        Console.WriteLine($"Xie-Beni {metrics.XieBeni:F2}, Rand {agreement.RandIndex:F2}, variability {stability.FuzzyVariability:F2}.");
    }

    private static void ChooseTheCount(MLContext ml, IDataView data)
    {
        var fitted = ml.Transforms.NormalizeMeanVariance("Features", fixZero: false)
            .Append(ml.Clustering.Trainers.AutoFuzzyCMeans())
            .Fit(data);

        AutoFuzzyCMeansModel model = fitted.LastTransformer.Model;
        Console.WriteLine(model.Reason);   // Chose 3 clusters, which best balance separation, fit and a small count. ...

        var normalize = ml.Transforms.NormalizeMeanVariance("Features", fixZero: false);
        ClusterSweepResult sweep = ml.Clustering.SweepClusterCount(
            ml.Data.Cache(data),
            count => normalize.Append(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: count)),
            new ClusterSweepOptions { MaximumNumberOfClusters = 8 });

        Console.WriteLine(sweep);   // each criterion at each count
        ITransformer best = sweep.Best.Model;

        Console.WriteLine($"The best has the type {best.Transform(data).Schema["Membership"].Type} of memberships.");
    }
}
