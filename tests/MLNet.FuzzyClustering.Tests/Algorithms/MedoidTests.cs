using System.Numerics.Tensors;
using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Algorithms;

public sealed class MedoidTests
{
    private static readonly double[][] Iris = DataSets.Iris.Rows;
    private readonly MLContext _ml = new(seed: 1);

    /// <summary>The optimum is rows 8, 100 and 113, counted from 1. A solution that is two swaps away from it has 78.828.</summary>
    [Theory]
    [InlineData(DistanceMetric.Euclidean)]
    [InlineData(DistanceMetric.Precomputed)]
    public void NearlyEverySeedFindsTheOptimumOfIris(DistanceMetric distance)
    {
        var data = (distance == DistanceMetric.Precomputed ? Matrix(Iris, DistanceMetric.Euclidean) : Iris).AsDoubles();

        var optimal = Enumerable.Range(0, 100).Select(seed => Fit(data, 3, distance, options => options.Seed = seed).Model)
            .Where(model => model.MedoidRows.Order().SequenceEqual([7, 99, 112])).ToList();

        Assert.InRange(optimal.Count, 95, 100);
        Assert.Equal(1.5, optimal[0].Fuzzifier);
        Expect.Relative(78.76301, optimal[0].Summary.Objective, 1e-6);
    }

    [Theory]
    [InlineData(DistanceMetric.Euclidean, 2)]
    [InlineData(DistanceMetric.Manhattan, 1.2)]
    [InlineData(DistanceMetric.Cosine, 1.5)]
    [Trait("Category", "Kernel")]
    public void TheMedoidsAreTheBestOfAllTriplesWithCoordinatesOrWithTheirMatrix(DistanceMetric distance, double m)
    {
        for (int seed = 0; seed < 3; seed++)
        {
            double[][] rows = DataSets.Uniform(rows: 24, dimensions: 3, seed), matrix = Matrix(rows, distance);
            double[] weights = [.. rows.Select((_, i) => 1.0 + (i % 3))];
            var all = Enumerable.Range(0, rows.Length).Select(row => (long)row);
            long[] best = (from a in all from b in all from c in all where a < b && b < c select new[] { a, b, c })
                .MinBy(medoids => Objective(matrix, weights, medoids, m))!;

            foreach (var (values, metric) in new[] { (rows, distance), (matrix, DistanceMetric.Precomputed) })
            {
                var data = values.AsDoubles(weights);
                var stage = Fit(data, 3, metric, options => (options.Fuzzifier, options.ExampleWeightColumnName) = (m, "Weight"));

                Assert.Equal(best, stage.Model.MedoidRows.Order());
                Expect.Relative(Objective(matrix, weights, best, m), stage.Model.Summary.Objective, 1e-4);
                double[][] scores = [.. matrix.Select(row => stage.Model.MedoidRows.Select(medoid => row[medoid]).ToArray())];
                Expect.Close(scores, stage.Transform(data).Vectors("Score"), 1e-6);
                Expect.Close(scores.Select(row => Memberships(row, m)), stage.Transform(data).Memberships(), 1e-5);
            }
        }
    }

    /// <summary>For squared distances, the paper's rule picks the row nearest to the cluster's weighted mean.</summary>
    [Fact]
    public void InLargeDataEachMedoidIsTheBestOfAllRowsAndIsNumberedAmongTheSkippedOnes()
    {
        double[][] rows = DataSets.WideBlobs(dimensions: 5, gap: 6, [14_000, 9000, 4000], seed: 1).Rows;
        rows[3] = [double.NaN, 0, 0, 0, 0];
        double[] weights = [.. rows.Select((_, i) => i % 10 == 0 ? 0.0 : 1)];
        var data = rows.AsDoubles(weights);

        var stage = Fit(data, 3, DistanceMetric.Euclidean, options => options.ExampleWeightColumnName = "Weight");

        var (memberships, usable) =
            (stage.Transform(data).Memberships(), Enumerable.Range(0, rows.Length).Where(i => i != 3 && i % 10 > 0));
        foreach (var (c, medoid) in stage.Model.MedoidRows.Index())
        {
            double Weight(int i) => Math.Pow(memberships[i][c], stage.Model.Fuzzifier);
            double[] mean = [.. rows[0].Select((_, j) => usable.Sum(i => Weight(i) * rows[i][j]) / usable.Sum(Weight))];
            Assert.Equal(usable.MinBy(i => DataSets.SquaredDistance(rows[i], mean)), medoid);
            Assert.Equal(rows[medoid], stage.Model.Centers[c]);
        }
    }

    /// <summary>
    /// Distances between many features differ little, as Gower's do, so the middle of a large group serves a small one nearly as well. With
    /// groups that are much more unequal, even the hard objective is lowest with two medoids in the largest.
    /// </summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    [InlineData(4)]
    public void TheDefaultFuzzifierKeepsClustersThatAHigherOneLosesWithAWarning(int seed)
    {
        var blobs = DataSets.WideBlobs(dimensions: 30, gap: 9, [140, 60, 50, 50], seed);
        var data = Matrix(blobs.Rows, DistanceMetric.Manhattan).AsSingles();

        var (usual, high) = (Fit(data, 4), Fit(data, 4, configure: options => options.Fuzzifier = 2));

        Assert.True(Agreement.EachClassHasItsOwnCluster(blobs.Classes, usual.Transform(data).Labels()));
        Assert.Empty(usual.Model.Summary.Warnings);
        Assert.InRange(high.Model.MedoidRows.DistinctBy(row => blobs.Classes[row]).Count(), 1, 3);
        Expect.Mentions(
            Assert.Single(high.Model.Summary.Warnings), "collapsed", FormattableString.Invariant($"Try {usual.Model.Fuzzifier},"));
    }

    [Fact]
    public void ScoringReadsOnlyTheMedoidsSlotsInEveryForm()
    {
        double[][] matrix = Matrix(Iris, DistanceMetric.Manhattan);
        var stage = Fit(matrix.AsDoubles(), 3);
        long[] medoids = [.. stage.Model.MedoidRows];
        double[][] Keep(double other) => matrix.Map((value, slot) => medoids.Contains(slot) ? value : other);
        var expected = Conforms.Outputs(stage, matrix.AsDoubles());
        double[][] broken =
            [.. new[] { -1, double.NaN }.Select(bad => matrix[0].Select((x, slot) => slot == medoids[1] ? bad : x).ToArray())];

        Assert.Equal(
            expected, Conforms.Outputs(SavedModels.Load(SavedModels.Save(stage, matrix.AsDoubles())), Keep(double.NaN).AsDoubles()));
        Assert.Equal(expected, Conforms.Outputs(stage, Keep(0).AsSparse()));
        Assert.Equal([0, 0], stage.Transform(broken.AsDoubles()).Labels());
        Assert.False(_ml.Clustering.EvaluateDrift(stage, Keep(double.NaN).AsDoubles()).HasDrifted);
        Assert.True(double.IsNaN(_ml.Clustering.EvaluateFuzzy(stage.Transform(Keep(0).AsDoubles())).FuzzySilhouette));
        double[][] rows = [.. Keep(double.NaN), .. broken];
        using var onnx = new OnnxModel(stage, rows.AsDoubles());
        var outputs = Conforms.Outputs(stage, rows.AsDoubles());
        Assert.All(onnx.Run(rows, outputs.Keys), column => Expect.Close(outputs[column.Key], column.Value, 1e-5));
    }

    [Fact]
    public void ThreadsAndStreamingDoNotChangeAFitOfDistancesAndAWeightlessRowIsNoMedoid()
    {
        double[][] matrix = Matrix(DataSets.Blobs(count: 3, dimensions: 2, rowsEach: 240, seed: 1).Rows, DistanceMetric.Manhattan);
        long excluded = Fit(matrix.AsSingles(), 3).Model.MedoidRows[0];
        var data = matrix.AsSingles([.. matrix.Select((_, row) => row == excluded ? 0.0 : 1)]);
        FuzzyClusteringTransformer<FuzzyCMedoidsModel> FitWith(int threads, int? budget) => Fit(data, 3, configure: options =>
            (options.NumberOfThreads, options.MemoryBudgetMb, options.ExampleWeightColumnName, options.InitialCenters) =
                (threads, budget, "Weight", matrix[..3]));

        var held = FitWith(threads: 1, budget: null);

        Conforms.Same(held, FitWith(threads: 3, budget: 1), data);
        Assert.DoesNotContain(excluded, held.Model.MedoidRows);
    }

    /// <summary>The model was fitted to the distances |x − y| among 0, 1, 2, 10, 11 and 12, with 2 clusters and m = 2.</summary>
    [Fact]
    public void ASavedModelOfDistancesLoads()
    {
        var stage = SavedModels.Load(File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "Fixtures", "precomputed-medoids.v2.zip")));

        var model = Assert.IsType<FuzzyCMedoidsModel>(stage.GetClusteringStage().Model);
        Assert.Equal([1, 4], model.MedoidRows);
        Expect.Close([[0.7, 0.3]], stage.Transform(new double[][] { [4, 3, 2, 6, 7, 8] }.AsDoubles()).Memberships(), 1e-6);
    }

    [Theory]
    [InlineData(2, 1, -0.5, "row 2, slot 1", "is -0.5")]
    [InlineData(0, 3, double.NaN, "row 0, slot 3", "is NaN")]
    [InlineData(3, 0, double.PositiveInfinity, "row 3, slot 0", "finite")]
    [InlineData(1, 1, 9, "row 1, slot 1", "similarities")]
    public void ABadCellIsNamed(int row, int slot, double value, string place, string fault)
    {
        double[][] matrix = Matrix(Iris[..4], DistanceMetric.Euclidean);
        matrix[row][slot] = value;

        Expect.Error<InvalidOperationException>(() => Fit(matrix.AsDoubles(), 2), place, fault);
    }

    [Fact]
    public void DistancesThatRoundingHasMadeNegativeAndVeryLongOnesAreTaken()
    {
        float[][] rows = Array.ConvertAll(Iris, Views.ToSingles);
        double[][] rounded = [.. rows.Select(x => Array.ConvertAll(rows, y => 1.0 - TensorPrimitives.CosineSimilarity(x, y)))];
        double[][] apart = Matrix(Iris, DistanceMetric.Manhattan).Map((value, _) => value > 9 ? 9999 : value);

        Assert.Contains(rounded, row => row.Min() < 0);
        Assert.Equal(Fit(Iris.AsDoubles(), 3, DistanceMetric.Cosine).Model.MedoidRows, Fit(rounded.AsDoubles(), 3).Model.MedoidRows);
        Assert.Empty(Fit(apart.AsDoubles(), 3).Model.Summary.Warnings);
    }

    [Fact]
    public void WhatAMatrixDoesNotAllowIsRefusedWithThatCause()
    {
        double[][] matrix = Matrix(Iris[40..60], DistanceMetric.Manhattan);
        var data = matrix.AsDoubles();
        FuzzyCMedoidsTrainer Trainer(int count) =>
            Train.Catalog.FuzzyCMedoids(numberOfClusters: count, distance: DistanceMetric.Precomputed);
        double[][] triangle = [.. matrix.Select((row, i) => row.Select((value, j) => j < i ? value : 0).ToArray())];

        Expect.Error<ArgumentException>(() => Trainer(2).Fit(data, Trainer(2).Fit(data)), "precomputed distances cannot be retrained");
        Expect.Error<InvalidOperationException>(() => Trainer(2).Fit(triangle.AsDoubles()), "row 0", "triangle");
        Expect.Error<InvalidOperationException>(() =>
            _ml.Transforms.NormalizeMinMax("Features").Append(Trainer(2)).Fit(data), "normalized");
        Expect.Error<InvalidOperationException>(() => _ml.Clustering.EvaluateStability(data, Trainer(2)), "not available for precomputed");
        Expect.Error<InvalidOperationException>(
            () => _ml.Clustering.SweepClusterCount(data, Trainer, new() { Criterion = ClusterCountCriterion.SphericalBic }), "coordinates");
    }

    [Fact]
    public void AMatrixThatIsNotSquareAndATrainerThatNeedsCoordinatesAreRefused()
    {
        double[][] matrix = Matrix(Iris[..4], DistanceMetric.Euclidean);

        Expect.Error<InvalidOperationException>(() => Fit(matrix[..3].AsDoubles(), 2), "not square", "3 rows of 4 values", "row 0, slot 3");
        Expect.Error<InvalidOperationException>(() => Fit(Iris.AsDoubles(), 2), "not square", "150 rows of 4 values", "row 4, slot 0");
        foreach (string name in new[] { "FuzzyCMeans", "AutoFuzzyCMeans", "FuzzyGraphClustering", "AutoClustering" })
        {
            Expect.Error<ArgumentException>(
                () => Subject.All[name]
                    .Create(2, options => Subject.TrySet(options, "Distance", DistanceMetric.Precomputed)), "FuzzyCMedoids");
        }
    }

    /// <summary>The evaluator of coordinates, which is held to a plain calculation elsewhere, gives the expected silhouette.</summary>
    [Fact]
    public void TheEvaluatorUsesTheMatrixAndSaysWhatItCannotCompute()
    {
        double[][] matrix = Matrix(Iris, DistanceMetric.Euclidean).Map((squared, _) => Math.Sqrt(squared));
        double[] weights = [.. Iris.Select((_, i) => i % 4 + 0.0)];
        var stage = Fit(matrix.AsDoubles(), 3);
        var scored = stage.Transform(matrix.AsDoubles(weights));
        var (memberships, medoids) = (scored.Memberships(), stage.Model.MedoidRows);
        var withCoordinates = _ml.Data.LoadFromEnumerable(Iris.Select((row, i) => new Flower(row, memberships[i], weights[i])));

        var metrics = _ml.Clustering.EvaluateFuzzy(scored, new() { ExampleWeightColumnName = "Weight", LabelColumnName = "Label" });

        double separation = medoids.Min(a => medoids.Where(b => b != a).Min(b => matrix[a][b]));
        double compactness =
            matrix.Select((row, i) => weights[i] * medoids.Select((k, c) => Math.Pow(memberships[i][c] * row[k], 2)).Sum()).Sum();
        Expect.Relative(compactness / weights.Sum() / separation / separation, metrics.XieBeni, 1e-6);
        Expect.Relative(
            _ml.Clustering.EvaluateFuzzy(withCoordinates, new() { ExampleWeightColumnName = "Weight" }).FuzzySilhouette,
            metrics.FuzzySilhouette,
            1e-5);
        Assert.Equal(
            ["FukuyamaSugeno", "FuzzyHypervolume", "Kwon", "LogFuzzyHypervolume", "PartitionDensity", "Pbmf", "ZahidSC"],
            metrics.UndefinedReasons.Keys.Order(StringComparer.Ordinal));
        Assert.All(metrics.UndefinedReasons.Values, reason => Expect.Mentions(reason, "precomputed distances"));
        Assert.Equal(double.NaN, metrics.LabelAgreement!.EarthMoversDistance);
        foreach (double[][] others in new[] { matrix[..100], [.. matrix.Reverse()] })
        {
            var partial = _ml.Clustering.EvaluateFuzzy(stage.Transform(others.AsDoubles()));
            Expect.Mentions(partial.UndefinedReasons["FuzzySilhouette"], "whole training matrix");
            Assert.True(partial.XieBeni > 0);
        }
    }

    private static FuzzyClusteringTransformer<FuzzyCMedoidsModel> Fit(
        IDataView data,
        int clusters,
        DistanceMetric distance = DistanceMetric.Precomputed,
        Action<FuzzyCMedoidsTrainer.Options>? configure = null)
    {
        var options = new FuzzyCMedoidsTrainer.Options { NumberOfClusters = clusters, Distance = distance };
        configure?.Invoke(options);
        return Train.Catalog.FuzzyCMedoids(options).Fit(data);
    }

    private static double[][] Matrix(double[][] rows, DistanceMetric distance) =>
        [.. rows.Select(x => Array.ConvertAll(rows, y => distance switch
    {
        DistanceMetric.Euclidean => DataSets.SquaredDistance(x, y),
        DistanceMetric.Manhattan => x.Zip(y, (a, b) => Math.Abs(a - b)).Sum(),
        _ => x == y ? 0 : 1 - (x.Zip(y, (a, b) => a * b).Sum() / Math.Sqrt(x.Sum(a => a * a) * y.Sum(b => b * b))),
    }))];

    private static double[] Memberships(double[] distances, double m) =>
        Array.ConvertAll(distances, own => own == 0 ? 1 : 1 / distances.Sum(other => Math.Pow(own / other, 1 / (m - 1))));

    private static double Objective(double[][] matrix, double[] weights, long[] medoids, double m) =>
        matrix.Select(row => Array.ConvertAll(medoids, medoid => row[medoid]))
            .Zip(weights, (distances, weight) => weight * distances.Zip(Memberships(distances, m), (d, u) => Math.Pow(u, m) * d).Sum())
            .Sum();

    private sealed record Flower([property: VectorType(4)] double[] Features, [property: VectorType(3)] double[] Membership, double Weight);
}
