using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Spatial;

public sealed class SpatialTermTests
{
    private const int Side = 96;

    private static readonly double[][] Rows = DataSets.Iris.Rows, Start = [[5, 3, 2, 0], [6, 3, 4, 1], [7, 3, 6, 2]];

    // Each flower's neighbor is the next one. Some have no neighbors, or none with a petal width.
    private static readonly double[][] Neighbors = [.. Rows.Select((_, i) =>
        Rows[(i + 1) % Rows.Length].Select((value, j) => i % 11 == 0 || (i % 7 == 0 && j == 3) ? double.NaN : value).ToArray())];

    // A disk on two bands.
    private static readonly int[] Levels = [.. from y in Enumerable.Range(0, Side) from x in Enumerable.Range(0, Side)
        select double.Hypot(x - 58, y - 48) < 28 ? 2 : x < 33 ? 0 : 1];

    private readonly MLContext _ml = new(seed: 1);

    [Theory]
    [InlineData(2, 1, null, 1)]
    [InlineData(1.5, 4, null, 1e-200)]
    [InlineData(2, 0.3, 1.2, 1)]
    [InlineData(2, 0, null, 1)]
    [Trait("Category", "Kernel")]
    public void AStepAndTheScoresAreThoseOfAPlainLoop(double m, double alpha, double? noise, double unit)
    {
        double Mean(int i, int j) => double.IsNaN(Neighbors[i][j]) ? Rows[i][j] : Neighbors[i][j];
        double[] Distances(int i, IEnumerable<IReadOnlyList<double>> centers) =>
        [
            .. centers.Select(v =>
                DataSets.SquaredDistance(Rows[i], v) + (alpha * DataSets.SquaredDistance(v.Select((_, j) => Mean(i, j)), v))),
            .. noise is { } length ? [(1 + alpha) * length * length] : Array.Empty<double>(),
        ];
        double[] Memberships(double[] d) => Array.ConvertAll(d, own => 1 / d.Sum(other => Math.Pow(own / other, 1 / (m - 1))));
        double[][] weights = [.. Rows.Select((_, i) => Array.ConvertAll(Memberships(Distances(i, Start)), u => Math.Pow(u, m)))];
        double[][] centers = [.. Start.Select((center, c) => center.Select((_, j) =>
            weights.Select((w, i) => w[c] * (Rows[i][j] + (alpha * Mean(i, j)))).Sum() / weights.Sum(w => w[c] * (1 + alpha))).ToArray())];
        double[][] distances = [.. Rows.Select((_, i) => Distances(i, centers))];
        var data = View(Rows.Map((x, _) => x * unit), Neighbors.Map((x, _) => x * unit));
        var options = new Options { NeighborhoodColumnName = "Neighborhood", SpatialWeight = alpha, Fuzzifier = m, NoiseDistance = noise };

        var stage = Train.Stage(data, Train.Steps(options, Start.Map((x, _) => x * unit), iterations: 1));

        Expect.Close(centers, stage.Model.Centers.Map((x, _) => x / unit), 1e-5);
        Expect.Close(distances.Select(d => Memberships(d)[..3]), stage.Transform(data).Memberships(), 1e-5);
        Expect.Close(distances.Select(d => d[..3].Select(x => x * unit * unit)), stage.Transform(data).Vectors("Score"), 2e-4);
        double objective = distances.Sum(d => d.Zip(Memberships(d), (distance, u) => Math.Pow(u, m) * distance).Sum());
        Expect.Relative(objective * unit * unit, stage.Model.Summary.Objective, 1e-5);
    }

    /// <summary>Three gray levels 1 apart, with noise of deviation 0.5, of which the best rule for single pixels gets 79% right.</summary>
    [Theory]
    [InlineData(null, 0.75, 0.81)]
    [InlineData("Neighborhood", 0.96, 1)]
    public void TheDefaultWeightSegmentsANoisyImage(string? neighborhood, double least, double most)
    {
        var random = new Random(1);

        double share = ShareOfRightPixels(level => level + (0.5 * random.NextGaussian()), NeighborhoodStatistic.Mean, neighborhood);

        Assert.InRange(share, least, most);
    }

    [Fact]
    public void TheMedianWithstandsSaltAndPepper()
    {
        double Share(NeighborhoodStatistic statistic)
        {
            var random = new Random(2);
            double Disturb(int level) => random.NextDouble() < 0.15 ? (4 * random.Next(2)) - 1 : level + (0.1 * random.NextGaussian());
            return ShareOfRightPixels(Disturb, statistic, "Neighborhood", weight: 10);
        }

        Assert.InRange(Share(NeighborhoodStatistic.Median), 0.98, 1);
        Assert.InRange(Share(NeighborhoodStatistic.Mean), 0, 0.95);
    }

    [Theory]
    [InlineData(MissingValueHandling.SkipRow, null)]
    [InlineData(MissingValueHandling.UseAvailable, 2.0)]
    public void ALoadedStageAnEngineOnnxAndTheModelAgree(MissingValueHandling missing, double? noise)
    {
        double[][] rows = [.. Rows[..12], [6, double.NaN, 4, 1], Rows[99]];
        double[][] neighbors = [.. Neighbors[..13], [6, double.PositiveInfinity, 4, 1]];
        var stage = Train.Stage(
            View(Rows, Neighbors),
            new() { NeighborhoodColumnName = "Neighborhood", NumberOfClusters = 3, MissingValues = missing, NoiseDistance = noise });
        var data = View(rows, neighbors);
        var expected = Conforms.Outputs(stage, data);

        Conforms.Same(stage, (FuzzyClusteringTransformer)SavedModels.Load(SavedModels.Save(stage, data)), data);
        Assert.Equal([missing == MissingValueHandling.SkipRow, true], expected["PredictedLabel"][12..].Select(label => label[0] == 0));
        using var onnx = new OnnxModel(stage, data);
        Assert.All(onnx.Run(rows, expected.Keys, neighbors), column => Expect.Close(expected[column.Key], column.Value, 1e-4));
        using var engine = _ml.Model.CreatePredictionEngine<Pixel, Prediction>(stage, inputSchemaDefinition: Schema(4));
        float[] direct = new float[3];
        foreach (var (i, row) in rows.Index())
        {
            stage.Model.GetMemberships(row, neighbors[i], direct);
            Assert.Equal(expected["Membership"][i].ToSingles(), direct);
            Assert.Equal(direct, engine.Predict(new() { Features = row, Neighborhood = neighbors[i] }).Membership);
        }

        stage.Model.GetMemberships(rows[0].ToSingles(), neighbors[0].ToSingles(), direct);
        Expect.Close([expected["Membership"][0]], [direct.Select(degree => (double)degree)], 1e-5);
    }

    [Fact]
    public void FloatsAndDoublesThreadsAndStreamingGiveTheSameModel()
    {
        var random = new Random(3);
        float[] values =
            [.. Enumerable.Range(0, 250 * 200 * 3).Select(i => i % 997 == 0 ? float.NaN : (i / 50_000) + (float)random.NextGaussian())];
        var data = _ml.Data.LoadFromRaster(values, 250, 200, RasterLayout.Interleaved);
        FuzzyClusteringTransformer<FuzzyCMeansModel> Fit(IDataView rows, int threads, int? budget) => Train.Stage(rows, new()
        {
            NeighborhoodColumnName = "Neighborhood",
            NumberOfClusters = 3,
            MissingValues = MissingValueHandling.UseAvailable,
            NumberOfThreads = threads,
            MemoryBudgetMb = budget,
        });

        var single = Fit(data, threads: 1, budget: null);

        Expect.SameModel(single.Model, Fit(data, threads: 3, budget: 1).Model);
        Expect.Close(single.Model.Centers, Fit(View(data.Vectors("Features"), data.Vectors("Neighborhood")), 1, null).Model.Centers, 1e-5);
        Assert.False(_ml.Clustering.EvaluateDrift(single, data).HasDrifted);
    }

    [Fact]
    public void RetrainingKeepsTheWeightAndNeedsTheColumn()
    {
        var (data, usual) = (View(Rows, Neighbors), Train.Trainer(new() { NeighborhoodColumnName = "Neighborhood" }));
        var first = Train.Model(data, new() { NeighborhoodColumnName = "Neighborhood", SpatialWeight = 0.5, NumberOfClusters = 3 });
        var heavier = Train.Trainer(new() { NeighborhoodColumnName = "Neighborhood", SpatialWeight = 2 });

        Assert.Equal(0.5, usual.Fit(data, first).Model.SpatialWeight);
        Expect.Close(first.Centers, usual.Update(first, data).Model.Centers, 1e-3);
        Assert.Equal(2, heavier.Fit(data, first).Model.SpatialWeight);
        Expect.Error<ArgumentException>(() => heavier.Update(first, data), "SpatialWeight is 2", "0.5");
        Expect.Error<ArgumentException>(() => Train.Trainer(new()).Fit(data, first), "with a neighborhood column");
    }

    [Fact]
    public void AnUnsuitableNeighborhoodIsRefusedOrWarnedOf()
    {
        var (data, trainer) =
            (View(Rows, Neighbors), Train.Trainer(new() { NeighborhoodColumnName = "Neighborhood", NumberOfClusters = 3 }));
        IDataView After(IEstimator<ITransformer> step) => step.Fit(data).Transform(data);

        Expect.Error<ArgumentException>(() => trainer.Fit(Rows.AsDoubles()), "neighborhood column 'Neighborhood'", "LoadFromRaster");
        Expect.Error<ArgumentException>(() => trainer.GetOutputSchema(Shapes.Of(Rows.AsDoubles())), "neighborhood column");
        Expect.Error<ArgumentException>(() => trainer.Fit(data).Transform(Rows.AsDoubles()), "neighborhood column");
        Expect.Error<ArgumentException>(
            () => trainer.Fit(After(_ml.Transforms.Concatenate("Neighborhood", "Features", "Features"))), "8 values", "has 4");
        Expect.Error<ArgumentException>(() => Train.Trainer(new() { SpatialWeight = 2 }), "SpatialWeight", "NeighborhoodColumnName");
        Expect.Error<ArgumentException>(
            () => Train.Trainer(new() { NeighborhoodColumnName = "Neighborhood", Distance = DistanceMetric.Manhattan }), "Euclidean");
        Assert.Contains(
            trainer.Fit(After(_ml.Transforms.NormalizeMinMax("Features"))).Model.Summary.Diagnostics,
            warning => warning.Code == DiagnosticCode.NeighborhoodInOtherUnits);
    }

    /// <summary>
    /// A picture from <c>ExtractPixels</c> is one vector of three dimensions, which may exceed a trainer's limit on features.
    /// </summary>
    [Theory]
    [InlineData("FuzzyCMeans", 20)]
    [InlineData("GaussianMixture", 20)]
    [InlineData("FuzzyCMeans", 600)]
    public void AWholeImageInOneRowPointsToTheRecipe(string name, int side)
    {
        var schema = Views.Schema<float>(1);
        schema["Features"].ColumnType = new VectorDataViewType(NumberDataViewType.Single, 3, side, side);
        var image = _ml.Data.LoadFromEnumerable([new Input<float> { Features = new float[3 * side * side] }], schema);

        Expect.Error<InvalidOperationException>(
            () => Subject.All[name].Fit(image, 3), "only 1 distinct row", "ExtractPixels", "LoadFromRaster");
    }

    [Fact]
    public void AFillValueIsFoundThoughTheMeanSmearsIt()
    {
        var random = new Random(1);
        var pixels = LoadScene(level => random.Next(200) == 0 ? -9999 : level + (0.5 * random.NextGaussian()));

        var model = Train.Model(pixels, new() { NumberOfClusters = 3, NeighborhoodColumnName = "Neighborhood" });

        Expect.Mentions(model.Summary.Diagnostics.Single(each => each.Code == DiagnosticCode.FillValue).Message, "-9999", "NoDataValue");
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ASweepFindsTheThreeLevelsAndADescriptionIsOfThePixelsOwnValues(int seed)
    {
        var random = new Random(seed);
        var pixels = LoadScene(level => level + (0.5 * random.NextGaussian()));

        var best = _ml.Clustering.SweepClusterCount(
            pixels,
            count => Train.Trainer(new() { NumberOfClusters = count, NeighborhoodColumnName = "Neighborhood" }),
            new() { MaximumNumberOfClusters = 6 }).Best;

        Assert.Equal(3, best.NumberOfClusters);
        var described = _ml.Clustering.DescribeClusters(best.Model.Transform(pixels)).AllRows.Where(column => column.IsClusteredOn);
        Assert.StartsWith("Features", Assert.Single(described).Name, StringComparison.Ordinal);
    }

    private static SchemaDefinition Schema(int dimensions)
    {
        var schema = SchemaDefinition.Create(typeof(Pixel));
        schema.ForEach(column => column.ColumnType = new VectorDataViewType(NumberDataViewType.Double, dimensions));
        return schema;
    }

    private IDataView View(double[][] rows, double[][] neighbors) =>
        _ml.Data.LoadFromEnumerable(
            rows.Zip(neighbors, (x, mean) => new Pixel { Features = x, Neighborhood = mean }), Schema(rows[0].Length));

    private IDataView LoadScene(Func<int, double> disturb, NeighborhoodStatistic statistic = default) => _ml.Data.LoadFromRaster(
        Array.ConvertAll(Levels, level => (float)disturb(level)), Side, Side, RasterLayout.Planar, new() { Statistic = statistic });

    /// <summary>Segments the scene, and returns the share of pixels whose cluster has the rank of their gray level.</summary>
    private double ShareOfRightPixels(
        Func<int, double> disturb, NeighborhoodStatistic statistic, string? neighborhood, double? weight = null)
    {
        var data = LoadScene(disturb, statistic);
        var options = new Options { NumberOfClusters = 3, NeighborhoodColumnName = neighborhood };
        if (weight is not null)
            options.SpatialWeight = weight.Value;
        var stage = Train.Stage(data, options);
        int Rank(int label) => stage.Model.Centers.Count(center => center[0] < stage.Model.Centers[label - 1][0]);
        return _ml.Data.CreateLabelRaster(stage.Transform(data)).Cast<int>().Zip(Levels)
            .Average(pixel => Rank(pixel.First) == pixel.Second ? 1 : 0);
    }

    private sealed class Pixel
    {
        public double[]? Features { get; set; }

        public double[]? Neighborhood { get; set; }
    }
}
