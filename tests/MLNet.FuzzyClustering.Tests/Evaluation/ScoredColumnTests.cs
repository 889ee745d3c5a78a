using static MLNet.FuzzyClustering.Tests.Support.Partitions;

namespace MLNet.FuzzyClustering.Tests.Evaluation;

/// <summary>A later stage replaces the features, and one after that drops the hidden column that was scored.</summary>
public sealed class ScoredColumnTests
{
    private static readonly MLContext Context = new(seed: 1);
    private static readonly IDataView Scored = Train.AndScore(DataSets.Iris.AsSingles(), new() { NumberOfClusters = 3 });

    [Fact]
    public void ReplacedFeaturesAreRefusedWithTheCure() => Assert.All(Replacements(Scored), replaced =>
    {
        Expect.Error<InvalidOperationException>(() => Clustering.EvaluateFuzzy(Select(replaced)), "'Features' no longer", "keepHidden");
        Expect.Error<InvalidOperationException>(
            () => Clustering.EvaluateFuzzy(Select(replaced), featureColumnName: "Features"), "no longer");
        Expect.Error<InvalidOperationException>(() => EvaluateSaved(replaced, keepHidden: false), "no longer");
    });

    [Fact]
    public void EachCureWorks() => Assert.All(Replacements(Scored), replaced =>
    {
        var expected = Clustering.EvaluateFuzzy(Scored);
        AssertSameNumbers(expected, EvaluateSaved(replaced, keepHidden: true), 0);
        var kept = Context.Transforms.SelectColumns(["Features", "Membership"], keepHidden: true).Fit(replaced).Transform(replaced);
        AssertSameNumbers(expected, Clustering.EvaluateFuzzy(kept), 0);
        var copied = Context.Transforms.CopyColumns("New", "Features").Fit(Select(replaced)).Transform(Select(replaced));
        Assert.True(Clustering.EvaluateFuzzy(copied, featureColumnName: "New").AreCentersEstimated);
    });

    [Fact]
    public void WhatNeedsNoFeaturesIsStillComputed()
    {
        var dropped = Select(Replacements(Scored)[1]);
        var metrics = Clustering.EvaluateFuzzy(
            dropped, new() { Indices = ValidityIndices.PartitionCoefficient, LabelColumnName = "Label" });
        Assert.Equal(Clustering.EvaluateFuzzy(Scored).PartitionCoefficient, metrics.PartitionCoefficient);
        Assert.Equal(0.729420, metrics.LabelAgreement!.AdjustedRandIndex, 1e-6);
        Expect.Mentions(metrics.LabelAgreement.UndefinedReasons["EarthMoversDistance"], "no longer");
    }

    [Fact]
    public void ANormalizationThatKeepsEveryHardLabelIsNoticed()
    {
        var data = DataSets.Around([[-20], [20]], [50, 50], new(1)).AsSingles();
        var scored = Train.Catalog.HardCMeans(numberOfClusters: 2).Fit(data).Transform(data);
        Expect.Error<InvalidOperationException>(() => Clustering.EvaluateFuzzy(Select(Normalize(scored))), "no longer");
    }

    [Fact]
    public void FeaturesThatWereReplacedBeforeTheyWereScoredAreAccepted()
    {
        var scored = Train.AndScore(Normalize(DataSets.Iris.AsSingles()), new() { NumberOfClusters = 3 });
        AssertSameNumbers(Clustering.EvaluateFuzzy(scored), Clustering.EvaluateFuzzy(Select(scored)), 0);
    }

    /// <summary>A normalizer, and a stage that leaves no mark on the column.</summary>
    private static IDataView[] Replacements(IDataView data) =>
    [
        Normalize(data),
        Context.Transforms.CustomMapping<IrisRow, IrisRow>((from, to) => to.Features = [.. from.Features.Select(x => 1.1f * x)], null)
            .Fit(data).Transform(data),
    ];

    private static IDataView Normalize(IDataView data) => Context.Transforms.NormalizeMeanVariance("Features").Fit(data).Transform(data);

    private static IDataView Select(IDataView data) =>
        Context.Transforms.SelectColumns("Label", "Features", "Membership").Fit(data).Transform(data);

    private static FuzzyClusteringMetrics EvaluateSaved(IDataView data, bool keepHidden)
    {
        using var folder = new TemporaryFolder();
        using (var stream = File.Create(folder.PathOf("scored.idv")))
            Context.Data.SaveAsBinary(data, stream, keepHidden);
        var loaded = Context.Data.LoadFromBinary(folder.PathOf("scored.idv"));
        using (loaded as IDisposable)
            return Clustering.EvaluateFuzzy(loaded);
    }

    private sealed class IrisRow
    {
        [VectorType(4)]
        public float[] Features { get; set; } = [];
    }
}
