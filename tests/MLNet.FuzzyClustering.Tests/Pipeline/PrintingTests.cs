using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Pipeline;

/// <summary>What a user sees who prints a result.</summary>
[Trait("Category", "Quick")]
public sealed class PrintingTests
{
    public static TheoryData<string> Trainers => Subject.Names();

    [Fact]
    public void EveryResultHasATextOfItsOwn() => Assert.DoesNotContain(
        typeof(FuzzyClusteringModel).Assembly.GetExportedTypes(),
        type => type is { IsClass: true, IsAbstract: false } && type.GetConstructors() is []
            && !type.IsAssignableTo(typeof(IEstimator<ITransformer>))
            && type.GetMethod(nameof(ToString), [])!.DeclaringType == typeof(object));

    [Theory]
    [MemberData(nameof(Trainers))]
    public void EveryModelPrintsItsShapeAndHowTrainingEnded(string name) => Expect.Mentions(
        SavedModels.Load(new ModelFixture($"v2/{name}").File).ToString()!, "Model: 3 clusters in 4 features", "Cluster 3  ",
        "Warning: Skipped 1 row");

    [Fact]
    public void AModelAndItsMetricsShowTheirFigures()
    {
        var data = DataSets.Iris.AsSingles();
        var stage = Train.Stage(data, new() { NumberOfClusters = 3, Fuzzifier = 2 });

        // These are the known centers, objective and indices of fuzzy c-means on iris, as R's e1071 gives them.
        Expect.Mentions(
            stage.Model.ToString(), "Fuzzifier = 2", "Cluster 2  5.004  3.414  1.483  0.2535", "Converged in", "objective of 60.505");
        Assert.Matches(
            @"(?s)Validity of 3 clusters on 150 rows.*PartitionCoefficient +0\.783.*Agreement of two partitions.*AdjustedRandIndex +0\.729",
            new MLContext().Clustering.EvaluateFuzzy(stage.Transform(data), "Label").ToString());
    }
}
