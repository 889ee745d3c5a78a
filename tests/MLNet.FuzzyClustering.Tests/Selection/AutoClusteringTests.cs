using MLNet.FuzzyClustering.Tests.Conformance;
using AutoOptions = MLNet.FuzzyClustering.AutoClusteringTrainer.Options;

namespace MLNet.FuzzyClustering.Tests.Selection;

/// <summary>Which family <c>AutoClustering</c> chooses for data of a known kind, and what it says.</summary>
public sealed class AutoClusteringTests
{
    private static readonly Dictionary<string, (Func<Random, LabeledRows> Draw, ClusterFamilies Family)> Kinds = new()
    {
        ["round blobs"] = (random => DataSets.Around([[0, 0], [8, 0], [0, 8], [8, 8]], [90, 80, 70, 60], random), ClusterFamilies.Round),
        ["long parallel clusters"] = (LongClusters, ClusterFamilies.Elliptical),
        ["moons"] = (random => CurvedShapes.Moons(200, scatter: 0.07, random), ClusterFamilies.Graph),
        ["a double helix"] = (
            random => CurvedShapes.Along(2, 250, 0.1, random, (c, t) => [.. CurvedShapes.Polar(1, (9 * t) + (Math.PI * c)), 5 * t]),
            ClusterFamilies.Graph),
    };

    public static TheoryData<string> KindNames => [.. Kinds.Keys];

    private static LabeledRows Moons => Kinds["moons"].Draw(new(1));

    [Theory]
    [MemberData(nameof(KindNames))]
    public void TheSimplestFamilyThatSuitsTheDataIsChosenAndSavedWhole(string kind)
    {
        var (data, family) = (Kinds[kind].Draw(new(1)), Kinds[kind].Family);
        foreach (int? count in new int?[] { null, data.NumberOfClasses })
        {
            var stage = Fit(data.Rows, new() { NumberOfClusters = count });

            var chosen = Assert.Single(stage.Model.Candidates, candidate => candidate.IsChosen);
            Assert.Equal((family, family, data.NumberOfClasses), (stage.Model.Family, chosen.Family, stage.Model.NumberOfClusters));
            Assert.InRange(Score(stage, data), 0.95, 1);
            Assert.Empty(stage.Model.Summary.Warnings);
            Expect.Mentions(stage.Model.ToString(), stage.Model.Reason, "chosen");
            Conforms.Same(stage, (FuzzyClusteringTransformer)SavedModels.Load(SavedModels.Save(stage, data.AsSingles())), data.AsSingles());
        }
    }

    /// <summary>
    /// Each pair of Gaussians has one center, so there is no valley. The best possible rule misplaces (2/π) atan(1/30) = 2.1% of the rows
    /// of the lines, and 1.3% of those of the core and its halo, which gives adjusted Rand indices of 0.92 and 0.95.
    /// </summary>
    [Theory]
    [InlineData(30, 1, 1, 30)]
    [InlineData(1, 1, 16, 16)]
    public void GaussiansThatCrossOrNestAreFoundWithAndWithoutTheirNumber(double x1, double y1, double x2, double y2)
    {
        var round = DataSets.Around([[0, 0], [0, 0]], [300, 300], new(1));
        var data = round with
        {
            Rows = [.. round.Rows.Zip(round.Classes, double[] (row, c) =>
                c == 0 ? [x1 * row[0], y1 * row[1]] : [x2 * row[0], y2 * row[1]])],
        };
        foreach (int? count in new int?[] { null, 2 })
        {
            var stage = Fit(data.Rows, new() { NumberOfClusters = count });

            Assert.Equal((ClusterFamilies.Elliptical, 2), (stage.Model.Family, stage.Model.NumberOfClusters));
            Assert.InRange(Score(stage, data), 0.85, 1);
            Expect.Mentions(stage.Model.Reason, "distinct Gaussians");
        }
    }

    [Fact]
    public void SkewedClustersAreFoundAtLeastAsWellAsByRoundOnes()
    {
        var blobs = DataSets.Around([[0, 0, 0], [5, 0, 0], [0, 5, 0], [0, 0, 5]], [150, 150, 150, 150], new(1));
        var data = blobs with { Rows = blobs.Rows.Map((value, _) => Math.Exp(value / 4)) };

        var (stage, round) = (Fit(data.Rows, new()), Train.Catalog.AutoFuzzyCMeans().Fit(data.AsSingles()));

        Assert.Equal(4, stage.Model.NumberOfClusters);
        Assert.InRange(Score(stage, data), Score(round, data), 1);
    }

    [Fact]
    public void TheHeavyTailsOfClustersTakeNoClusterOfTheirOwn()
    {
        // Student's t with 3 degrees of freedom is a Gaussian over the root of a mean of three squared ones.
        var random = new Random(1);
        double[][] centers = [[0, 0, 0], [8, 0, 0], [0, 8, 0], [0, 0, 8]];
        double[] Draw(double[] center)
        {
            double root = Math.Sqrt(DataSets.Point(3, random.NextGaussian).Average(x => x * x));
            return Array.ConvertAll(center, x => x + (random.NextGaussian() / root));
        }

        var model = Fit([.. Enumerable.Range(0, 800).Select(i => Draw(centers[i % 4]))], new()).Model;

        Assert.Equal(4, model.NumberOfClusters);
    }

    [Fact]
    public void SmallClustersThatAGraphJoinsAreStillFound()
    {
        var data = DataSets.Around(
            [.. Enumerable.Range(0, 36).Select(double[] (i) => [50 * (i % 6), 50 * (i / 6)])], Enumerable.Repeat(20, 36), new(1));

        Assert.Equal(1, Score(Fit(data.Rows, new()), data));
    }

    [Fact]
    public void RingsAreFoundAmongManyFeatures()
    {
        var rings = CurvedShapes.Rings(2, 250, scatter: 0.05, new(1));
        var data = rings with { Rows = [.. rings.Rows.Select(double[] (row) => [.. row, .. new double[38]])] };

        Assert.Equal(1, Score(Fit(data.Rows, new()), data));
    }

    [Fact]
    public void MixturesAreTriedForAsLongAsTheirBicFallsQuickly()
    {
        var round = DataSets.Around([.. Enumerable.Range(0, 12).Select(double[] (i) => [0, 10 * i])], Enumerable.Repeat(80, 12), new(1));
        var bars = round with { Rows = round.Rows.Map((value, j) => j == 0 ? 60 * value : value) };

        Assert.Equal(1, Score(Fit(bars.Rows, new() { Families = ClusterFamilies.Elliptical }), bars));
    }

    /// <summary>One feature is uniform over some levels, and the others are Gaussian. All have a variance of about 1.</summary>
    [Theory]
    [InlineData(24, 2)]
    [InlineData(12, 3)]
    [InlineData(7, 6)]
    public void TheLevelsOfARoundedFeatureAreNoClusters(int levels, int features)
    {
        var random = new Random(1);
        double[][] rows = [.. Enumerable.Range(0, 2000).Select(double[] (_) =>
            [random.Next(levels) * Math.Sqrt(12) / levels, .. DataSets.Point(features - 1, random.NextGaussian)])];

        Assert.Equal(1, Fit(rows, new()).Model.Candidates.Single(candidate => candidate.IsChosen).NumberOfSeparatedGroups);
    }

    [Fact]
    public void TheScoreOfSeparateClustersIsTheEntropyOfTheirSizes()
    {
        var model = Fit(Conforms.Blobs.Rows, new()).Model;

        double entropy = (Math.Log(2) / 2) + (Math.Log(3) / 3) + (Math.Log(6) / 6);
        Assert.Equal(entropy, model.Candidates.Single(candidate => candidate.IsChosen).Score, 1e-9);
    }

    [Fact]
    public void OutliersGoToANoiseClusterAndTakeNoOther()
    {
        var blobs = Kinds["round blobs"].Draw(new(1));
        double[][] outliers = [[200, 0], [-150, 90], [0, -300]];

        var stage = Fit([.. blobs.Rows, .. outliers], new());

        Assert.Equal((ClusterFamilies.NoiseAware, 4), (stage.Model.Family, stage.Model.NumberOfClusters));
        Assert.InRange(Score(stage, blobs), 0.95, 1);
        Assert.All(stage.Transform(outliers.AsSingles()).GetColumn<float>("Noise"), noise => Assert.InRange(noise, 0.9, 1));
    }

    [Fact]
    public void OneBlobAndUniformRowsShowNoClustersUnlessADivisionIsAskedFor()
    {
        double[][][] sets = [DataSets.Around([new double[3]], [400], new(1)).Rows, DataSets.Uniform(400, 2, seed: 2)];
        foreach (double[][] rows in sets)
        {
            var (free, forced) = (Fit(rows, new()).Model, Fit(rows, new() { MinimumNumberOfClusters = 2 }).Model);

            Assert.Equal((1, true, true), (free.NumberOfClusters, free.ShowsNoClusters, forced.ShowsNoClusters));
            Assert.InRange(forced.NumberOfClusters, 2, 200);
            Assert.All([free, forced], model => Assert.Contains(model.Summary.Diagnostics, each => each.Code == DiagnosticCode.NoClusters));
        }
    }

    [Fact]
    public void WeightsAndCopiesAreNoEvidenceOfValleys()
    {
        double[][] rows = DataSets.Around([[0, 0]], [120], new(1)).Rows;
        IDataView[] views =
            [rows.AsSingles([.. rows.Select(_ => 100.0)]), rows.SelectMany(row => Enumerable.Repeat(row, 5)).ToArray().AsSingles()];

        Assert.All(views, data => Assert.Equal(1, Train.Catalog.AutoClustering(exampleWeightColumnName: "Weight").Fit(data).Model
            .Candidates.Single(candidate => candidate.IsChosen).NumberOfSeparatedGroups));
    }

    [Fact]
    public void AMaximumBelowTheNumberOfGroupsIsWarnedOfWhateverTheFamily() => Assert.Contains(
        Fit(Conforms.Blobs.Rows, new() { MaximumNumberOfClusters = 2, Families = ClusterFamilies.Elliptical }).Model.Summary.Diagnostics,
        warning => warning.Code == DiagnosticCode.CountAtMaximum);

    [Theory]
    [InlineData(ClusterFamilies.Round)]
    [InlineData(ClusterFamilies.NoiseAware)]
    [InlineData(ClusterFamilies.Elliptical)]
    [InlineData(ClusterFamilies.Graph)]
    public void OnlyTheAllowedFamiliesAndCountsAreTried(ClusterFamilies family)
    {
        var model = Fit(Moons.Rows, new() { Families = family, MinimumNumberOfClusters = 3, MaximumNumberOfClusters = 4 }).Model;

        Assert.Equal(family, model.Family);
        Assert.All(model.Candidates, candidate => Assert.Equal((family, true), (candidate.Family, candidate.NumberOfClusters is 3 or 4)));
    }

    [Fact]
    public void RowsWithMissingValuesLeaveTheRoundFamilies()
    {
        double[][] rows = [.. Conforms.Blobs.Rows.Select(double[] (row, i) => [i % 9 == 0 ? double.NaN : row[0], row[1], row[2]])];

        var stage = Fit(rows, new() { MissingValues = MissingValueHandling.UseAvailable });

        Assert.Equal(1, Score(stage, Conforms.Blobs with { Rows = rows }));
        Expect.Mentions(stage.Model.Reason, "Elliptical and graph models were not tried, because", "missing values", "SkipRow");
        Assert.Equal(3, stage.Model.Candidates[0].NumberOfSeparatedGroups);
        Expect.Error<ArgumentException>(
            () => Fit(rows, new() { MissingValues = MissingValueHandling.UseAvailable, Families = ClusterFamilies.Graph }),
            "Families", "missing values");
    }

    [Fact]
    public void TheGapsOfAFlagAreNotTakenForValleys()
    {
        var random = new Random(1);
        var blobs = DataSets.Around([[0, 0], [7, 7]], [150, 150], random);

        var model = Fit([.. blobs.Rows.Select(double[] (row) => [.. row, 2 * random.Next(2)])], new()).Model;

        Assert.Equal((ClusterFamilies.Round, 2), (model.Family, model.NumberOfClusters));
        Expect.Mentions(model.Reason, "so few values");
    }

    [Fact]
    public void EmbeddingsAreClusteredByTheirDirections()
    {
        var data = DataSets.Embeddings(rows: 400, dimensions: 64, clusters: 5, spread: 1, seed: 1);

        var stage = Fit(data.Rows, new() { Distance = DistanceMetric.Cosine });

        Assert.InRange(Score(stage, data), 0.95, 1);
        Assert.DoesNotContain(stage.Model.Candidates, candidate => candidate.Family == ClusterFamilies.Elliptical);
    }

    [Fact]
    public void ATimeLimitThatHasPassedLeavesOneCandidateAndAWarning()
    {
        var model = Fit(Moons.Rows, new() { TimeLimit = TimeSpan.FromTicks(1) }).Model;

        Assert.Single(model.Candidates);
        Assert.Contains(model.Summary.Diagnostics, warning => warning.Code == DiagnosticCode.TimeLimitReached);
    }

    [Fact]
    public void ACountOutsideItsOwnRangeIsRefused() => Expect.Error<ArgumentException>(
        () => Train.Catalog.AutoClustering(new AutoOptions { NumberOfClusters = 5, MaximumNumberOfClusters = 4 }), "NumberOfClusters", "5");

    private static FuzzyClusteringTransformer<AutoClusteringModel> Fit(double[][] rows, AutoOptions options) =>
        Train.Catalog.AutoClustering(options).Fit(rows.AsSingles());

    private static double Score(FuzzyClusteringTransformer stage, LabeledRows data) =>
        Agreement.AdjustedRand(data.Classes, stage.Transform(data.Rows.AsSingles()).Labels());

    /// <summary>Three Gaussians that are 12 times as long along the diagonal as across it, and lie 6 deviations apart across it.</summary>
    private static LabeledRows LongClusters(Random random)
    {
        var round = DataSets.Around([[0, 0], [0, 6], [0, 12]], [150, 120, 100], random);
        return round with { Rows = [.. round.Rows.Select(double[] (row) => [(12 * row[0]) + row[1], (12 * row[0]) - row[1]])] };
    }
}
