namespace MLNet.FuzzyClustering.Sharding.Tests;

/// <summary>Known labels, neighborhoods and the medoids' row numbers are those that one machine finds for the same rows.</summary>
public sealed class SideColumnTests(Silos silos) : IClassFixture<Silos>
{
    private static readonly double[][] Rows = Parts.Rows(10_500);

    public static TheoryData<string> TrainersWithLabels => Subject.Names(subject => subject.CreateOptions(1).KnownLabels is not null);

    /// <summary>The rows come cluster by cluster, so no shard has all three classes.</summary>
    [Theory, MemberData(nameof(TrainersWithLabels))]
    public async Task TheClassesOfAllShardsNameTheClusters(string name)
    {
        string?[] labels = [.. Rows.Select((_, i) => i % 50 > 0 ? null : i < 5250 ? "c" : i < 8750 ? "a" : "b")];
        var trainer = Subject.All[name].Create(3, options => (options.MaximumNumberOfIterations, options.OptimizationTolerance) = (4, 0));
        var shards = Rows.Split().Zip(labels.Split(), (rows, known) => rows.WithKnown(row => known[row]));

        var sharded = await trainer.FitAsync(silos.Client, silos.Add(shards));

        Assert.Equal(["a", "b", "c"], sharded.Model.ClusterNames);
        Expect.Close([Parts.Centers[1], Parts.Centers[2], Parts.Centers[0]], sharded.Model.Centers, 0.25);
        Parts.Agree(trainer.Fit(Rows.WithKnown(row => labels[row])), sharded, Rows[..50].AsDoubles());
    }

    [Fact]
    public async Task TheTilesOfARasterGiveTheWholeRastersModel()
    {
        var ml = new MLContext(seed: 1);
        var raster = new float[105, 100, 3];
        Buffer.BlockCopy(Rows.SelectMany(row => row).Select(value => (float)value).ToArray(), 0, raster, 0, raster.Length * sizeof(float));
        var pixels = ml.Data.LoadFromRaster(raster);
        var trainer = Parts.Trainer(5, options => options.NeighborhoodColumnName = "Neighborhood");
        IDataView[] tiles = [ml.Data.TakeRows(pixels, 4001), ml.Data.SkipRows(pixels, 4001)];

        var sharded = await trainer.FitAsync(silos.Client, silos.Add(tiles));

        Parts.Agree(trainer.Fit(pixels), sharded, ml.Data.TakeRows(pixels, 50));
    }

    [Fact]
    public async Task MedoidsAreNumberedThroughTheShardsAndTheirSkippedRows()
    {
        double[][] rows = [.. Rows.Select((row, i) => i % 1000 == 0 ? [double.NaN, 0, 0] : row)];
        var trainer = Train.Catalog.FuzzyCMedoids(numberOfClusters: 3);

        var model = (await trainer.FitAsync(silos.Client, silos.Add(rows.Split().Select(part => part.AsDoubles())))).Model;

        Assert.Equal(trainer.Fit(rows.AsDoubles()).Model.MedoidRows, model.MedoidRows);
        Assert.Equal(model.MedoidRows.Select(row => rows[row]), model.Centers.Select(center => center.ToArray()));
    }

    [Fact]
    public async Task PrecomputedDistancesAreRefused()
    {
        var trainer = Train.Catalog.FuzzyCMedoids(new() { NumberOfClusters = 2, Distance = DistanceMetric.Precomputed });
        double[][] matrix = [[0, 1, 5], [1, 0, 5], [5, 5, 0]];

        var error = await Assert.ThrowsAsync<NotSupportedException>(() => trainer.FitAsync(silos.Client, silos.Add([matrix.AsDoubles()])));

        Expect.Mentions(error.Message, "Precomputed distances", "Use Fit");
    }
}
