using Microsoft.Data.Analysis;

namespace MLNet.FuzzyClustering.Tests.Pipeline;

/// <summary>The stage beside ML.NET's own transforms, trainers and evaluators.</summary>
public sealed class StockStageTests
{
    private readonly MLContext _ml = new(seed: 1);
    private readonly LabeledRows _blobs = DataSets.Around([[0, 0], [12, 0], [0, 12]], [120, 100, 80], new Random(1));

    private FuzzyCMeansTrainer Trainer => _ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3);

    [Fact]
    public void TheStockEvaluatorReadsTheScores()
    {
        var data = _blobs.AsSingles();
        var pipeline = _ml.Transforms.Conversion.MapValueToKey("Label").Append(Trainer).Fit(data);

        var metrics = _ml.Clustering.Evaluate(pipeline.Transform(data), labelColumnName: "Label", featureColumnName: "Features");

        var centers = pipeline.LastTransformer.Model.Centers;
        Expect.Relative(
            _blobs.Rows.Average(row => centers.Min(center => DataSets.SquaredDistance(row, center))), metrics.AverageDistance, 1e-5);
        Assert.Equal(1, metrics.NormalizedMutualInformation, 1e-9);

        // Unit blobs have a mean radius of 1.25, and these are 12 apart.
        Assert.Equal(2 * 1.25 / 12, metrics.DaviesBouldinIndex, 0.03);
    }

    [Fact]
    public void TheStockEvaluatorLeavesOutRowsThatCannotBeScored()
    {
        double[][] withGap = [[double.NaN, 0], .. _blobs.Rows];
        var stage = Trainer.Fit(_blobs.AsSingles());

        Assert.Equal(
            _ml.Clustering.Evaluate(stage.Transform(_blobs.AsSingles())).AverageDistance,
            _ml.Clustering.Evaluate(stage.Transform(withGap.AsSingles())).AverageDistance);
    }

    [Fact]
    public void CrossValidateTrainsAndScoresEachFold()
    {
        var pipeline = _ml.Transforms.Conversion.MapValueToKey("Label").Append(Trainer);

        var folds = _ml.Clustering.CrossValidate(_blobs.AsSingles(), pipeline, numberOfFolds: 3, "Label", "Features");

        Assert.Equal(300, folds.Sum(fold => fold.ScoredHoldOutSet.Labels().Length));
        Assert.All(folds, fold => Assert.Equal(1, fold.Metrics.NormalizedMutualInformation, 1e-9));

        // The mean squared distance in a unit blob is its number of dimensions.
        Assert.Equal(2, folds.Average(fold => fold.Metrics.AverageDistance), 0.4);
    }

    [Fact]
    public void MembershipsLetALinearClassifierLearnExclusiveOr()
    {
        var corners = DataSets.Around([[0, 0], [12, 0], [0, 12], [12, 12]], [80, 80, 80, 80], new Random(1));
        var data = (corners with { Classes = [.. corners.Classes.Select(corner => corner is 1 or 2 ? 1 : 0)] }).AsSingles();
        var pipeline = _ml.Transforms.Conversion.MapValueToKey("Label")
            .Append(_ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 4))
            .Append(_ml.MulticlassClassification.Trainers.LbfgsMaximumEntropy(featureColumnName: "Membership"));

        Assert.Equal(1, _ml.MulticlassClassification.Evaluate(pipeline.Fit(data).Transform(data)).MicroAccuracy);
    }

    [Fact]
    public void MapKeyToValueNamesTheCluster()
    {
        double[][] rows = [[0, 0], [0, 12], [double.NaN, 0]];

        var pipeline = Trainer.Append(_ml.Transforms.Conversion.MapKeyToValue("Name", "PredictedLabel")).Fit(_blobs.AsSingles());

        Assert.Equal(["Cluster 1", "Cluster 3", ""], pipeline.Transform(rows.AsSingles()).GetColumn<string>("Name"));
    }

    [Fact]
    public void TwoStagesShareAPipelineAndItsFile()
    {
        var data = _blobs.AsSingles();
        var second = Train.Trainer(new()
        {
            FeatureColumnName = "Membership",
            MembershipColumnName = "Coarse",
            PredictedLabelColumnName = "CoarseLabel",
            ScoreColumnName = "CoarseScore",
            NumberOfClusters = 2,
        });

        var pipeline = Train.Trainer(new() { NumberOfClusters = 3 }).Append(second).Fit(data);
        var scored = SavedModels.Load(SavedModels.Save(pipeline, data)).Transform(data);

        var first = Train.AndScore(data, new() { NumberOfClusters = 3 });
        Expect.SameOutputs(first, scored);
        Expect.Close(
            Train.AndScore(first.Memberships().AsSingles(), new() { NumberOfClusters = 2 }).Memberships(), scored.Vectors("Coarse"), 1e-4);
    }

    [Fact]
    public void ADataFrameCanBeTheInput()
    {
        var frame = new DataFrame(
            new SingleDataFrameColumn("X", _blobs.Rows.Select(row => (float)row[0])),
            new SingleDataFrameColumn("Y", _blobs.Rows.Select(row => (float)row[1])));

        var pipeline = _ml.Transforms.Concatenate("Features", "X", "Y").Append(Train.Trainer(new() { NumberOfClusters = 3 }));
        var scored = pipeline.Fit(frame).Transform(frame);

        Expect.SameOutputs(Train.AndScore(_blobs.AsSingles(), new() { NumberOfClusters = 3 }), scored);
    }

    [Fact]
    public void SparseFeaturesGiveWhatDenseOnesGive()
    {
        string[] words = ["ale", "stout", "lager", "oak", "elm", "ash", "yew"];
        var texts = _ml.Data.LoadFromEnumerable(Enumerable.Range(0, 60).Select(i => new Note($"{words[i % 7]} {words[i % 3]}")));
        var sparse = _ml.Transforms.Text.ProduceHashedWordBags("Features", "Text", numberOfBits: 6).Fit(texts).Transform(texts);
        Assert.All(sparse.GetColumn<VBuffer<float>>("Features"), features => Assert.False(features.IsDense));

        Expect.SameOutputs(Train.AndScore(sparse.Vectors("Features").AsSingles(), new()), Train.AndScore(sparse, new()));
    }

    private sealed record Note(string Text);
}
