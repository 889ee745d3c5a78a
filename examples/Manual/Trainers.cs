using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

namespace Manual;

/// <summary>From the pages of the trainers.</summary>
internal static class Trainers
{
    public static void Run(MLContext ml, IDataView data)
    {
        Create(ml);
        Embeddings(ml, [.. data.GetColumn<float[]>("Features")]);
        Mixtures(ml, data);
        VariableCount(ml, data);
        Imprecise(ml, ml.Data.LoadFromEnumerable(ml.Data.CreateEnumerable<Flower>(data, reuseRowObject: false).Select(Rounded.Of)));
    }

    private static void Create(MLContext ml)
    {
        ml.Clustering.Trainers.FuzzyCMeans("Features", exampleWeightColumnName: null, numberOfClusters: 3, fuzzifier: null);

        ml.Clustering.Trainers.FuzzyCMeans(new FuzzyCMeansTrainer.Options
        {
            NumberOfClusters = 3,
            MissingValues = MissingValueHandling.UseAvailable,
        });

        ml.Clustering.Trainers.PossibilisticCMeans(numberOfClusters: 3);
        ml.Clustering.Trainers.GustafsonKessel(numberOfClusters: 3);
        ml.Clustering.Trainers.BayesianFuzzyClustering(numberOfClusters: 3, fuzzifier: 1.5);
        ml.Clustering.Trainers.BayesianPossibilisticCMeans(numberOfClusters: 5);
        ml.Clustering.Trainers.CompetitiveAgglomeration(maximumNumberOfClusters: 30);
    }

    private static void Embeddings(MLContext ml, float[][] embeddings)
    {
        IDataView data = ml.Data.LoadFromMatrix(embeddings);
        var cosine = new AutoFuzzyCMeansTrainer.Options { Distance = DistanceMetric.Cosine };
        var topics = ml.Clustering.Trainers.AutoFuzzyCMeans(cosine).Fit(data);
        Console.WriteLine(topics.Model.Reason);

        var quick = ml.Clustering.Trainers.HardCMeans(
            new HardCMeansTrainer.Options { NumberOfClusters = 3, NumberOfRestarts = 1, OptimizationTolerance = 0.2 });

        var onSample = quick.Fit(ml.Data.TrainTestSplit(data, testFraction: 0.1).TestSet);
        Console.WriteLine(onSample.Model);
    }

    private static void Mixtures(MLContext ml, IDataView data)
    {
        var sweep = ml.Clustering.SweepClusterCount(
            data, count => ml.Clustering.Trainers.GaussianMixture(numberOfClusters: count),
            new() { Criterion = ClusterCountCriterion.Bic });

        GaussianMixtureModel model = ml.Clustering.Trainers.GaussianMixture(numberOfClusters: 3).Fit(data).Model;
        double logDensity = model.GetLogDensity([5.1f, 3.5f, 1.4f, 0.2f]);

        Console.WriteLine($"BIC chooses {sweep.Best.NumberOfClusters} Gaussians. A flower has the log density {logDensity:F2}.");
    }

    private static void VariableCount(MLContext ml, IDataView data)
    {
        var model = ml.Clustering.Trainers.InfiniteBayesianFuzzyClustering().Fit(data).Model;
        foreach (var (count, score) in model.CountScores)
            Console.WriteLine($"{count}: {score}");
    }

    private static void Imprecise(MLContext ml, IDataView data)
    {
        var stage = ml.Clustering.Trainers.FuzzyEM("Lower", "Upper", numberOfClusters: 3).Fit(data);
        var (means, variances) = (stage.Model.Centers, stage.Model.Variances);

        float[] memberships = new float[3];
        stage.Model.GetMemberships([Trapezoid.AtMost(2), Trapezoid.Interval(7, 8), Trapezoid.Missing], memberships);

        Console.WriteLine($"A mean of {means[0][0]:F2}, a variance of {variances[0][0]:F2}, and a membership of {memberships[0]:F2}.");
    }

    /// <summary>Three measurements that are known only to the centimeter.</summary>
    private sealed record Rounded([property: VectorType(3)] float[] Lower, [property: VectorType(3)] float[] Upper)
    {
        public static Rounded Of(Flower flower) =>
            new([.. flower.Features.Take(3).Select(MathF.Floor)], [.. flower.Features.Take(3).Select(value => MathF.Floor(value) + 1)]);
    }
}
