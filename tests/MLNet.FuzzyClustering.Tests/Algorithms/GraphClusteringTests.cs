using GraphOptions = MLNet.FuzzyClustering.FuzzyGraphClusteringTrainer.Options;

namespace MLNet.FuzzyClustering.Tests.Algorithms;

/// <summary>What <c>FuzzyGraphClustering</c> finds in generated data, whose clusters are known from how it was drawn.</summary>
public sealed class GraphClusteringTests
{
    private static readonly Dictionary<string, Func<Random, LabeledRows>> Shapes = new()
    {
        ["rings"] = random => CurvedShapes.Rings(3, 400, scatter: 0.08, random),
        ["moons"] = random => CurvedShapes.Moons(250, scatter: 0.07, random),
        ["spirals"] = random => CurvedShapes.Spirals(2, 600, turns: 1.5, scatter: 0.07, random),
        ["linked rings"] = random => CurvedShapes.Along(2, 300, 0.1, random, (c, t) =>
            [c + Math.Cos(Math.Tau * t), c * Math.Sin(Math.Tau * t), (1 - c) * Math.Sin(Math.Tau * t)]),
        ["a dense and a sparse blob"] = random => Join(Blob([0, 0], 0.1, 1500, random), Blob([9, 0], 2, 120, random)),
        ["blobs in 30 features"] = random => DataSets.WideBlobs(dimensions: 30, gap: 9, [200, 120, 60], random.Next()),
    };

    public static TheoryData<string> ShapeNames => [.. Shapes.Keys];

    [Theory]
    [MemberData(nameof(ShapeNames))]
    public void TheClustersAreFoundWithAndWithoutTheirNumberAndNewRowsAreScored(string shape)
    {
        var (training, unseen) = Split(Shapes[shape]);
        foreach (int? count in new int?[] { training.NumberOfClasses, null })
        {
            var stage = Fit(training.Rows, new() { NumberOfClusters = count });

            Assert.Equal(training.NumberOfClasses, stage.Model.NumberOfClusters);
            Assert.Empty(stage.Model.Summary.Warnings);
            Assert.All([training, unseen], rows => Assert.InRange(Score(stage, rows), 0.97, 1));
        }
    }

    [Fact]
    public void BackgroundNoiseNeitherJoinsTwoCurvesNorTakesACluster()
    {
        foreach (var random in Enumerable.Range(0, 8).Select(seed => new Random(seed)))
        {
            var moons = CurvedShapes.Moons(500, scatter: 0.07, random);
            var noise = Enumerable.Range(0, 200).Select(double[] (_) => [-2 + (5 * random.NextDouble()), -1.2 + (3 * random.NextDouble())]);

            Assert.InRange(Score(Fit([.. moons.Rows, .. noise], new()), moons), 0.97, 1);
        }
    }

    [Fact]
    public void OneBlobUniformRowsAndOneRingAreEachOneCluster()
    {
        double[][][] sets =
        [
            Blob([0, 0], 1, 2000, new(1)), Blob(new double[10], 1, 500, new(2)), DataSets.Uniform(1500, 2, seed: 3),
            CurvedShapes.Rings(1, 800, scatter: 0.05, new(4)).Rows,
        ];

        Assert.All(sets, rows => Assert.Equal(DiagnosticCode.OneCluster, Assert.Single(Fit(rows, new()).Model.Summary.Diagnostics).Code));
    }

    [Fact]
    public void ACountThatTheDataDoesNotHaveIsWarnedOf()
    {
        var data = Join(Blob([0, 0], 1, 600, new(1)), Blob([12, 0], 1, 60, new(2)));

        var warning = Assert.Single(Fit(data.Rows, new() { NumberOfClusters = 3 }).Model.Summary.Diagnostics);

        Assert.Equal(DiagnosticCode.ClustersOverlap, warning.Code);
        Assert.Equal([1, 2], warning.Clusters);
    }

    [Theory]
    [InlineData(1, 2, 2, DiagnosticCode.CountAtMaximum)]
    [InlineData(4, 9, 4, DiagnosticCode.ClustersOverlap)]
    public void ACountOutsideTheRangeBecomesTheNearestWithin(int minimum, int maximum, int expected, DiagnosticCode code)
    {
        var data = DataSets.Around([[0, 0], [20, 0], [0, 20]], [400, 400, 400], new(1));

        var model = Fit(data.Rows, new() { MinimumNumberOfClusters = minimum, MaximumNumberOfClusters = maximum }).Model;

        Assert.Equal((expected, code), (model.NumberOfClusters, Assert.Single(model.Summary.Diagnostics).Code));
    }

    [Fact]
    public void MembershipsAreCertainInsideAClusterAndChangeEvenlyAlongABridge()
    {
        double[][] bridge = [.. Enumerable.Range(0, 25).Select(double[] (i) => [3 + (i * 14.0 / 24), 0])];
        var model =
            Fit([.. Blob([0, 0], 1, 500, new(1)), .. Blob([20, 0], 1, 400, new(2)), .. bridge], new() { NumberOfClusters = 2 }).Model;
        double First(double x) => Memberships(model, [x, 0])[0];

        Assert.InRange(First(0), 0.999, 1);
        Assert.InRange(First(20), 0, 0.001);
        Assert.InRange(First(10), 0.35, 0.65);
        Assert.All(Enumerable.Range(4, 12), x => Assert.InRange(First(x) - First(x + 1), 0.01, 0.2));
    }

    [Fact]
    public void RowsFarFromEveryClusterGoToTheNoiseAndTakeNoCluster()
    {
        var moons = CurvedShapes.Moons(300, scatter: 0.08, new(1));
        double[][] outliers = [.. Enumerable.Range(0, 12).Select(i => CurvedShapes.Polar(6 + (i * i), i))];

        var stage = Fit([.. moons.Rows, .. outliers], new() { NoiseCluster = true });

        Assert.Equal(2, stage.Model.NumberOfClusters);
        Assert.InRange(Score(stage, moons), 0.97, 1);
        Assert.All([.. outliers, [-1.5, -1], [1e9, 0]], row => Assert.InRange(stage.Model.GetNoise(row), 0.99, 1));
        Assert.InRange(moons.Rows.Count(row => stage.Model.GetNoise(row) > 0.5), 0, 0.05 * moons.Rows.Length);
    }

    [Theory]
    [InlineData(1, 10)]
    [InlineData(40, 100)]
    public void RepeatedRowsFormNoClustersOfTheirOwn(int period, int copies)
    {
        var rings = CurvedShapes.Rings(2, 300, scatter: 0.08, new(1));
        double[][] rows = [.. rings.Rows.SelectMany((row, i) => Enumerable.Repeat(row, i % period == 0 ? copies : 1))];

        var stage = Fit(rows, new());

        Assert.Equal((600, 1.0), (stage.Model.NumberOfLandmarks, Score(stage, rings)));
    }

    [Fact]
    public void TheWeightsOfAHistogramShowItsTwoPeaks()
    {
        // Every cell of the grid is a row, so only the weights tell where the clusters are.
        double[][] cells = [.. Enumerable.Range(0, 40 * 20).Select(double[] (i) => [i % 40, i / 40])];
        static double Bump(double[] cell, double x) => 200 * Math.Exp(-DataSets.SquaredDistance(cell, [x, 10]) / 32);
        var data = cells.AsDoubles([.. cells.Select(cell => 1 + Math.Round(Bump(cell, 7) + Bump(cell, 23)))]);

        var model = Train.Catalog.FuzzyGraphClustering(exampleWeightColumnName: "Weight").Fit(data).Model;

        Assert.Equal(2, model.NumberOfClusters);
        Assert.InRange(Math.Abs(Memberships(model, [11, 10])[0] - Memberships(model, [19, 10])[0]), 0.9, 1);
    }

    [Fact]
    public void ARowThatIsRepeatedFarFromAllOthersIsACluster()
    {
        var data = Join([.. Enumerable.Repeat<double[]>([0, 0], 200)], Blob([15, 15], 1, 300, new(1)));

        Assert.Equal(1, Score(Fit(data.Rows, new()), data));
    }

    [Fact]
    public void AFewDistinctRowsThatRepeatOftenShowTheirGap()
    {
        LabeledRows data = new(
            [.. Enumerable.Range(0, 600).Select(double[] (i) => [(100 * (i % 2)) + (i / 2 % 2), i / 4 % 2])],
            [.. Enumerable.Range(0, 600).Select(i => i % 2)]);

        Assert.Equal(1, Score(Fit(data.Rows, new()), data));
    }

    [Fact]
    public void TheCosineDistanceFindsBandsOfDirectionsWhateverTheLengths()
    {
        var random = new Random(1);
        var bands = CurvedShapes.Along(2, 400, 0.05, random, (c, t) => [.. CurvedShapes.Polar(1, Math.Tau * t), c]);
        double[] lengths = Array.ConvertAll(bands.Rows, _ => Math.Exp(4 * random.NextGaussian()));
        double[][] scaled = [.. bands.Rows.Zip(lengths, (row, length) => Array.ConvertAll(row, value => value * length))];

        Assert.Equal(1, Score(Fit(scaled, new() { Distance = DistanceMetric.Cosine }), bands));
    }

    [Theory]
    [InlineData(DistanceMetric.Euclidean, 1)]
    [InlineData(DistanceMetric.Manhattan, 0)]
    public void ARowGetsTheClusterOfItsNearestLandmarkUnderTheDistance(DistanceMetric distance, int nearest)
    {
        // From the origin the first lies at 5 under both distances, and the second at 4.2 or at 6.
        double[][] rows = [[5, 0], [3, 3]];

        var model = Fit(rows, new() { NumberOfClusters = 2, NumberOfNeighbors = 1, Distance = distance }).Model;

        Assert.Equal(Memberships(model, rows[nearest]), Memberships(model, [0, 0]));
    }

    [Fact]
    public void LargeDataIsSampledAndKeepsARareFarCluster()
    {
        var rings = CurvedShapes.Rings(2, 30_000, scatter: 0.08, new(1));
        double[][] rare = Blob([20, 20], 0.3, 60, new(2));

        var stage = Fit([.. rings.Rows, .. rare], new() { MaximumNumberOfLandmarks = 1500 });

        Assert.InRange(stage.Model.NumberOfLandmarks, 1200, 1500);
        Assert.Equal(1, Score(stage, new([.. rings.Rows[..2000], .. rare], [.. rings.Classes[..2000], .. rare.Select(_ => 2)])));
        Assert.Equal(3, stage.Model.NumberOfClusters);
    }

    [Fact]
    public void EachCenterIsARowOfItsCluster()
    {
        var rings = CurvedShapes.Rings(2, 300, scatter: 0.08, new(1));

        var model = Fit(rings.Rows, new()).Model;

        Assert.All(model.Centers.Index(), center =>
        {
            Assert.InRange(rings.Rows.Min(row => DataSets.SquaredDistance(row, center.Item)), 0, 1e-12);
            Assert.Equal(1, Memberships(model, [.. center.Item])[center.Index], 1e-6);
        });
    }

    private static FuzzyClusteringTransformer<FuzzyGraphClusteringModel> Fit(double[][] rows, GraphOptions options) =>
        Train.Catalog.FuzzyGraphClustering(options).Fit(rows.AsDoubles());

    private static double Score(FuzzyClusteringTransformer<FuzzyGraphClusteringModel> stage, LabeledRows data) =>
        Agreement.AdjustedRand(data.Classes, stage.Transform(data.Rows.AsDoubles()).Labels());

    private static float[] Memberships(FuzzyClusteringModel model, double[] row)
    {
        float[] memberships = new float[model.NumberOfClusters];
        model.GetMemberships(row, memberships);
        return memberships;
    }

    private static double[][] Blob(double[] center, double deviation, int rows, Random random) =>
        [.. Enumerable.Range(0, rows).Select(_ => Array.ConvertAll(center, value => value + (deviation * random.NextGaussian())))];

    private static LabeledRows Join(params double[][][] clusters) =>
        new([.. clusters.SelectMany(rows => rows)], [.. clusters.SelectMany((rows, c) => rows.Select(_ => c))]);

    /// <summary>Draws a data set, and splits it at random into nine tenths to train on and a tenth to score.</summary>
    private static (LabeledRows Training, LabeledRows Unseen) Split(Func<Random, LabeledRows> draw)
    {
        var random = new Random(1);
        var data = draw(random);
        var isUnseen = Enumerable.Range(0, data.Rows.Length).ToLookup(_ => random.Next(10) == 0);
        LabeledRows Pick(IEnumerable<int> rows) => new([.. rows.Select(i => data.Rows[i])], [.. rows.Select(i => data.Classes[i])]);
        return (Pick(isUnseen[false]), Pick(isUnseen[true]));
    }
}
