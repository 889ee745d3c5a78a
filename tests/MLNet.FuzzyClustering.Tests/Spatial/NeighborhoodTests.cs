namespace MLNet.FuzzyClustering.Tests.Spatial;

/// <summary>The ways from rasters and lists of neighbors to rows, and back.</summary>
[Trait("Category", "Quick")]
public sealed class NeighborhoodTests
{
    private readonly MLContext _ml = new(seed: 1);

    [Theory]
    [InlineData(1, 1, 1, 1)]
    [InlineData(7, 1, 2, 1)]
    [InlineData(1, 6, 3, 2)]
    [InlineData(19, 9, 3, 1)]
    [InlineData(11, 12, 5, 3)]
    [Trait("Category", "Kernel")]
    public void ARastersNeighborhoodsAreThoseOfAPlainLoop(int width, int height, int bands, int radius)
    {
        var (random, pixels, isMasked) = (new Random(width), new float[height, width, bands], new bool[height, width]);
        var places = (from y in Enumerable.Range(0, height) from x in Enumerable.Range(0, width) select (Y: y, X: x)).ToList();
        float[] oddValues = [float.NaN, -9999, float.PositiveInfinity];
        foreach (var (y, x) in places)
        {
            isMasked[y, x] = x + y > 0 && random.Next(4) == 0;
            for (int band = 0; band < bands; band++)
                pixels[y, x, band] = x + y > 0 && random.Next(6) == 0 ? oddValues[random.Next(3)] : random.Next(20);
        }

        double[] Own((int Y, int X) at) =>
            [.. Enumerable.Range(0, bands).Select(band => pixels[at.Y, at.X, band] is -9999 ? double.NaN : pixels[at.Y, at.X, band])];
        var kept = places.FindAll(at => !isMasked[at.Y, at.X] && !Own(at).All(double.IsNaN));
        float[] planar = [.. Enumerable.Range(0, bands).SelectMany(band => places.Select(at => pixels[at.Y, at.X, band]))];
        foreach (var statistic in Enum.GetValues<NeighborhoodStatistic>())
        {
            var options = new RasterOptions { WindowRadius = radius, Statistic = statistic, IsMasked = isMasked, NoDataValue = -9999 };
            int[][] neighbors = [.. kept.Select(at => Enumerable.Range(0, kept.Count)
                .Where(k => kept[k] != at && Math.Max(Math.Abs(kept[k].X - at.X), Math.Abs(kept[k].Y - at.Y)) <= radius).ToArray())];
            double[][] expected = [.. kept.Select((at, i) => Own(at).Select((own, band) =>
                Summarize([.. neighbors[i].Select(k => Own(kept[k])[band]).Where(double.IsFinite).Order()], statistic) ?? own).ToArray())];
            IDataView[] views =
            [
                _ml.Data.LoadFromRaster(pixels, options),
                _ml.Data.LoadFromRaster(planar, width, height, RasterLayout.Planar, options),
                _ml.Data.AddNeighborhood(_ml.Data.LoadFromRaster(pixels, options), neighbors, statistic),
            ];

            Assert.All(views, view =>
            {
                Assert.Equal(kept.Count, view.GetRowCount());
                Assert.Equal(kept, view.GetColumn<int>("Y").Zip(view.GetColumn<int>("X")));
                Expect.Close(kept.Select(Own), view.Vectors("Features"), 0);
                Expect.Close(expected, view.Vectors("Neighborhood"), 1e-5);
            });
        }
    }

    [Fact]
    public void ScoredRowsGoBackToTheirPixelsInAnyOrder()
    {
        float[,] pixels = { { 0, 0.1f, float.NaN }, { 9, 9.1f, 0.2f } };
        var data = _ml.Data.LoadFromRaster(pixels);
        var scored = Train.AndScore(data, new() { NumberOfClusters = 2 });
        var shuffled = _ml.Data.ShuffleRows(_ml.Data.Cache(scored), seed: 1);

        float[,,] memberships = _ml.Data.CreateRaster(shuffled);

        Assert.Equal(new[,] { { 1, 1, 0 }, { 2, 2, 1 } }, _ml.Data.CreateLabelRaster(shuffled));
        Assert.Equal(pixels.Cast<float>(), _ml.Data.CreateRaster(shuffled, "Features").Cast<float>());
        Assert.Equal((2, 3, 2), (memberships.GetLength(0), memberships.GetLength(1), memberships.GetLength(2)));
        double[][] rows = scored.Memberships();
        Expect.Close([.. rows[..2], [double.NaN, double.NaN], .. rows[2..]], memberships.Cast<float>().Select(u => (double)u).Chunk(2), 0);
    }

    [Fact]
    public void ANeighborhoodFromAListSharesTheFeaturesNormalization()
    {
        var table = Conformance.Conforms.Blobs.AsSingles();
        var normalized = _ml.Transforms.NormalizeMeanVariance("Features").Fit(table).Transform(table);
        int[] classes = Conformance.Conforms.Blobs.Classes;
        var neighbors = Array.ConvertAll(classes, own => Enumerable.Range(0, classes.Length).Where(other => classes[other] == own).Take(3));

        var data = _ml.Data.AddNeighborhood(normalized, neighbors);

        var stage = Train.Stage(data, new() { NumberOfClusters = 3, NeighborhoodColumnName = "Neighborhood" });
        Assert.Empty(stage.Model.Summary.Warnings);
        Assert.Equal(1, _ml.Clustering.EvaluateFuzzy(stage.Transform(data), new() { LabelColumnName = "Label" })
            .LabelAgreement!.AdjustedRandIndex);
    }

    [Fact]
    public void BadShapesAreRefusedWithTheirCause()
    {
        var (load, rows) = (_ml.Data, new double[][] { [1], [2] }.AsDoubles());

        Expect.Error<ArgumentException>(() => load.LoadFromRaster(new float[10], 3, 2, RasterLayout.Planar), "10 values", "3 x 2");
        Expect.Error<ArgumentException>(() => load.LoadFromRaster(new float[0, 4]), "height is 0");
        Expect.Error<ArgumentException>(
            () => load.LoadFromRaster(new float[2, 3], new() { IsMasked = new bool[3, 2] }), "IsMasked", "[y, x]");
        Expect.Error<ArgumentException>(() => load.LoadFromRaster(new float[2, 3], new() { WindowRadius = 0 }), "WindowRadius is 0");
        Expect.Error<ArgumentException>(() => load.AddNeighborhood(rows, [[1]]), "2 rows", "neighbors for 1");
        Expect.Error<ArgumentException>(() => load.AddNeighborhood(rows, [[1], [2]]), "Row 1 has the neighbor 2", "0 to 1");
        Expect.Error<ArgumentException>(() => load.CreateRaster(rows, "Features"), "'X'", "LoadFromRaster");
        Expect.Error<ArgumentException>(() => load.CreateRaster(rows, "Known"), "only numbers");
        Expect.Error<ArgumentException>(() => load.CreateLabelRaster(load.LoadFromRaster(new float[2, 3]), "X"), "must hold keys");
    }

    private static double? Summarize(double[] sorted, NeighborhoodStatistic statistic) =>
        sorted is [] ? null
        : statistic == NeighborhoodStatistic.Mean ? sorted.Average()
        : (sorted[(sorted.Length - 1) / 2] + sorted[sorted.Length / 2]) / 2;
}
