namespace MLNet.FuzzyClustering.Tests.Data;

[Trait("Category", "Quick")]
public sealed class MissingValueTests
{
    private const double NaN = double.NaN;

    [Fact]
    public void RowsWithGapsAreSkippedAndCountedByDefault()
    {
        double[][] rows = DataSets.Iris.Rows;
        double[][] withGaps = [[NaN, 1, 1, 1], .. rows[..70], [NaN, NaN, NaN, NaN], [1, 1, double.PositiveInfinity, 1], .. rows[70..]];

        var model = Train.Model(withGaps.AsSingles(), new() { NumberOfClusters = 3 });

        Expect.Close(Train.Model(rows.AsSingles(), new() { NumberOfClusters = 3 }).Centers, model.Centers, 0);
        Assert.Equal(3, model.Summary.SkippedRows);
        Expect.Mentions(Assert.Single(model.Summary.Warnings), "Skipped 3 rows", "'Features'", "UseAvailable");
    }

    [Fact]
    public void UseAvailableFindsClustersWhenNoRowIsComplete()
    {
        var blobs = DataSets.Around([[0, 0, 0, 0], [9, 9, 9, 9], [-9, 9, -9, 9]], [9000, 6000, 3000], new Random(1));
        double[][] rows = [.. blobs.Rows.Select((row, i) => row.Select((value, j) => j == i % 4 ? NaN : value).ToArray())];

        var stage = Train.Stage(rows.AsSingles(), new() { NumberOfClusters = 3, MissingValues = MissingValueHandling.UseAvailable });

        Assert.Equal(blobs.Classes.Select(c => c + 1), stage.Transform(rows.AsSingles()).Labels());
        Expect.Close(PlainFuzzyCMeans.Update(rows, stage.Model.Centers, stage.Model.Fuzzifier), stage.Model.Centers, 1e-4);
        Assert.Equal(0, stage.Model.Summary.SkippedRows);
    }

    [Fact]
    public void UseAvailableSaysWhyItStillSkipsARow()
    {
        double[][] rows = [.. DataSets.Iris.Rows, [NaN, 3, 1, 0], [NaN, NaN, NaN, NaN]];

        var summary = Train.Model(rows.AsSingles(), new() { MissingValues = MissingValueHandling.UseAvailable }).Summary;

        Expect.Mentions(Assert.Single(summary.Warnings), "Skipped 1 row ", "at least one value");
    }

    [Fact]
    public void AFeatureThatAppearsLateKeepsItsDigits()
    {
        double[][] rows = [.. Enumerable.Range(0, 1000).Select(i => new[] { i % 2 * 10, i < 700 ? NaN : 1e9 + (i % 2) })];

        var model = Train.Model(rows.AsDoubles(), new() { NumberOfClusters = 2, MissingValues = MissingValueHandling.UseAvailable });

        Expect.Close([[0, 1e9], [10, 1e9 + 1]], model.Centers, 1e-5);
    }

    [Fact]
    public void FailNamesTheRowAndTheSlot()
    {
        double[][] rows = [.. DataSets.Iris.Rows, [1, 1, NaN, 1]];

        Expect.Error<InvalidOperationException>(
            () => Train.Model(rows.AsSingles(), new() { MissingValues = MissingValueHandling.Fail }),
            "Row 150", "NaN", "slot 2", "'Features'", "SkipRow");
    }

    [Theory]
    [InlineData(MissingValueHandling.SkipRow, new[] { NaN, 3, 1, 0 })]
    [InlineData(MissingValueHandling.Fail, new[] { NaN, 3, 1, 0 })]
    [InlineData(MissingValueHandling.SkipRow, new[] { double.NegativeInfinity, 3, 1, 0 })]
    [InlineData(MissingValueHandling.UseAvailable, new[] { double.PositiveInfinity, 3, 1, 0 })]
    [InlineData(MissingValueHandling.UseAvailable, new[] { NaN, NaN, NaN, NaN })]
    [InlineData(MissingValueHandling.UseAvailable, new[] { double.MaxValue, 3, 1, 0 })]
    public void ARowThatCannotBeScoredGetsLabelZeroAndNaN(MissingValueHandling handling, double[] row)
    {
        var stage = Train.Stage(DataSets.Iris.AsSingles(), new() { NumberOfClusters = 3, MissingValues = handling });

        var scored = stage.Transform(new[] { DataSets.Iris.Rows[0], row, DataSets.Iris.Rows[0] }.AsDoubles());

        Assert.Equal([2, 0, 2], scored.Labels());
        Assert.Equal([NaN, NaN, NaN], scored.Memberships()[1]);
        Assert.Equal([NaN, NaN, NaN], scored.Vectors("Score")[1]);
    }

    [Fact]
    public void ANullArrayIsARowWithNoFeatures()
    {
        var data = Views.Of<float>([new() { Features = [0] }, new() { Features = null }, new() { Features = [5] }], 1);

        var stage = Train.Stage(data, new() { NumberOfClusters = 2 });

        Assert.Equal(1, stage.Model.Summary.SkippedRows);
        Assert.Equal([1, 0, 2], stage.Transform(data).Labels());
    }
}
