namespace MLNet.FuzzyClustering.Tests.Algorithms;

/// <summary>Ordinary data on which fuzzy c-means is known to give NaN, or to collapse without a word.</summary>
[Trait("Category", "Quick")]
public sealed class AwkwardDataTests
{
    [Theory]
    [InlineData(1.001)]
    [InlineData(20)]
    public void ExtremeFuzzifiersStillFindTheClusters(double m)
    {
        var blobs = DataSets.Blobs(count: 6, dimensions: 2, rowsEach: 100, seed: 1);
        var stage = Train.Stage(blobs.AsSingles(), new() { NumberOfClusters = 6, Fuzzifier = m });
        var scored = stage.Transform(blobs.AsSingles());

        Expect.SumToOne(scored.Memberships());
        Assert.Equal(1, Agreement.AdjustedRand(blobs.Classes, scored.Labels()));
        Expect.Relative(PlainFuzzyCMeans.Objective(blobs.Rows, stage.Model.Centers, m), stage.Model.Summary.Objective, 1e-3);
    }

    [Theory]
    [InlineData(1.001)]
    [InlineData(2)]
    [InlineData(20)]
    public void AsManyClustersAsDistinctRowsPutsACenterOnEach(double m)
    {
        double[][] points = [[0, 0], [1, 0], [0, 3], [-7, 2]];
        double[][] rows = [.. points.SelectMany((point, c) => Enumerable.Repeat(point, 400 - (100 * c)))];

        var stage = Train.Stage(rows.AsSingles(), new() { NumberOfClusters = 4, Fuzzifier = m });

        Expect.Close(points, stage.Model.Centers, 1e-6);
        Expect.Close([[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]], stage.Transform(points.AsSingles()).Memberships(), 1e-6);
        Assert.Equal(0, stage.Model.Summary.Objective, 1e-9);
        Assert.Empty(stage.Model.Summary.Warnings);
    }

    [Fact]
    public void CentersThatStartOnRowsAreFollowedAsTheyCreepAway()
    {
        double[][] rows = DataSets.Iris.Rows, centers = rows[..3];
        var model = Train.Model(rows.AsDoubles(), new() { InitialCenters = centers, Fuzzifier = 20 });

        for (int iteration = 0; iteration < 200; iteration++)
            centers = PlainFuzzyCMeans.Update(rows, centers, 20);

        // The objective is four times as high while the centers are still on their rows.
        Expect.Relative(PlainFuzzyCMeans.Objective(rows, centers, 20), model.Summary.Objective, 1e-2);
    }

    [Fact]
    public void DuplicatesOfRowsThatAFloatRoundsConverge()
    {
        double[][] points = DataSets.Uniform(5, 3, seed: 1).Map((value, _) => value * Math.PI);
        double[][] rows = [.. Enumerable.Range(0, 3000).Select(i => points[i % 5])];

        var stage = Train.Stage(rows.AsDoubles(), new() { NumberOfClusters = 5 });

        Expect.Close(points.OrderBy(point => point[0]), stage.Model.Centers, 1e-6);
        Assert.Empty(stage.Model.Summary.Warnings);
    }

    [Fact]
    public void RareRowsAmongManyDuplicatesGetTheirCenters()
    {
        double[][] rows = [.. Enumerable.Repeat<double[]>([1, 1], 50_000), [1, 2], [3, 1]];

        Expect.Close([[1, 1], [1, 2], [3, 1]], Train.Model(rows.AsSingles(), new() { NumberOfClusters = 3 }).Centers, 1e-6);
    }

    [Fact]
    public void IdenticalRowsMakeOneCluster()
    {
        double[][] rows = [.. Enumerable.Repeat<double[]>([2.5, -1], 20_000)];

        var model = Train.Model(rows.AsSingles(), new() { NumberOfClusters = 1 });

        Expect.Close([[2.5, -1]], model.Centers, 0);
        Assert.Empty(model.Summary.Warnings);
    }

    [Fact]
    public void ARowOnTwoCoincidentCentersIsSharedEvenly()
    {
        double[][] rows = [[0], [0], [4], [4], [9]];
        var stage = Train.Stage(rows.AsSingles(), new() { InitialCenters = [[0], [0], [9]], Fuzzifier = 2 });

        float[] memberships = new float[3];
        stage.Model.GetMemberships([stage.Model.Centers[0][0]], memberships);

        Assert.Equal([0.5f, 0.5f, 0], memberships);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7e15)]
    public void ConstantFeaturesChangeNothing(double constant)
    {
        double[][] rows = DataSets.Iris.Rows, padded = [.. rows.Select(row => (double[])[constant, .. row, constant])];

        var stage = Train.Stage(padded.AsDoubles(), new() { NumberOfClusters = 3 });

        var expected = Train.AndScore(rows.AsDoubles(), new() { NumberOfClusters = 3 });
        Expect.Close(expected.Memberships(), stage.Transform(padded.AsDoubles()).Memberships(), 1e-5);
        Assert.All(stage.Model.Centers, center => Assert.Equal((constant, constant), (center[0], center[5])));
    }

    [Theory]
    [InlineData(1e-20, false)]
    [InlineData(1e20, false)]
    [InlineData(1e-20, true)]
    [InlineData(1e20, true)]
    [InlineData(1e-200, true)]
    [InlineData(1e200, true)]
    public void ScalingKeepsTheMemberships(double scale, bool asDoubles)
    {
        double[][] rows = DataSets.Wine.Standardized().Rows.Map((value, _) => value * scale);

        CheckSameAsOnWine(asDoubles ? rows.AsDoubles() : rows.AsSingles(), (value, _) => value / scale);
    }

    [Fact]
    public void ShiftingDoublesKeepsTheMemberships() =>
        CheckSameAsOnWine(DataSets.Wine.Standardized().Rows.Map((value, _) => value + 1e9).AsDoubles(), (value, _) => value - 1e9);

    [Fact]
    public void OneHugeOutlierTakesOneCenterAndLeavesTheRestAlone()
    {
        double[][] rows = DataSets.Iris.Rows, withOutlier = [[1e15, 0, 0, 0], .. rows];

        var model = Train.Model(withOutlier.AsDoubles(), new() { NumberOfClusters = 4, Fuzzifier = 2 });

        Expect.Close(Train.Model(rows.AsDoubles(), new() { NumberOfClusters = 3, Fuzzifier = 2 }).Centers, model.Centers.Take(3), 1e-3);
        Expect.Relative(1e15, model.Centers[3][0], 1e-6);
    }

    [Fact]
    public void WideDataCollapsesAtTwoButNotByDefault()
    {
        var data = DataSets.WideBlobs(150, gap: 12, [.. Enumerable.Repeat(100, 10)], seed: 1);

        var usual = Train.Stage(data.AsSingles(), new() { NumberOfClusters = 10, Fuzzifier = 2 });
        var chosen = Train.Stage(data.AsSingles(), new() { NumberOfClusters = 10 });

        Assert.All(usual.Transform(data.AsSingles()).Memberships(), row => Assert.Equal(0.1, row.Max(), 0.01));
        Expect.Mentions(Assert.Single(usual.Model.Summary.Warnings), "coincide", "Fuzzifier is 2", "Try 1.");
        Assert.InRange(Agreement.AdjustedRand(data.Classes, chosen.Transform(data.AsSingles()).Labels()), 0.99, 1);
        Assert.Empty(chosen.Model.Summary.Warnings);
    }

    private static void CheckSameAsOnWine(IDataView changed, Func<double, int, double> changeBack)
    {
        var wine = DataSets.Wine.Standardized().Rows.AsDoubles();
        var (expected, actual) = (Train.Stage(wine, new() { NumberOfClusters = 3 }), Train.Stage(changed, new() { NumberOfClusters = 3 }));

        Expect.Close(expected.Transform(wine).Memberships(), actual.Transform(changed).Memberships(), 1e-5);
        Expect.Close(expected.Model.Centers, actual.Model.Centers.Map(changeBack), 1e-5);
        Assert.Equal(expected.Transform(wine).Labels(), actual.Transform(changed).Labels());
        Assert.Empty(actual.Model.Summary.Warnings);
    }
}
