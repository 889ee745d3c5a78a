using Microsoft.ML;
using MLNet.FuzzyClustering;

namespace Manual;

/// <summary>The examples in the doc comments of the methods of <c>ml.Clustering</c>.</summary>
internal static class EvaluationExamples
{
    public static Action<MLContext, IDataView>[] All { get; } =
    [
        (ml, data) =>
        {
            ClusterSweepResult sweep = ml.Clustering.SweepClusterCount(
                data, count => ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: count), new() { MaximumNumberOfClusters = 6 });
            Console.WriteLine(sweep.Reason);
        },
        (ml, data) =>
        {
            StabilityMetrics stability = ml.Clustering.EvaluateStability(data, ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3));
            Console.WriteLine(string.Join(", ", stability.ClusterStability));
        },
        (ml, data) =>
        {
            FuzzifierAdvice advice = ml.Clustering.AdviseFuzzifier(data);
            Console.WriteLine(advice.Recommended);
        },
        (ml, data) =>
        {
            IDataView scored = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data).Transform(data);
            FuzzyClusteringMetrics metrics = ml.Clustering.EvaluateFuzzy(scored, labelColumnName: "Label");
            Console.WriteLine(metrics.LabelAgreement!.AdjustedRandIndex);
        },
        (ml, data) =>
        {
            IDataView scored = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data).Transform(data);
            var options = new FuzzyEvaluationOptions { Indices = ValidityIndices.Inexpensive };
            Console.WriteLine(ml.Clustering.EvaluateFuzzy(scored, options).XieBeni);
        },
        (ml, data) =>
        {
            IDataView scored = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data).Transform(data);
            IDataView other = ml.Clustering.Trainers.GaussianMixture(numberOfClusters: 3).Fit(data).Transform(data);
            Console.WriteLine(ml.Clustering.ComparePartitions(scored, "Membership", other, "Membership").AdjustedRandIndex);
        },
        (ml, data) =>
        {
            var split = ml.Data.TrainTestSplit(data, testFraction: 0.3);
            var stage = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3).Fit(split.TrainSet);
            Console.WriteLine(ml.Clustering.EvaluateDrift(stage, split.TestSet).Verdict);
        },
        (ml, data) =>
        {
            IDataView scored = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data).Transform(data);
            Console.WriteLine(ml.Clustering.DescribeClusters(scored, "Features", "Label"));
        },
        (ml, data) =>
        {
            IDataView scored = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data).Transform(data);
            var options = new ClusterDescriptionOptions { NumberOfExampleRows = 1 };
            Console.WriteLine(ml.Clustering.DescribeClusters(scored, options)[0].TypicalRows[0]);
        },
    ];
}
