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

    private static AutoFuzzyCMeansModel Choose(LabeledRows data) => Sweeps.Auto(data.AsSingles()).Model;
}
