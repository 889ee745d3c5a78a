using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

namespace Manual;

/// <summary>The examples in the doc comments of the methods of <c>ml.Clustering.Trainers</c>.</summary>
internal static class TrainerExamples
{
    public static Action<MLContext, IDataView>[] All { get; } =
    [
        (ml, data) =>
        {
            IDataView scored = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data).Transform(data);
            Console.WriteLine(string.Join(", ", scored.GetColumn<float[]>("Membership").First()));
        },
        (ml, data) =>
        {
            var options = new FuzzyCMeansTrainer.Options { NumberOfClusters = 3, NoiseCluster = true };
            IDataView scored = ml.Clustering.Trainers.FuzzyCMeans(options).Fit(data).Transform(data);
            Console.WriteLine(scored.GetColumn<float>("Noise").Count(noise => noise > 0.5));
        },
        (ml, data) =>
        {
            var model = ml.Clustering.Trainers.HardCMeans(numberOfClusters: 3).Fit(data).Model;
            Console.WriteLine(string.Join(", ", model.Centers[0]));
        },
        (ml, data) =>
        {
            var options = new HardCMeansTrainer.Options { NumberOfClusters = 3, MissingValues = MissingValueHandling.UseAvailable };
            var model = ml.Clustering.Trainers.HardCMeans(options).Fit(data).Model;
            Console.WriteLine(model.Summary.Objective);
        },
        (ml, data) =>
        {
            var model = ml.Clustering.Trainers.EntropyCMeans(numberOfClusters: 3).Fit(data).Model;
            Console.WriteLine(model.Lambda);
        },
        (ml, data) =>
        {
            var options = new EntropyCMeansTrainer.Options { NumberOfClusters = 3, Lambda = 0.5 };
            IDataView scored = ml.Clustering.Trainers.EntropyCMeans(options).Fit(data).Transform(data);
            Console.WriteLine(string.Join(", ", scored.GetColumn<float[]>("Membership").First()));
        },
        (ml, data) =>
        {
            IDataView scored = ml.Clustering.Trainers.PossibilisticCMeans(numberOfClusters: 2).Fit(data).Transform(data);
            Console.WriteLine(string.Join(", ", scored.GetColumn<float[]>("Membership").First()));
        },
        (ml, data) =>
        {
            var options = new PossibilisticCMeansTrainer.Options { NumberOfClusters = 2, ScaleFactor = 0.5 };
            var model = ml.Clustering.Trainers.PossibilisticCMeans(options).Fit(data).Model;
            Console.WriteLine(string.Join(", ", model.Scales));
        },
        (ml, data) =>
        {
            IDataView scored = ml.Clustering.Trainers.PossibilisticFuzzyCMeans(numberOfClusters: 3).Fit(data).Transform(data);
            Console.WriteLine(string.Join(", ", scored.GetColumn<float[]>("Typicality").First()));
        },
        (ml, data) =>
        {
            var options = new PossibilisticFuzzyCMeansTrainer.Options { NumberOfClusters = 3, TypicalityWeight = 2 };
            IDataView scored = ml.Clustering.Trainers.PossibilisticFuzzyCMeans(options).Fit(data).Transform(data);
            Console.WriteLine(string.Join(", ", scored.GetColumn<float[]>("Typicality").First()));
        },
        (ml, data) =>
        {
            var model = ml.Clustering.Trainers.GustafsonKessel(numberOfClusters: 3).Fit(data).Model;
            Console.WriteLine(string.Join(", ", model.Covariances[0][0]));
        },
        (ml, data) =>
        {
            var options = new GustafsonKesselTrainer.Options { NumberOfClusters = 3, Shrinkage = 0.1 };
            IDataView scored = ml.Clustering.Trainers.GustafsonKessel(options).Fit(data).Transform(data);
            Console.WriteLine(string.Join(", ", scored.GetColumn<float[]>("Membership").First()));
        },
        (ml, data) =>
        {
            var model = ml.Clustering.Trainers.GathGeva(numberOfClusters: 3).Fit(data).Model;
            Console.WriteLine(string.Join(", ", model.Proportions));
        },
        (ml, data) =>
        {
            var options = new GathGevaTrainer.Options { NumberOfClusters = 3, Regularization = 0.001 };
            IDataView scored = ml.Clustering.Trainers.GathGeva(options).Fit(data).Transform(data);
            Console.WriteLine(string.Join(", ", scored.GetColumn<float[]>("Membership").First()));
        },
        (ml, data) =>
        {
            IDataView scored = ml.Clustering.Trainers.KLFuzzyCMeans(numberOfClusters: 3, lambda: 1.5).Fit(data).Transform(data);
            Console.WriteLine(string.Join(", ", scored.GetColumn<float[]>("Membership").First()));
        },
        (ml, data) =>
        {
            var options = new KLFuzzyCMeansTrainer.Options { NumberOfClusters = 3, NoiseCluster = true };
            var model = ml.Clustering.Trainers.KLFuzzyCMeans(options).Fit(data).Model;
            Console.WriteLine(model.NoiseProportion);
        },
        (ml, data) =>
        {
            var model = ml.Clustering.Trainers.GaussianMixture(numberOfClusters: 3).Fit(data).Model;
            Console.WriteLine(model.Bic);
        },
        (ml, data) =>
        {
            var options = new GaussianMixtureTrainer.Options { NumberOfClusters = 3, CovarianceType = CovarianceType.Auto };
            var model = ml.Clustering.Trainers.GaussianMixture(options).Fit(data).Model;
            Console.WriteLine(model.CovarianceType);
        },
        (ml, data) =>
        {
            var model = ml.Clustering.Trainers.BayesianFuzzyClustering(numberOfClusters: 3).Fit(data).Model;
            Console.WriteLine(string.Join(", ", model.PosteriorDeviations[0]));
        },
        (ml, data) =>
        {
            var options = new BayesianFuzzyClusteringTrainer.Options { NumberOfClusters = 3, Alpha = 0.5 };
            IDataView scored = ml.Clustering.Trainers.BayesianFuzzyClustering(options).Fit(data).Transform(data);
            Console.WriteLine(string.Join(", ", scored.GetColumn<float[]>("Membership").First()));
        },
        (ml, data) =>
        {
            var model = ml.Clustering.Trainers.InfiniteBayesianFuzzyClustering().Fit(data).Model;
            Console.WriteLine(model.NumberOfClusters);
        },
        (ml, data) =>
        {
            var options = new InfiniteBayesianFuzzyClusteringTrainer.Options
            {
                MinimumNumberOfClusters = 2, MaximumNumberOfClusters = 8,
            };
            var model = ml.Clustering.Trainers.InfiniteBayesianFuzzyClustering(options).Fit(data).Model;
            Console.WriteLine(string.Join(", ", model.CountScores));
        },
        (ml, data) =>
        {
            var model = ml.Clustering.Trainers.CompetitiveAgglomeration(maximumNumberOfClusters: 10).Fit(data).Model;
            Console.WriteLine(model.NumberOfClusters);
        },
        (ml, data) =>
        {
            var options = new CompetitiveAgglomerationTrainer.Options { MaximumNumberOfClusters = 10, Eta = 2 };
            var model = ml.Clustering.Trainers.CompetitiveAgglomeration(options).Fit(data).Model;
            Console.WriteLine(string.Join(", ", model.CountHistory));
        },
        (ml, data) =>
        {
            IDataView scored = ml.Clustering.Trainers.BayesianPossibilisticCMeans(numberOfClusters: 3).Fit(data).Transform(data);
            Console.WriteLine(scored.GetColumn<float>("Noise").Count(noise => noise > 0.5));
        },
        (ml, data) =>
        {
            var options = new BayesianPossibilisticCMeansTrainer.Options { NumberOfClusters = 3, WeightSpace = WeightSpace.Pairs };
            IDataView scored = ml.Clustering.Trainers.BayesianPossibilisticCMeans(options).Fit(data).Transform(data);
            Console.WriteLine(string.Join(", ", scored.GetColumn<float[]>("Membership").First()));
        },
        (ml, data) =>
        {
            var model = ml.Clustering.Trainers.FuzzyGraphClustering().Fit(data).Model;
            Console.WriteLine(model.NumberOfClusters);
        },
        (ml, data) =>
        {
            var options = new FuzzyGraphClusteringTrainer.Options { NumberOfClusters = 2, NoiseCluster = true };
            IDataView scored = ml.Clustering.Trainers.FuzzyGraphClustering(options).Fit(data).Transform(data);
            Console.WriteLine(scored.GetColumn<float>("Noise").Count(noise => noise > 0.5));
        },
        (ml, data) =>
        {
            var model = ml.Clustering.Trainers.FuzzyCMedoids(numberOfClusters: 3).Fit(data).Model;
            Console.WriteLine(string.Join(", ", model.MedoidRows));
        },
        (ml, data) =>
        {
            var options = new FuzzyCMedoidsTrainer.Options { NumberOfClusters = 3, Distance = DistanceMetric.Manhattan };
            var model = ml.Clustering.Trainers.FuzzyCMedoids(options).Fit(data).Model;
            Console.WriteLine(string.Join(", ", model.Centers[0]));
        },
        (ml, data) =>
        {
            // NaN stands for a missing value.
            var model = ml.Clustering.Trainers.FuzzyEM("Features", numberOfClusters: 3).Fit(data).Model;
            Console.WriteLine(string.Join(", ", model.Variances[0]));
        },
        (ml, data) =>
        {
            // Each value lies between its slots in the vector columns Lower and Upper.
            var model = ml.Clustering.Trainers.FuzzyEM("Lower", "Upper", numberOfClusters: 3).Fit(data).Model;
            Console.WriteLine(string.Join(", ", model.Variances[0]));
        },
        (ml, data) =>
        {
            // Each value lies between Lower and Upper, and is most plausible at Peak.
            var model = ml.Clustering.Trainers.FuzzyEM("Lower", "Peak", "Upper", numberOfClusters: 3).Fit(data).Model;
            Console.WriteLine(string.Join(", ", model.Centers[0]));
        },
        (ml, data) =>
        {
            // Each value lies between Lower and Upper, and is fully plausible between CoreLower and CoreUpper.
            var model = ml.Clustering.Trainers.FuzzyEM("Lower", "CoreLower", "CoreUpper", "Upper", numberOfClusters: 3).Fit(data).Model;
            Console.WriteLine(string.Join(", ", model.Centers[0]));
        },
        (ml, data) =>
        {
            var options = new FuzzyEMTrainer.Options
            {
                NumberOfClusters = 3,
                CoreLowerColumnName = "Lower",
                CoreUpperColumnName = "Upper",
                ExpectedValueColumnName = "Expected",
            };
            IDataView scored = ml.Clustering.Trainers.FuzzyEM(options).Fit(data).Transform(data);
            Console.WriteLine(string.Join(", ", scored.GetColumn<float[]>("Expected").First()));
        },
        (ml, data) =>
        {
            var stage = ml.Clustering.Trainers.AutoClustering().Fit(data);
            Console.WriteLine(stage.Model.Reason);
        },
        (ml, data) =>
        {
            var options = new AutoClusteringTrainer.Options { Families = ClusterFamilies.Round | ClusterFamilies.Elliptical };
            var model = ml.Clustering.Trainers.AutoClustering(options).Fit(data).Model;
            Console.WriteLine(model.Family);
        },
        (ml, data) =>
        {
            var model = ml.Clustering.Trainers.AutoFuzzyCMeans().Fit(data).Model;
            Console.WriteLine(model.Reason);
        },
        (ml, data) =>
        {
            var options = new AutoFuzzyCMeansTrainer.Options { MaximumNumberOfClusters = 6, Distance = DistanceMetric.Cosine };
            var model = ml.Clustering.Trainers.AutoFuzzyCMeans(options).Fit(data).Model;
            Console.WriteLine(model.NumberOfClusters);
        },
    ];
}
