using static MLNet.FuzzyClustering.ClusterChangeKind;

namespace MLNet.FuzzyClustering.Tests.Lifecycle;

[Trait("Category", "Quick")]
public sealed class RetrainingTests
{
    private static readonly double[] A = [0, 0], B = [16, 0], C = [0, 16], D = [16, 16], BetweenAAndB = [8, 0];

    private readonly MLContext _ml = new(seed: 1);

    public static TheoryData<string> CountingTrainers =>
        ["AutoFuzzyCMeans", "CompetitiveAgglomeration", "InfiniteBayesianFuzzyClustering", "FuzzyGraphClustering", "AutoClustering"];

    [Theory]
    [MemberData(nameof(CountingTrainers))]
    public void ALargeNewClusterGetsTheNextNumberAndALostOneGivesItsNumberUp(string name)
    {
        var subject = Conformance.Subject.All[name];
        dynamic trainer = subject.Create(2, options =>
        {
            Conformance.Subject.TrySet(options, "NumberOfClusters", null);
            Conformance.Subject.TrySet(options, "MaximumNumberOfClusters", 8);
        });
        FuzzyClusteringTransformer first = trainer.Fit(Rows([A, B, C], [90, 70, 50]));

        FuzzyClusteringTransformer grown = trainer.Fit(Rows([A, B, C, D], [50, 60, 70, 100]), first);
        FuzzyClusteringTransformer shrunk = trainer.Fit(Rows([A, C, D], [60, 70, 80]), grown);

        Assert.Equal([1, 2, 3, 4], grown.Transform(new[] { A, B, C, D }.AsSingles()).Labels());
        Assert.Equal([(Kept, 1, 1), (Kept, 2, 2), (Kept, 3, 3), (Born, null, 4)], Changes(grown));
        Assert.Equal([1, 3, 2], shrunk.Transform(new[] { A, C, D }.AsSingles()).Labels());
        Assert.Equal([(Kept, 1, 1), (Kept, 4, 2), (Kept, 3, 3), (Lost, 2, null)], Changes(shrunk));
        var warning = Assert.Single(shrunk.Model.Summary.Diagnostics, each => each.Code == DiagnosticCode.ClustersChanged);
        Expect.Mentions(warning.Message, "the previous cluster 4 is now cluster 2", "the previous cluster 2 was lost");
        Expect.Mentions(grown.ToString(), "Cluster 4 was born.", "Cluster 1 moved by ");
    }

    [Fact]
    public void ClustersThatRunTogetherAreMergedAndOneElsewhereIsNoContinuation()
    {
        var trainer = _ml.Clustering.Trainers.AutoFuzzyCMeans();
        var first = trainer.Fit(Rows([C, A, [6, 0]], [120, 100, 80]));

        var merged = trainer.Fit(Rows([C, [2.5, 0]], [100, 200]), first);
        var replaced = trainer.Fit(Rows([[0, 60], A, [6, 0]], [80, 100, 120]), first);

        Assert.Equal([(Kept, 1, 1), (Kept, 2, 2), (Merged, 3, 2)], Changes(merged));
        Assert.Equal([(Born, null, 1), (Kept, 2, 2), (Kept, 3, 3), (Lost, 1, null)], Changes(replaced));
    }

    [Fact]
    public void RenumberingReachesTheWarningsAndTheSumsOfALaterUpdate()
    {
        var trainer = _ml.Clustering.Trainers.AutoFuzzyCMeans(new AutoFuzzyCMeansTrainer.Options { Fuzzifier = 1.2 });
        var first = trainer.Fit(Rows([A, B], [100, 50]));
        var second = trainer.Fit(Rows([A, B, C], [50, 100, 200]), first).Model;

        // 50 rows at distance 2 from a center of 50 rows move it by 1.
        double[] point = [second.Centers[0][0] + 2, second.Centers[0][1]];
        var updated = trainer.Update(second, Enumerable.Repeat(point, 50).ToArray().AsDoubles()).Model;

        Assert.Equal(1, updated.Summary.Changes[0].Movement, 1e-3);
        var warning = new ClusteringDiagnostic(DiagnosticCode.EmptyCluster, $"None in {Messages.Mention.Clusters([1, 3])}.");
        Assert.Equal("None in clusters 2, 3.", warning.Renumber(label => label == 1 ? 3 : 2).Message);
    }

    [Fact]
    public void OnDataWithManyEquallyGoodDivisionsMostRowsKeepTheirNumber()
    {
        IDataView Month(int month) => DataSets.Uniform(1500, 3, seed: month).AsSingles();
        var trainer = _ml.Clustering.Trainers.AutoFuzzyCMeans(
            new AutoFuzzyCMeansTrainer.Options { MinimumNumberOfClusters = 5, MaximumNumberOfClusters = 5, Fuzzifier = 1.2 });
        var stage = trainer.Fit(Month(0));

        foreach (var data in Enumerable.Range(1, 3).Select(Month))
        {
            int[] before = stage.Transform(data).Labels();
            stage = trainer.Fit(data, stage);
            Assert.InRange(before.Zip(stage.Transform(data).Labels()).Count(pair => pair.First == pair.Second), 1050, 1500);
        }
    }

    [Fact]
    public void AFixedCountWarnsOfANumberThatHasGoneToOtherRows()
    {
        var trainer = _ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3);
        var first = trainer.Fit(Rows([A, B, C], [90, 70, 50]));

        var second = trainer.Fit(Rows([A, B, [0, 60]], [90, 70, 50]), first);

        var warning = Assert.Single(second.Model.Summary.Diagnostics);
        Assert.Equal((DiagnosticCode.ClustersChanged, 3), (warning.Code, Assert.Single(warning.Clusters)));
    }

    [Fact]
    public void AutoClusteringKeepsItsFamily()
    {
        var blobs = Rows([A, B], [100, 60]);
        var trainer = _ml.Clustering.Trainers.AutoClustering(new AutoClusteringTrainer.Options { MaximumNumberOfClusters = 3 });
        Assert.Equal(ClusterFamilies.Round, trainer.Fit(blobs).Model.Family);
        foreach (var family in new[] { ClusterFamilies.NoiseAware, ClusterFamilies.Elliptical, ClusterFamilies.Graph })
        {
            var first = _ml.Clustering.Trainers.AutoClustering(new() { Families = family, MaximumNumberOfClusters = 3 }).Fit(blobs);

            var second = trainer.Fit(Rows([A, B, D], [60, 80, 100]), first);

            Assert.Equal(family, second.Model.Family);
            Assert.Equal([1, 2, 3], second.Transform(new[] { A, B, D }.AsSingles()).Labels());
            Assert.Equal(second.Model.Chosen.Centers, second.Model.Centers);
            if (family == ClusterFamilies.Graph)
                Expect.Error<NotSupportedException>(() => trainer.Update(second, blobs), "graph");
            else
                Assert.Equal(family, trainer.Update(second, blobs).Model.Family);
        }
    }

    [Fact]
    public void ALoadedPipelineKeepsItsOtherStagesAndItsColumnNames()
    {
        var data = Rows([A, B], [100, 60]);
        var fitted = _ml.Transforms.NormalizeMinMax("Features", fixZero: false)
            .Append(Train.Trainer(new() { NumberOfClusters = 2, PredictedLabelColumnName = "Segment" }))
            .Append(_ml.Transforms.Conversion.MapKeyToValue("Name", "Segment")).Fit(data);
        var loaded = SavedModels.Load(SavedModels.Save(fitted, data));
        var (trainer, later) = (Train.Trainer(new()), Rows([A, [20, 0]], [60, 100]));

        foreach (var pipeline in new[] { trainer.Fit(later, loaded), trainer.Update(loaded, later, forgetting: 1) })
        {
            var scored = SavedModels.Load(SavedModels.Save(pipeline, data)).Transform(later);
            Assert.Equal(fitted.Transform(later).Vectors("Features"), scored.Vectors("Features"));
            Assert.Equal(["Cluster 1", "Cluster 2"], scored.GetColumn<string>("Name").Distinct().Order());
            Assert.Equal(scored.Vectors("Features").Select(row => row[0]).Where(x => x > 0.6).Average(),
                pipeline.GetClusteringStage().Model.Centers[1][0], 0.01);
        }
    }

    [Fact]
    public void AModelOfAnotherKindWidthOrSettingIsAnErrorThatNamesIt()
    {
        var (data, trainers) = (Rows([A, BetweenAAndB], [30, 20]), _ml.Clustering.Trainers);
        var stage = trainers.FuzzyCMeans(numberOfClusters: 2).Fit(data);
        var mixture = trainers.GaussianMixture(new() { NumberOfClusters = 2, CovarianceType = CovarianceType.Diagonal }).Fit(data);
        void Check(Func<object> fit, params string[] mentions)
        {
            var error = Assert.ThrowsAny<ArgumentException>(fit);
            Assert.Equal(DiagnosticCode.UnsuitableModel, ClusteringDiagnostic.Of(error)!.Code);
            Expect.Mentions(error.Message, mentions);
        }

        Check(() => trainers.HardCMeans(numberOfClusters: 2).Fit(data, stage), "one of FuzzyCMeans", "is HardCMeans");
        Check(() => trainers.GaussianMixture(numberOfClusters: 2).Update(stage, data), "one of FuzzyCMeans", "is GaussianMixture");
        Check(() =>
            trainers.GaussianMixture(numberOfClusters: 2).Fit(data, trainers.FuzzyEM(new() { NumberOfClusters = 2 }).Fit(data)), "FuzzyEM");
        Check(() => Train.Trainer(new()).Fit(DataSets.Iris.AsSingles(), stage), "has 4 features", "has 2");
        Check(() => Train.Trainer(new()).Update(stage, DataSets.Iris.AsSingles()), "has 4 features", "has 2");
        Check(() => trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data, stage), "NumberOfClusters is 3", "has 2");
        Check(() => Train.Trainer(new() { Distance = DistanceMetric.Cosine }).Fit(data, stage), "Distance is Cosine", "has Euclidean");
        Check(() => Train.Trainer(new() { NoiseCluster = true }).Fit(data, stage), "NoiseCluster is true");
        Check(() => Train.Trainer(new() { FeatureColumnName = "Other" }).Fit(data, stage), "reads 'Features'", "reads 'Other'");
        Check(() => trainers.GaussianMixture(numberOfClusters: 2).Fit(data, mixture), "CovarianceType is Full", "has Diagonal");
        Check(() => Train.Trainer(new()).Fit(data, _ml.Transforms.NormalizeMinMax("Features").Fit(data)), "no fuzzy clustering stage");
        Assert.Throws<ArgumentNullException>(() => Train.Trainer(new()).Fit(data, null!));
    }

    private static IDataView Rows(double[][] centers, int[] sizes) => DataSets.Around(centers, sizes, new(sizes[0])).AsSingles();

    private static (ClusterChangeKind, int?, int?)[] Changes(FuzzyClusteringTransformer stage) =>
        [.. stage.Model.Summary.Changes.Select(change => (change.Kind, change.PreviousLabel, change.Label))];
}
