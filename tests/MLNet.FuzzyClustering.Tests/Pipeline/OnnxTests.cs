using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Pipeline;

/// <summary>ONNX Runtime against the stage itself, whose values other tests hold against plain calculations.</summary>
public sealed class OnnxTests
{
    private readonly MLContext _ml = new(seed: 1);

    public static TheoryData<string> Exportable => Subject.Names(HasClosedForm);

    public static TheoryData<string> Others => Subject.Names(subject => !HasClosedForm(subject));

    [Theory]
    [MemberData(nameof(Exportable))]
    public void EveryColumnIsTheSameForABatchAndForSingleRows(string name)
    {
        double[][] iris = DataSets.Iris.Rows;
        var stage = Subject.All[name].Fit(iris.AsSingles(), 3, options => options.MaximumNumberOfIterations = 10);
        double[][] odd =
        [
            .. stage.Model.Centers.Select(center => center.ToArray()), [0, 0, 0, 0], [500, -300, 2, 1], [1e30, -1e30, 1, 1],
            [double.NaN, 3, 4, 1], [5, double.PositiveInfinity, 4, 1], [double.NaN, double.NaN, double.NaN, double.NaN],
        ];

        using var onnx = new OnnxModel(stage, iris.AsSingles());

        AssertSame(stage, onnx, [.. iris, .. odd], rows => rows.AsSingles());
        Assert.All([iris[0], iris[70], .. odd], row => AssertSame(stage, onnx, [row], rows => rows.AsSingles()));
    }

    [Theory]
    [MemberData(nameof(Exportable))]
    public void ALoadedStageExportsDoublesFarFromTheOriginInTheOldestOpset(string name)
    {
        double[][] moved = Conforms.Blobs.Rows.Map((value, j) => value + (1e9 * (j + 1)));
        var fitted = Subject.All[name].Fit(moved.AsDoubles(), 3, options => options.MaximumNumberOfIterations = 3);
        var stage = (FuzzyClusteringTransformer)SavedModels.Load(SavedModels.Save(fitted, moved.AsDoubles()));

        using var onnx = new OnnxModel(stage, moved.AsDoubles(), opset: 9);

        AssertSame(stage, onnx, [.. moved, .. stage.Model.Centers.Select(center => center.ToArray())], rows => rows.AsDoubles());
    }

    [Theory]
    [MemberData(nameof(Others))]
    public void AModelWithoutAClosedFormThrowsAndSaysWhy(string name)
    {
        var data = Conforms.Blobs.AsSingles();
        var stage = Subject.All[name].Fit(data, 3, options => options.MaximumNumberOfIterations = 1);

        Expect.Error<NotSupportedException>(
            () => new OnnxModel(stage, data), stage.Model.GetType().Name, "cannot be exported to ONNX",
            stage.Model is FuzzyEMModel ? "integrals" : "come from a search");
    }

    [Theory]
    [InlineData(1.01)]
    [InlineData(20)]
    public void ARowOnACenterBelongsToItWhateverTheFuzzifier(double fuzzifier)
    {
        var data = DataSets.Wine.Rows.AsDoubles();
        var stage = Train.Stage(data, new() { NumberOfClusters = 3, Fuzzifier = fuzzifier, MaximumNumberOfIterations = 3 });
        using var onnx = new OnnxModel(stage, data);

        var outputs = onnx.Run([.. stage.Model.Centers.Select(center => center.ToArray())], ["Membership"]);

        Expect.Close([[1, 0, 0], [0, 1, 0], [0, 0, 1]], outputs["Membership"], 0);
        AssertSame(stage, onnx, DataSets.Wine.Rows, rows => rows.AsDoubles());
    }

    [Theory]
    [InlineData("FuzzyCMeans")]
    [InlineData("FuzzyCMeans.Manhattan")]
    [InlineData("PossibilisticFuzzyCMeans")]
    public void AModelThatUsesTheAvailableFeaturesDoesSoInOnnx(string name)
    {
        double[][] rows = [.. DataSets.Iris.Rows.Select((row, i) => row.Select((x, j) => i % 7 == j ? double.NaN : x).ToArray())];
        var stage = Subject.All[name].Fit(
            rows.AsSingles(), 3, options => Subject.TrySet(options, "MissingValues", MissingValueHandling.UseAvailable));
        using var onnx = new OnnxModel(stage, rows.AsSingles());

        Assert.DoesNotContain([0.0], onnx.Run(rows, ["PredictedLabel"])["PredictedLabel"]);
        double[][] broken = [[.. rows[0].Select(_ => double.NaN)], [1, double.NegativeInfinity, 1, 1], [1, double.PositiveInfinity, 1, 1]];
        AssertSame(stage, onnx, [.. rows, .. broken], view => view.AsSingles());
    }

    [Theory]
    [InlineData("FuzzyCMeans", 1, 1)]
    [InlineData("GaussianMixture", 1, 1)]
    [InlineData("FuzzyCMeans", 5, 400)]
    [InlineData("GaussianMixture.Diagonal", 3, 1500)]
    public void AnyNumberOfClustersAndFeaturesExports(string name, int clusters, int features)
    {
        double[][] rows = DataSets.WideBlobs(features, gap: 20, [.. Enumerable.Repeat(20, clusters)], seed: 1).Rows;
        var stage = Subject.All[name].Fit(rows.AsSingles(), clusters, options => options.MaximumNumberOfIterations = 2);
        using var onnx = new OnnxModel(stage, rows.AsSingles());

        AssertSame(stage, onnx, rows, view => view.AsSingles());
    }

    [Fact]
    public void StagesAmongStockOnesExportAndRunInMLNetsOwnOnnxStage()
    {
        var data = DataSets.Wine.AsSingles();
        var model = _ml.Transforms.NormalizeMeanVariance("Features", fixZero: false)
            .Append(_ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 6))
            .Append(_ml.Transforms.Concatenate("Both", "Features", "Membership"))
            .Append(_ml.Clustering.Trainers.FuzzyCMeans(featureColumnName: "Both", numberOfClusters: 3))
            .Append(_ml.Transforms.Conversion.MapKeyToValue("Name", "PredictedLabel"))
            .Fit(data);
        using var folder = new TemporaryFolder();
        using (var file = File.Create(folder.PathOf("model.onnx")))
            _ml.Model.ConvertToOnnx(model, data, file);

        using var onnx = _ml.Transforms.ApplyOnnxModel(folder.PathOf("model.onnx")).Fit(data);

        var (expected, actual) = (model.Transform(data), onnx.Transform(data));
        Expect.Close(expected.Memberships(), actual.Memberships(), 1e-4);
        Assert.Equal(expected.GetColumn<string>("Name"), actual.GetColumn<string[]>("Name").Select(names => names.Single()));
    }

    [Fact]
    public void AStageWhoseFeaturesMLNetLeftOutThrowsAndItsCureWorks()
    {
        var data = DataSets.Iris.AsSingles();
        var model = _ml.Transforms.NormalizeBinning("Features").Append(_ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 2)).Fit(data);
        var prepared = model.First().Transform(data);
        var features = _ml.Data.Cache(_ml.Transforms.SelectColumns("Features").Fit(prepared).Transform(prepared));

        Expect.Error<NotSupportedException>(() => new OnnxModel(model, data), "'Features'", "earlier stage", "SelectColumns");
        using var onnx = new OnnxModel(model.LastTransformer, features);
        Expect.Close(model.Transform(data).Memberships(), onnx.Run(prepared.Vectors("Features"), ["Membership"])["Membership"], 1e-4);
    }

    private static bool HasClosedForm(Subject subject) => subject.CreateOptions(1) is not
        (FuzzyEMTrainer.Options or FuzzyGraphClusteringTrainer.Options or BayesianFuzzyClusteringTrainer.Options { Alpha: not 1 }
            or BayesianFuzzyClusteringTrainer.Options { Fuzzifier: 1 });

    private static void AssertSame(ITransformer stage, OnnxModel onnx, double[][] rows, Func<double[][], IDataView> toView)
    {
        var expected = Conforms.Outputs(stage, toView(rows));
        var actual = onnx.Run(rows, expected.Keys);
        foreach (var (column, values) in expected)
        {
            Assert.Equal(values.Select(row => row.Length), actual[column].Select(row => row.Length));
            foreach (var (i, row) in values.Index())
            {
                Assert.True(
                    row.Zip(actual[column][i]).All(pair => Expect.IsClose(pair.First, pair.Second, 1e-4)),
                    $"{column} of [{string.Join(", ", rows[i])}]: [{string.Join(", ", actual[column][i])}] for [{string.Join(", ", row)}]");
            }
        }
    }
}
