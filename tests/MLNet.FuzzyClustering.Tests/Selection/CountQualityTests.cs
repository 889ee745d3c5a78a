namespace MLNet.FuzzyClustering.Tests.Selection;

/// <summary>What the default criterion finds with no option set.</summary>
public sealed class CountQualityTests
{
    [Fact]
    public void TheStabilityPapersGeneratorGetsItsCountInNineteenOfTwentyTrials()
    {
        var trials = (
            from separation in (int[])[6, 9]
            from dimensions in (int[])[2, 5, 10, 15]
            from count in (int[])[4, 7, 10]
            from repeat in Enumerable.Range(0, 2)
            select (separation, dimensions, count)).ToList();
        int right = trials.Where((trial, seed) =>
            Choose(DataSets.StabilityPaper(trial.count, trial.dimensions, trial.separation, seed)).NumberOfClusters == trial.count).Count();
        Assert.InRange(right, 0.95 * trials.Count, trials.Count);
    }

    [Fact]
    public void WineGetsItsThreeCultivars() => Assert.Equal(3, Choose(DataSets.Wine.Standardized()).NumberOfClusters);

    [Theory]
    [InlineData(25, 8, 40)]
    [InlineData(45, 2, 30)]
    public void TheRangeGrowsForManyClusters(int count, int dimensions, int rowsEach)
    {
        var model = Choose(DataSets.Blobs(count, dimensions, rowsEach, seed: 1));
        Assert.Equal(count, model.NumberOfClusters);
        Assert.InRange(model.CriterionValues.Keys.Max(), count + 1, count + 10);
    }

    [Fact]
    public void ASmallClusterBesideLargeOnesIsKept() =>
        Assert.Equal(4, Choose(DataSets.Around([[0, 0], [14, 0], [0, 14], [14, 14]], [900, 600, 300, 30], new(1))).NumberOfClusters);

    [Fact]
    public void LongClustersAreNotCutInHalves()
    {
        var blobs = DataSets.Around([[0, 0], [0, 14], [12, 7]], [300, 300, 300], new(1));
        Assert.Equal(3, Choose(blobs with { Rows = blobs.Rows.Map((value, j) => j == 0 ? 2 * value : value) }).NumberOfClusters);
    }

    [Fact]
    public void ClustersAreFoundAmongHundredsOfFeatures()
    {
        var model = Choose(DataSets.WideBlobs(300, gap: 14, [40, 40, 40, 40, 40], seed: 1));
        Assert.Equal((5, false), (model.NumberOfClusters, model.ShowsNoClusters));
    }

    [Theory]
    [InlineData(1, 100)]
    [InlineData(2, 500)]
    [InlineData(10, 300)]
    [InlineData(60, 100)]
    [InlineData(3, 5000)]
    public void OneBlobAndUniformNoiseShowNoClusters(int dimensions, int rows)
    {
        double[][] round = DataSets.Around([new double[dimensions]], [rows], new(1)).Rows;
        double[][] slanted = [.. round.Select(row => row.Select(value => value + row[0]).ToArray())];
        Assert.All((double[][][])[round, slanted, DataSets.Uniform(rows, dimensions, seed: 1)], noise =>
        {
            var model = Sweeps.Auto(noise.AsSingles()).Model;
            Assert.True(model.ShowsNoClusters);
            Expect.Mentions(model.Summary.Warnings[0], "shows no clusters");
        });
    }

    [Fact]
    public void ARangeFromOneChoosesOneClusterOnlyForNoise()
    {
        AutoFuzzyCMeansTrainer.Options options = new() { MinimumNumberOfClusters = 1 };
        Assert.Equal(1, Sweeps.Auto(DataSets.Uniform(200, 2, seed: 1).AsSingles(), options).Model.NumberOfClusters);
        Assert.Equal(2, Sweeps.Auto(DataSets.Blobs(2, 2, 100, seed: 1).AsSingles(), options).Model.NumberOfClusters);
    }

    [Fact]
    public void AGridHasClustersEvenIfTheRangeIsTooShortToSeeThem()
    {
        double[][] centers = [.. Enumerable.Range(0, 25).Select(c => (double[])[c % 5 * 10, c / 5 * 10])];
        var result = Sweeps.Of(
            DataSets.Around(centers, Enumerable.Repeat(30, 25), new(1)).AsSingles(), new() { MaximumNumberOfClusters = 4 });
        Assert.False(result.ShowsNoClusters);
    }

    [Fact]
    public void AnOutlierGetsAClusterOfItsOwnAndHidesNoOthers()
    {
        var blobs = UnequalBlobs([[0, 0], [12, 0], [0, 12], [12, 12]]);
        var model = Sweeps.Auto(((double[][])[.. blobs.Rows, [9000, 5]]).AsSingles()).Model;
        Assert.Equal(5, model.NumberOfClusters);

        Expect.Mentions(Assert.Single(model.Summary.Warnings), "Only one or two rows are in cluster 5", "slot 0", "at about 9000");
    }

    [Fact]
    public void FarGroupsHideNoneOfTheirClusters() =>
        Assert.Equal(6, Choose(UnequalBlobs([[0, 0], [12, 0], [6, 10], [300, 0], [312, 0], [306, 10]])).NumberOfClusters);

    [Fact]
    public void FarClustersThatAreSkewedAreNotTakenForGroups()
    {
        var blobs = DataSets.Around([[0, 0], [0, 0], [0, 0]], [200, 200, 200], new(1));
        double[][] rows =
            [.. blobs.Rows.Select((row, i) => row.Select(value => Math.Exp(0.7 * value) + (60 * blobs.Classes[i])).ToArray())];
        Assert.Equal(3, Choose(blobs with { Rows = rows }).NumberOfClusters);
    }

    [Fact]
    public void TheRepeatsOfRoundedRowsAreNotClusters()
    {
        var random = new Random(1);
        double[][] corners = [[1, 1, 1], [4, 4, 1], [1, 4, 4]];
        double[][] groups = Enumerable.Range(0, 600).Select(i => corners[i % 3]).Map((value, _) => value + random.Next(2));
        double[][] blob = DataSets.Around([[0, 0]], [1000], random).Rows.Map((value, _) => Math.Round(value));
        Assert.Equal(3, Sweeps.Auto(groups.AsSingles()).Model.NumberOfClusters);
        Assert.True(Sweeps.Auto(blob.AsSingles()).Model.ShowsNoClusters);
    }

    [Fact]
    public void TwoOpposedGroupsOfYesAndNoAnswersAreNotUniformNoise()
    {
        var random = new Random(1);
        double[][] votes =
            [.. Enumerable.Range(0, 300).Select(i => DataSets.Point(12, () => random.NextDouble() < 0.8 ? i % 2 : 1 - (i % 2)))];
        var model = Sweeps.Auto(votes.AsSingles()).Model;
        Assert.Equal((2, false), (model.NumberOfClusters, model.ShowsNoClusters));
    }

    /// <summary>Their deviations differ, so that they are not the round Gaussians of one spread that the BIC would settle.</summary>
    private static LabeledRows UnequalBlobs(double[][] centers)
    {
        var blobs = DataSets.Around([.. centers.Select(_ => new double[2])], centers.Select(_ => 100), new(1));
        double[] Place(double[] row, int c) => [.. row.Select((value, j) => centers[c][j] + (value * (0.5 + (c % 3 * 0.5))))];
        return blobs with { Rows = [.. blobs.Rows.Zip(blobs.Classes, Place)] };
    }

    private static AutoFuzzyCMeansModel Choose(LabeledRows data) => Sweeps.Auto(data.AsSingles()).Model;
}
