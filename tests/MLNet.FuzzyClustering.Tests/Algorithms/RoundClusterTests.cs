namespace MLNet.FuzzyClustering.Tests.Algorithms;

/// <summary>What is particular to the cosine distance, to entropy regularization and to hard c-means.</summary>
public sealed class RoundClusterTests
{
    [Fact]
    public void CosineFindsDirectionsWhateverTheRowsLengths()
    {
        var random = new Random(1);
        var topics = DataSets.WideBlobs(dimensions: 96, gap: 12, [80, 60, 40], seed: 1);
        double[][] rows = [.. topics.Rows.Select(row => (Row: row, Length: Math.Exp(3 * random.NextGaussian())))
            .Select(item => Array.ConvertAll(item.Row, value => value * item.Length))];

        var stage = Train.Stage(rows.AsSingles(), new() { NumberOfClusters = 3, Distance = DistanceMetric.Cosine });

        Assert.Equal(topics.Classes.Select(c => c + 1), stage.Transform(rows.AsSingles()).Labels());
        Assert.All(stage.Model.Centers, center => Assert.Equal(1, center.Sum(value => value * value), 1e-12));
        Assert.InRange(
            Agreement.AdjustedRand(topics.Classes, Train.AndScore(rows.AsSingles(), new() { NumberOfClusters = 3 }).Labels()), -1, 0.1);
    }

    [Fact]
    public void ARowOfZerosHasNoDirection()
    {
        double[][] rows = [[1, 0], [0, 0], [0, 2], [3, 0]];
        Options Cosine() => new() { NumberOfClusters = 2, Distance = DistanceMetric.Cosine, MissingValues = MissingValueHandling.Fail };

        var stage = Train.Stage(rows.AsSingles(), Cosine());

        Assert.Equal([1, 0, 2, 1], stage.Transform(rows.AsSingles()).Labels());
        Expect.Mentions(Assert.Single(stage.Model.Summary.Warnings), "Skipped 1 row", "only zeros");
        Expect.Error<ArgumentException>(() =>
            Train.Trainer(Train.Steps(Cosine(), [[1, 0], [0, 0]], 1)), "InitialCenters", "only zeros at [1]");
        Expect.Error<ArgumentException>(
            () => Train.Trainer(new() { Distance = DistanceMetric.Cosine, MissingValues = MissingValueHandling.UseAvailable }),
                "UseAvailable", "Cosine");
    }

    [Fact]
    public void RowsThatCancelStillGiveACenterOfLengthOne()
    {
        double[][] rows = [[1, 0], [-1, 0], [0, 3], [0, -3]];

        var model = Train.Model(rows.AsSingles(), new() { NumberOfClusters = 1, Distance = DistanceMetric.Cosine });

        Assert.Equal(1, model.Centers[0].Sum(value => value * value), 1e-12);
        Assert.Equal(4, model.Summary.Objective, 1e-5);
    }

    /// <summary>All centers go to the mean above twice the largest variance of the data, which for iris is 4.2.</summary>
    [Fact]
    public void ALambdaThatMergesTheCentersIsObeyedAndWarnedOf()
    {
        var model = Train.Catalog.EntropyCMeans(numberOfClusters: 2, lambda: 10).Fit(DataSets.Iris.AsSingles()).Model;

        Assert.Equal(10, model.Lambda);
        Expect.Mentions(Assert.Single(model.Summary.Warnings), "Centers coincide", "Lambda is 10");
    }

    [Fact]
    public void AHardTieGoesToTheFirstCenterInTrainingAndInScoring()
    {
        double[][] rows = [[-2], [0], [2]], between = [[0.5]];

        var stage =
            Train.Catalog.HardCMeans(Train.Steps(new HardCMeansTrainer.Options(), [[-1], [1]], iterations: 1)).Fit(rows.AsSingles());

        Expect.Close([[-1], [2]], stage.Model.Centers, 0);
        Expect.Close([[1, 0]], stage.Transform(between.AsSingles()).Memberships(), 0);
    }
}
