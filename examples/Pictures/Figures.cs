using AnyShape;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

namespace Pictures;

/// <summary>The figures. Each fits the trainers that it shows, with their defaults unless its titles say otherwise.</summary>
internal static class Figures
{
    private static readonly MLContext Context = new(seed: 1);

    private static ClusteringCatalog.ClusteringTrainers Trainers => Context.Clustering.Trainers;

    private static double[][] ThreeBlobs => new Scene().Blob(170, 0, 0).Blob(150, 4.4, 0).Blob(130, 2.2, 3.8).Points;

    public static IEnumerable<(string Name, Panel[][] Panels)> DrawAll() =>
    [
        ("fuzzy-c-means", [FuzzyCMeans()]),
        ("possibilistic", [Possibilistic()]),
        ("medoids", [TimeSeries.Draw(Context)]),
        ("elliptical", [Elliptical()]),
        ("mixtures", [Mixtures()]),
        ("fuzzy-em", [FuzzyEM()]),
        ("any-shape", [AnyShape()]),
        ("bayesian-fuzzy", [BayesianFuzzy()]),
        ("bayesian-possibilistic", [BayesianPossibilistic()]),
        ("variable-count", [VariableCount()]),
        ("number-of-clusters", [NumberOfClusters()]),
        ("auto-clustering", [.. Shapes.All.Select(shape => AutoClustering(shape.Rows, shape.Clusters))]),
    ];

    private static Panel[] FuzzyCMeans()
    {
        double[][] withOutliers = [.. ThreeBlobs, .. new Scene().Noise(45, -6, 10).Points];
        return
        [
            Fit("Hard c-means", ThreeBlobs, Trainers.HardCMeans(numberOfClusters: 3)),
            Fit("Fuzzy c-means", ThreeBlobs, Trainers.FuzzyCMeans(numberOfClusters: 3)),
            Fit("With a noise cluster", withOutliers, Trainers.FuzzyCMeans(new() { NumberOfClusters = 3, NoiseCluster = true })),
        ];
    }

    private static Panel[] Possibilistic()
    {
        double[][] points = new Scene().Blob(200, -4, 0).Blob(170, 4, 0).Noise(70, -8, 8).Points;
        return
        [
            Fit("Fuzzy memberships", points, Trainers.FuzzyCMeans(numberOfClusters: 2)),
            Fit("Possibilistic typicalities", points, Trainers.PossibilisticCMeans(numberOfClusters: 2)),
        ];
    }

    private static Panel[] Elliptical()
    {
        double[][] parallel = new Scene().Blob(220, 0, 0, 3, 0.35, 35).Blob(200, 0, 2.8, 3, 0.35, 35).Points;
        double[][] unequal = new Scene().Blob(300, 0, 0, 2.6, 1.5, 35).Blob(90, 3.4, -3.2, 0.8, 0.3, -20).Points;
        return
        [
            Fit("Fuzzy c-means", parallel, Trainers.FuzzyCMeans(numberOfClusters: 2)),
            Fit("Gustafson-Kessel", parallel, Trainers.GustafsonKessel(numberOfClusters: 2)),
            Fit("Gath-Geva, on unequal volumes", unequal, Trainers.GathGeva(numberOfClusters: 2)),
        ];
    }

    private static Panel[] Mixtures()
    {
        var scene = new Scene().Blob(220, 0, 0, 2.6, 0.45, 40).Blob(170, 0, 0, 2.6, 0.45, -40).Blob(80, 0, 5.5, 0.6);
        var (clean, noisy) = (scene.Points, scene.Noise(130, -9, 9).Points);
        return
        [
            Fit("Gaussian mixture", clean, Trainers.GaussianMixture(numberOfClusters: 3)),
            Fit("The same among outliers", noisy, Trainers.GaussianMixture(numberOfClusters: 3)),
            Fit("K-L with a noise cluster", noisy, Trainers.KLFuzzyCMeans(new() { NumberOfClusters = 3, NoiseCluster = true })),
        ];
    }

    /// <summary>Values of x below 0 are reported only as that. The dashed ellipses are the true clusters.</summary>
    private static Panel[] FuzzyEM()
    {
        double[][] truth = new Scene().Blob(300, -0.3, 0, 1.5, 0.7).Blob(200, 3.5, 3, 1, 0.7).Points;
        double[][] reported = Array.ConvertAll(truth, double[] (point) => [Math.Max(point[0], 0), point[1]]);
        var data = Context.Data.LoadFromEnumerable(
            reported.Select(point => new Interval([point[0] > 0 ? point[0] : double.NegativeInfinity, point[1]], point)));
        Panel Show(string title, IEstimator<FuzzyClusteringTransformer> trainer) =>
            Draw(new Panel(title, truth), reported, trainer.Fit(data), data)
                .AddEllipse([-0.3, 0], [[2.25, 0], [0, 0.49]], isDashed: true).AddEllipse([3.5, 3], [[1, 0], [0, 0.49]], isDashed: true);
        return
        [
            Show("A mixture, with the limit as a value", Trainers.GaussianMixture("Upper", null, 2, CovarianceType.Diagonal)),
            Show("Fuzzy EM", Trainers.FuzzyEM("Lower", "Upper", numberOfClusters: 2)),
        ];
    }

    private static Panel[] AnyShape()
    {
        var (moons, rings) = (Shapes.All[0].Rows, Shapes.All[1].Rows);
        return
        [
            Fit("Fuzzy c-means", rings, Trainers.FuzzyCMeans(numberOfClusters: 2)),
            Fit("The graph, with no count given", rings, Trainers.FuzzyGraphClustering()),
            Fit("The same on two moons", moons, Trainers.FuzzyGraphClustering()),
        ];
    }

    private static Panel[] BayesianFuzzy()
    {
        double[][] points = Array.ConvertAll(ThreeBlobs, double[] (point) => [1.5 * point[0], 1.5 * point[1]]);
        Panel Show(string title, double alpha) =>
            Fit(title, points, Trainers.BayesianFuzzyClustering(numberOfClusters: 3, fuzzifier: 2, alpha: alpha));
        return [Show("α = 0.5: crisp cores", 0.5), Show("α = 1: as fuzzy c-means", 1), Show("α = 1.5: evened out", 1.5)];
    }

    private static Panel[] BayesianPossibilistic()
    {
        double[][] points = new Scene().Blob(70, 6, 7).Blob(70, 13, 9).Blob(70, 8, 15).Blob(70, 24, 23).Blob(70, 16, 17)
            .Noise(330, 0, 34).Points;
        return
        [
            Fit("Fuzzy c-means", points, Trainers.FuzzyCMeans(numberOfClusters: 5)),
            Fit("Bayesian possibilistic c-means", points, Trainers.BayesianPossibilisticCMeans(numberOfClusters: 5)),
        ];
    }

    private static Panel[] VariableCount()
    {
        double[][] points = new Scene().Blob(90, 0, 0).Blob(90, 7, 1).Blob(90, 2, 7).Blob(90, 10, 8).Blob(90, 14, 2).Points;
        var data = Context.Data.LoadFromMatrix(points);
        var infinite = Trainers.InfiniteBayesianFuzzyClustering(maximumNumberOfClusters: 10).Fit(data);
        var history = Trainers.CompetitiveAgglomeration().Fit(data).Model.CountHistory;
        return
        [
            Draw(new("Infinite Bayesian", points), points, infinite, data),
            Curve("Its score at each count", infinite.Model.CountScores.Where(score => score.Key >= 4)),
            Curve(
                "Agglomeration: count by iteration", history.Select((count, i) => KeyValuePair.Create(i, (double)count)), writesEnds: true),
        ];
    }

    private static Panel[] NumberOfClusters()
    {
        double[][] points = new Scene().Blob(120, 0, 0).Blob(60, 5, 1).Blob(90, 1, 6, 1.2).Blob(40, 12, 9, 0.7).Blob(110, 13, 2)
            .Blob(70, 7, 7, 0.8).Points;
        var data = Context.Data.LoadFromMatrix(points);
        var stage = Trainers.AutoFuzzyCMeans(maximumNumberOfClusters: 12).Fit(data);
        var consensus = Curve("Its consensus at each count", stage.Model.CriterionValues);
        return [Draw(new("AutoFuzzyCMeans", points), points, stage, data), consensus];
    }

    private static Panel[] AutoClustering(double[][] points, int count)
    {
        var data = Context.Data.LoadFromMatrix(points);
        var chosen = Trainers.AutoClustering().Fit(data);
        return
        [
            Fit("Round, count given", points, Trainers.FuzzyCMeans(numberOfClusters: count)),
            Fit("Elliptical, count given", points, Trainers.GaussianMixture(numberOfClusters: count)),
            Fit("Graph, count given", points, Trainers.FuzzyGraphClustering(numberOfClusters: count)),
            Draw(new($"AutoClustering chose: {chosen.Model.Family}", points), points, chosen, data),
        ];
    }

    private static Panel Fit(string title, double[][] points, IEstimator<FuzzyClusteringTransformer> trainer)
    {
        var data = Context.Data.LoadFromMatrix(points);
        return Draw(new(title, points), points, trainer.Fit(data), data);
    }

    /// <summary>Draws the points by their memberships, with a model's ellipses or else its centers. A graph has neither.</summary>
    private static Panel Draw(Panel panel, double[][] points, FuzzyClusteringTransformer stage, IDataView data)
    {
        panel.AddPoints(points, stage.Transform(data).GetColumn<float[]>("Membership"));
        return ((stage.Model as AutoClusteringModel)?.Chosen ?? stage.Model) switch
        {
            EllipticalClusteringModel model =>
                model.Centers.Zip(model.Covariances).Aggregate(panel, (drawn, cluster) => drawn.AddEllipse(cluster.First, cluster.Second)),
            FuzzyGraphClusteringModel => panel,
            var model => panel.AddCenters(model.Centers),
        };
    }

    /// <summary>
    /// Draws values against whole numbers, some of which it writes below. The first and the last value can be written too.
    /// </summary>
    private static Panel Curve(string title, IEnumerable<KeyValuePair<int, double>> values, bool writesEnds = false)
    {
        double[][] points = [.. values.Where(pair => double.IsFinite(pair.Value)).Select(double[] (pair) => [pair.Key, pair.Value])];
        double least = points.Min(point => point[1]), gap = 0.1 * (points.Max(point => point[1]) - least);
        var panel =
            new Panel(title, [.. points, [points[0][0], least - (1.5 * gap)], [points[0][0], least + (11 * gap)]], keepsAspect: false)
            .AddLine(points, Panel.ColorOf([1]), width: 2);
        foreach (double[] point in points.Where((_, i) => points.Length < 15 || i % 10 == 0))
            panel.AddText([point[0], least - (1.5 * gap)], $"{point[0]}");
        foreach (double[] point in writesEnds ? [points[0], points[^1]] : Array.Empty<double[]>())
            panel.AddText([point[0], point[1] + (0.3 * gap)], $"{point[1]}");
        return panel;
    }

    private sealed record Interval([property: VectorType(2)] double[] Lower, [property: VectorType(2)] double[] Upper);
}
