namespace MLNet.FuzzyClustering.Tests.Pipeline;

public sealed class SaveAndLoadTests
{
    private readonly MLContext _ml = new(seed: 1);
    private readonly IDataView _data = ((double[][])[.. DataSets.Wine.Rows, [double.NaN, .. DataSets.Wine.Rows[0][1..]]]).AsSingles();

    [Theory]
    [InlineData(MissingValueHandling.SkipRow, 2)]
    [InlineData(MissingValueHandling.UseAvailable, 1000)]
    public void AStageAloneComesBackWholeAndTyped(MissingValueHandling missingValues, int iterations)
    {
        var stage =
            Train.Stage(_data, new() { NumberOfClusters = 3, MissingValues = missingValues, MaximumNumberOfIterations = iterations });

        var loaded = Assert.IsType<FuzzyClusteringTransformer<FuzzyCMeansModel>>(SavedModels.Load(SavedModels.Save(stage, _data)));

        Expect.SameModel(stage.Model, loaded.Model);
        Expect.SameOutputs(stage.Transform(_data), loaded.Transform(_data));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void APipelineComesBackAndCanBeSavedAgain(bool isLast)
    {
        var pipeline = FitPipeline(isLast);

        var loaded = SavedModels.Load(SavedModels.Save(SavedModels.Load(SavedModels.Save(pipeline, _data)), _data));

        Expect.SameModel(FindModel(pipeline), FindModel(loaded));
        Expect.SameOutputs(pipeline.Transform(_data), loaded.Transform(_data));
        Assert.Equal(pipeline.Transform(_data).Schema.Select(c => c.ToString()), loaded.Transform(_data).Schema.Select(c => c.ToString()));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public async Task AnotherProcessLoadsAPipelineWithNoRegistration(bool isLast)
    {
        using var folder = new TemporaryFolder();
        var (model, input, output) = (folder.PathOf("model.zip"), folder.PathOf("input.idv"), folder.PathOf("output.idv"));
        var pipeline = FitPipeline(isLast);
        _ml.Model.Save(pipeline, _data.Schema, model);
        using (var stream = File.Create(input))
            _ml.Data.SaveAsBinary(_data, stream);

        await OtherProcess.Run("ModelHost", [model, input, output]);

        using var scored = (IDisposable)_ml.Data.LoadFromBinary(output);
        Expect.SameOutputs(pipeline.Transform(_data), (IDataView)scored);
    }

    /// <summary>Fixtures/README.md says what the file holds, and why it is kept.</summary>
    [Fact]
    public void AFileOfFormatVersionOneLoadsWhole()
    {
        var loaded = _ml.Model.Load(Path.Combine(AppContext.BaseDirectory, "Fixtures", "fuzzy-c-means.v1.zip"), out _);

        var model = FindModel(loaded);
        double[][] centers = [[5.8889, 2.7611, 4.3640, 1.3973], [5.0040, 3.4141, 1.4828, 0.2535], [6.7750, 3.0524, 5.6468, 2.0535]];
        Expect.Close(centers, model.Centers, 1e-4);
        Assert.Equal((2, MissingValueHandling.UseAvailable), (model.Fuzzifier, model.MissingValues));
        Assert.Equal((true, 1), (model.Summary.Converged, model.Summary.SkippedRows));
        Assert.Equal(60.50571, model.Summary.Objective, 1e-4);
        Expect.Mentions(Assert.Single(model.Summary.Warnings), "Skipped 1 row");

        double[][] rows = [[5, 3, 1.5, 0.25], [7, double.NaN, 5.5, 2]];
        var scored = loaded.Transform(rows.AsSingles());
        Expect.Close(rows.Select(row => PlainFuzzyCMeans.Memberships(row, centers, 2)), scored.Vectors("Degrees"), 1e-4);
        Expect.Close(
            rows.Select(row => centers.Select(center => PlainFuzzyCMeans.Distance(row, center))), scored.Vectors("Distances"), 1e-2);
        Assert.Equal(["Cluster 2", "Cluster 3"], scored.GetColumn<string>("Name"));
    }

    private static FuzzyCMeansModel FindModel(ITransformer pipeline) =>
        ((IEnumerable<ITransformer>)pipeline).OfType<FuzzyClusteringTransformer<FuzzyCMeansModel>>().Single().Model;

    private ITransformer FitPipeline(bool isLast)
    {
        var start = _ml.Transforms.NormalizeMeanVariance("Features", fixZero: false).Append(Train.Trainer(new() { NumberOfClusters = 3 }));
        return isLast
            ? start.Fit(_data)
            : start.Append(_ml.Transforms.Conversion.MapKeyToValue("Name", "PredictedLabel"))
                .Append(_ml.Transforms.Concatenate("Both", "Features", "Membership")).Fit(_data);
    }
}
