using Microsoft.ML;
using MLNet.FuzzyClustering;

namespace Manual;

/// <summary>From pipelines.md.</summary>
internal static class Pipelines
{
    public static void Run(MLContext ml, IDataView data)
    {
        var pipeline = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3);
        var model = pipeline.Fit(data);

        using var engine = ml.Model.CreatePredictionEngine<Flower, Clustered>(model);
        Clustered clustered = engine.Predict(new Flower { Features = [5.1f, 3.5f, 1.4f, 0.2f] });

        var metrics = ml.Clustering.Evaluate(model.Transform(data), featureColumnName: "Features");
        var folds = ml.Clustering.CrossValidate(data, pipeline, numberOfFolds: 5);

        Console.WriteLine($"Cluster {clustered.PredictedLabel}. Davies-Bouldin {metrics.DaviesBouldinIndex:F2}, and {folds.Count} folds.");
        Classify(ml, data);
        TwoStages(ml, data);
    }

    private static void Classify(MLContext ml, IDataView data)
    {
        var pipeline = ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 8))
            .Append(ml.MulticlassClassification.Trainers.LbfgsMaximumEntropy(featureColumnName: "Membership"));
        pipeline.Fit(data);
    }

    private static void TwoStages(MLContext ml, IDataView data)
    {
        var pipeline = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 12)
            .Append(ml.Clustering.Trainers.FuzzyCMeans(new FuzzyCMeansTrainer.Options
            {
                NumberOfClusters = 3,
                MembershipColumnName = "Coarse",
                PredictedLabelColumnName = "CoarseLabel",
                ScoreColumnName = "CoarseScore",
            }));
        pipeline.Fit(data);
    }
}

internal sealed class Clustered
{
    public float[] Membership { get; set; } = [];
    public uint PredictedLabel { get; set; }   // 0 if the row cannot be scored
    public float[] Score { get; set; } = [];
}
