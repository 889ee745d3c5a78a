using System.Security.Cryptography;
using MLNet.FuzzyClustering.Pipeline.Persistence;

namespace MLNet.FuzzyClustering.Tests.Conformance;

/// <summary>What every fitted stage does in a pipeline.</summary>
public sealed class StageConformanceTests
{
    private readonly MLContext _ml = new(seed: 1);
    private readonly IDataView _data = Conforms.Blobs.AsSingles();

    public static TheoryData<string> Subjects => Subject.Names();

    [Theory]
    [MemberData(nameof(Subjects))]
    [Trait("Category", "Quick")]
    public void TheColumnsAreThoseThatTheEstimatorPromised(string name)
    {
        var trainer = Subject.All[name].Create(3);
        var scored = trainer.Fit(_data).Transform(_data);
        var schema = scored.Schema;

        Assert.Equal(Shapes.Describe(trainer.GetOutputSchema(Shapes.Of(_data))), Shapes.Describe(Shapes.Of(scored)));
        Assert.Equal(new VectorDataViewType(NumberDataViewType.Single, 3), schema["Membership"].Type);
        Assert.Equal(new VectorDataViewType(NumberDataViewType.Single, 3), schema["Score"].Type);
        Assert.Equal(new KeyDataViewType(typeof(uint), 3), schema["PredictedLabel"].Type);
        Assert.True(schema["Membership"].HasSlotNames());
        Assert.Equal(Subject.All[name].HasNoise, schema.GetColumnOrNull("Noise")?.Type == NumberDataViewType.Single);
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    [Trait("Category", "Quick")]
    public void DefaultOptionsFindSeparateBlobsAndNumberThemBySize(string name)
    {
        var stage = Subject.All[name].Fit(_data, 3);

        Conforms.Usable(Subject.All[name], stage, _data);
        Assert.Equal(Conforms.Blobs.Classes.Select(c => c + 1), stage.Transform(_data).Labels());
        Assert.True(stage.Model.Summary.Converged);
        Assert.Empty(stage.Model.Summary.Warnings);
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    [Trait("Category", "Quick")]
    public void ALoadedStageHasTheSameTypeParametersAndOutputs(string name)
    {
        var stage = Subject.All[name].Fit(_data, 3);

        Conforms.Same(stage, (FuzzyClusteringTransformer)SavedModels.Load(SavedModels.Save(stage, _data)), _data);
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void DamageUnderARightChecksumIsAClearErrorOrAModelThatScores(string name)
    {
        var options = Subject.All[name].CreateOptions(2);
        options.MaximumNumberOfIterations = 1;
        Subject.TrySet(options, "MaximumNumberOfLandmarks", 12);
        var model = Subject.All[name].Create(options).Fit(_data).Model;

        // The summary for drift has the same fields in every model, so one of them has it damaged.
        model.Summary.Baseline = name == "HardCMeans" ? model.Summary.Baseline : null;
        byte[] body = ModelPayload.Write(model, options.Columns)[..^SHA256.HashSizeInBytes];
        static void Use(byte[] bytes) =>
            ModelPayload.Read([.. bytes, .. SHA256.HashData(bytes)]).Model.GetMemberships([1f, 2, 3], new float[2]);

        for (int at = 0; at < body.Length; at++)
        {
            Assert.Throws<InvalidDataException>(() => Use(body[..at]));
            var error = Record.Exception(() => Use([.. body[..at], (byte)~body[at], .. body[(at + 1)..]]));
            Assert.True(error is null or InvalidDataException, $"At {at}: {error}");
        }
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    [Trait("Category", "Quick")]
    public void APredictionEngineAndTheModelGiveWhatTransformGives(string name)
    {
        var stage = Subject.All[name].Fit(_data, 3);
        var outputs = Conforms.Outputs(stage, _data);
        using var engine = _ml.Model.CreatePredictionEngine<Input<float>, Prediction>(stage, inputSchemaDefinition: Views.Schema<float>(3));

        float[] direct = new float[3];
        foreach (var (i, row) in Conforms.Blobs.Rows.Index())
        {
            var predicted = engine.Predict(new() { Features = row.ToSingles() });
            stage.Model.GetMemberships(row.ToSingles(), direct);
            Assert.Equal(outputs["Membership"][i].ToSingles(), predicted.Membership);
            Assert.Equal(outputs["Score"][i].ToSingles(), predicted.Score);
            Assert.Equal(outputs["PredictedLabel"][i][0], predicted.PredictedLabel);
            Assert.Equal(predicted.Membership, direct);
        }
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    [Trait("Category", "Quick")]
    public void ARowOnACenterOrFarFromAllIsScoredAndOneThatIsNotFiniteGetsLabelZero(string name)
    {
        var stage = Subject.All[name].Fit(_data, 3);
        double[][] odd = [.. stage.Model.Centers.Select(center => center.ToArray()), [1e30, -1e30, 1], [1e100, 0, 0]];
        double[][] broken = [[1, double.PositiveInfinity, 1], [double.NaN, 1, 1]];
        if (Subject.All[name].UsesMissingValues)
            (odd, broken) = ([.. odd, broken[1]], broken[..1]);

        Conforms.Usable(Subject.All[name], stage, odd.AsDoubles());
        Assert.Equal([1, 2, 3], stage.Transform(odd.AsDoubles()).Labels()[..3]);
        Assert.All(Conforms.Outputs(stage, broken.AsDoubles()), column => Assert.All(
            column.Value.SelectMany(row => row), value => Assert.Equal(column.Key == "PredictedLabel" ? 0 : double.NaN, value)));
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    [Trait("Category", "Quick")]
    public void TheStockEvaluatorAndOursReadItsColumns(string name)
    {
        var stage = Subject.All[name].Fit(_data, 3);
        var scored = stage.Transform(_data);

        var stock = _ml.Clustering.Evaluate(scored, labelColumnName: "Label");
        var ours = _ml.Clustering.EvaluateFuzzy(scored, new() { LabelColumnName = "Label", Fuzzifier = 2 });

        Assert.Equal(1, stock.NormalizedMutualInformation, 1e-9);
        Assert.Equal(1, ours.LabelAgreement!.AdjustedRandIndex, 1e-9);
        double[][] centers = [.. stage.Model.Centers.Select(center => center.ToArray())], rows = Subject.All[name].IsDirectional
            ? [.. Conforms.Blobs.Rows.Select(row => row.Select(value => value / Math.Sqrt(row.Sum(x => x * x))).ToArray())]
            : Conforms.Blobs.Rows;
        double scatter = rows.Zip(scored.Memberships(), (row, degrees) =>
            centers.Zip(degrees, (center, u) => u * u * DataSets.SquaredDistance(row, center)).Sum()).Average();
        double gap = centers.Select((center, c) => DataSets.SquaredDistance(center, centers[(c + 1) % 3])).Min();
        Expect.Relative(scatter / gap, ours.XieBeni, 1e-4);
    }
}
