namespace MLNet.FuzzyClustering.Tests.Conformance;

/// <summary>What every trainer does after its first fit: retraining, updates and checks for drift.</summary>
[Trait("Category", "Quick")]
public sealed class LifecycleConformanceTests
{
    private static readonly double[][] Centers = [[14, 2, 3], [1, 15, 2], [3, 1, 13]];

    private readonly MLContext _ml = new(seed: 1);

    public static TheoryData<string> Subjects => Subject.Names();

    public static TheoryData<string> Updatable => Subject.Names(subject => subject.HasUpdate);

    public static TheoryData<string> NotUpdatable => Subject.Names(subject => !subject.HasUpdate);

    public static TheoryData<string> StartingFromThePrevious => Subject.Names(subject => subject.TakesCenters);

    [Theory]
    [MemberData(nameof(Subjects))]
    public void RetrainingKeepsTheNumbersThatANewFitWouldReverse(string name)
    {
        var subject = Subject.All[name];
        var first = subject.Fit(Conforms.Blobs.AsSingles(), 3);
        var before = Conforms.Contents(first.Model);
        var later = DataSets.Around(Centers.Map((value, _) => value + 0.5), [30, 60, 90], new(2));

        var second = subject.Retrain(later.AsSingles(), first.Model);

        Assert.Equal(later.Classes.Select(c => c + 1), second.Transform(later.AsSingles()).Labels());
        Assert.Equal(before, Conforms.Contents(first.Model));
        Assert.Empty(first.Model.Summary.Changes);
        Assert.DoesNotContain(second.Model.Summary.Diagnostics, warning => warning.Code == DiagnosticCode.ClustersChanged);
        Assert.Equal(3, second.Model.Summary.Changes.Count);
        foreach (var (c, change) in second.Model.Summary.Changes.Index())
        {
            Assert.Equal((ClusterChangeKind.Kept, c + 1, c + 1, 1), (change.Kind, change.PreviousLabel, change.Label, change.KeptShare));
            Assert.Equal(Math.Sqrt(DataSets.SquaredDistance(first.Model.Centers[c], second.Model.Centers[c])), change.Movement, 1e-9);
        }

        var loaded = Reload(second);
        Conforms.Same(second, loaded, later.AsSingles());
        Assert.Equal([30, 60, 90], _ml.Clustering.EvaluateDrift(loaded, later.AsSingles()).TrainingClusterShares.Select(Of180));
        static int Of180(double share) => (int)Math.Round(180 * share);
    }

    [Theory]
    [MemberData(nameof(StartingFromThePrevious))]
    public void RetrainingOnTheSameRowsStartsAtTheAnswer(string name)
    {
        var (subject, data) = (Subject.All[name], DataSets.Iris.AsSingles());
        var first = subject.Fit(data, 3).Model;

        // The chain of Bayesian fuzzy clustering first wanders from its start.
        var second = subject.Retrain(data, first).Model;

        Assert.InRange(second.Summary.Iterations, 1, first is BayesianFuzzyClusteringModel ? 1000 : 3);
        Expect.Relative(first.Summary.Objective, second.Summary.Objective, 1e-4);
        Assert.All(second.Summary.Changes, change => Assert.InRange(change.Movement, 0, 1e-3));
    }

    [Theory]
    [MemberData(nameof(Updatable))]
    public void TenBatchesEndWithinOnePercentOfOneFit(string name)
    {
        var (subject, random) = (Subject.All[name], new Random(3));
        double[][] rows = DataSets.Around(Centers.Map((value, _) => 0.4 * value), [500, 300, 200], random).Rows;
        random.Shuffle(rows);
        double[][][] batches = [.. rows.Chunk(100)];
        var first = subject.Fit(batches[0].AsSingles(), 3);

        var updated = batches.Skip(1).Aggregate(first, (stage, batch) => subject.Update(Reload(stage).Model, batch.AsSingles()));

        // A retraining has the same fuzzifier and scales, so the objectives are comparable.
        var whole = subject.Retrain(rows.AsSingles(), updated.Model).Model;
        Expect.Relative(whole.Summary.Objective, updated.Model.Summary.Objective, 0.01);
        Assert.Equal(first.Model.GetType(), updated.Model.GetType());
        Assert.False(_ml.Clustering.EvaluateDrift(updated, rows.AsSingles()).HasDrifted);
    }

    [Theory]
    [MemberData(nameof(Updatable))]
    public void AnUpdateWithOneRowHardlyChangesTheModel(string name)
    {
        var (subject, data) = (Subject.All[name], Conforms.Blobs.AsSingles());
        var first = subject.Fit(data, 3);

        var updated = subject.Update(first.Model, new[] { first.Model.Centers[1].ToArray() }.AsDoubles());

        Conforms.Usable(subject, updated, data);
        Expect.Close(first.Model.Centers, updated.Model.Centers, 2e-3);
        Expect.Close(first.Transform(data).Memberships(), updated.Transform(data).Memberships(), 0.02);
        Assert.Empty(updated.Model.Summary.Warnings);
    }

    [Theory]
    [MemberData(nameof(NotUpdatable))]
    public void ATrainerWithoutAnUpdateSaysWhatToDo(string name)
    {
        var model = ((FuzzyClusteringTransformer)SavedModels.Load(new ModelFixture($"v2/{name}").File)).Model;

        Expect.Error<NotSupportedException>(
            () => Subject.All[name].Update(model, ModelFixture.TrainingRows), "cannot be updated, because", "Fit(data, previousModel)");
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void ASavedModelNoticesAChangedUnitAndNotItsOwnRows(string name)
    {
        var stage = SavedModels.Load(new ModelFixture($"v2/{name}").File);

        var own = _ml.Clustering.EvaluateDrift(stage, ModelFixture.TrainingRows);
        var changed = _ml.Clustering.EvaluateDrift(stage, DataSets.Iris.Rows.Map((value, j) => j == 1 ? 10 * value : value).AsDoubles());

        Assert.False(own.HasDrifted, own.Verdict);
        Assert.Equal(1.0 / 151, own.TrainingUnscoredShare, 1e-7);

        // Under the Manhattan distance some flowers are equally far from two centers, and rounding decides their labels.
        if (!name.Contains("Manhattan", StringComparison.Ordinal))
            Expect.Close([own.TrainingClusterShares], [own.ClusterShares], 1e-6);
        Expect.Relative(own.TrainingMeanDistance, own.MeanDistance, 1e-4);
        Assert.True(changed.Kinds.HasFlag(DriftKinds.Slots | DriftKinds.UnfamiliarRows), changed.Verdict);
        if (!Subject.All[name].IsDirectional)
            Assert.Equal(["Features[1]"], changed.Slots.Where(slot => slot.HasDrifted).Select(slot => slot.Name));
    }

    [Theory]
    [MemberData(nameof(Subjects))]
    public void AModelOfFormatOneCanBeRetrainedAndSaysWhatElseNeedsThat(string name)
    {
        if (!ModelFixture.All.Contains(new($"v1/{name}")))
        {
            Assert.Matches(
                "^(AutoClustering|FuzzyGraphClustering|FuzzyCMedoids|GaussianMixture.(Auto|Tied|Proportional))|Known|Spatial", name);
            return;
        }

        var (subject, data) = (Subject.All[name], ModelFixture.TrainingRows);
        var old = Reload((FuzzyClusteringTransformer)SavedModels.Load(new ModelFixture($"v1/{name}").File));

        Expect.Error<InvalidOperationException>(() => _ml.Clustering.EvaluateDrift(old, data), "earlier version", "Refit it once");
        if (subject.HasUpdate)
            Expect.Error<InvalidOperationException>(() => subject.Update(old.Model, data), "earlier version", "Refit it once");
        var refitted = subject.Retrain(data, old.Model);

        // The fixtures have not converged, so only the species that stands apart is sure to keep all its rows.
        Assert.Equal(old.Transform(data).Labels()[..50], refitted.Transform(data).Labels()[..50]);
        Assert.False(_ml.Clustering.EvaluateDrift(refitted, data).HasDrifted);
    }

    private static FuzzyClusteringTransformer Reload(FuzzyClusteringTransformer stage) =>
        (FuzzyClusteringTransformer)SavedModels.Load(SavedModels.Save(stage, stage.Model.Centers.Map((x, _) => x).AsSingles()));
}
