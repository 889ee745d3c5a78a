using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Pipeline;

[Trait("Category", "Quick")]
public sealed class DiagnosticTests
{
    private static double[][] Blobs => Conforms.Blobs.Rows;

    [Fact]
    public void AWarningHasItsCodeClusterSlotAndValue()
    {
        var summary = Train.Model(WithOutlier(), new() { NumberOfClusters = 4 }).Summary;

        var warning = Assert.Single(summary.Diagnostics);
        Assert.Equal(DiagnosticCode.OutlierCluster, warning.Code);
        Assert.Equal([4], warning.Clusters);
        Assert.Equal([1], warning.Slots);
        Assert.Equal(500, warning.Parts.Single(part => part.Kind == DiagnosticPartKind.FeatureValue).Value, 0.1);
        Assert.Equal([warning.Message], summary.Warnings);
        Assert.StartsWith("If they are errors", warning.Parts.First(part => part.IsAdvice).Text, StringComparison.Ordinal);
    }

    [Fact]
    public void ClustersAreGivenByTheirLabels()
    {
        double[][] centers = [[14, 2, 3], [900, 900, 900], [3, 1, 13]];

        var summary = Train.Catalog.HardCMeans(new() { InitialCenters = centers }).Fit(Blobs.AsDoubles()).Model.Summary;

        var warning = Assert.Single(summary.Diagnostics);
        Assert.Equal(DiagnosticCode.EmptyCluster, warning.Code);
        Assert.Equal([2], warning.Clusters);
        Assert.Empty(warning.Slots);
    }

    [Fact]
    public void AWarningListsEverySlotAlthoughItsMessageIsCutShort()
    {
        double[][] rows = DataSets.Blobs(3, dimensions: 20, rowsEach: 100, seed: 1).Rows;
        for (int j = 0; j < 20; j++)
            rows[j][j] = -99999;

        var warnings = Train.Model(rows.AsDoubles(), new() { NumberOfClusters = 3 }).Summary.Diagnostics;

        var warning = Assert.Single(warnings, warning => warning.Code == DiagnosticCode.FillValue);
        Assert.Equal(Enumerable.Range(0, 20), warning.Slots.Order());
        Expect.Mentions(warning.Message, "and 7 more");
        Assert.Equal(-99999, warning.Parts.Single(part => part.Kind == DiagnosticPartKind.FillValue).Value);
    }

    [Fact]
    public void ClustersThatAreSingularInDifferentSlotsAreNotAllBlamedOnOne()
    {
        var blobs = DataSets.Around([[0, 0, 0], [30, 30, 30]], [90, 60], new(1));
        double[][] rows = [.. blobs.Rows.Select((row, i) => blobs.Classes[i] == 0 ? [row[0], row[1], 0] : new[] { row[0], 30, row[2] })];

        var summary = Train.Catalog.GaussianMixture(numberOfClusters: 2).Fit(rows.AsDoubles()).Model.Summary;

        Expect.Mentions(
            summary.Diagnostics.Single(warning => warning.Code == DiagnosticCode.SingularCovariance).Message,
            "of clusters 1, 2 is singular", "in cluster 2, for example, slot 1 ");
    }

    [Fact]
    public void ASweepHasTheCodesOfItsOwnWarningsAndOfItsChosenFit()
    {
        var noise = Sweeps.Of(DataSets.Uniform(400, 2, seed: 1).AsDoubles(), new() { MaximumNumberOfClusters = 5 });
        var outlier = Sweeps.Of(WithOutlier(), new() { MinimumNumberOfClusters = 4, MaximumNumberOfClusters = 4 });

        Assert.Contains(noise.Diagnostics, warning => warning.Code == DiagnosticCode.NoClusters);
        Assert.Equal(noise.Warnings, noise.Diagnostics.Select(warning => warning.Message));
        Assert.Contains(outlier.Diagnostics, warning => warning is { Code: DiagnosticCode.OutlierCluster, Clusters: [4], Slots: [1] });
    }

    [Fact]
    public void DiagnosticsAreSavedWhole()
    {
        var data = WithOutlier();
        var stage = Train.Stage(data, new() { NumberOfClusters = 4 });

        var loaded = (FuzzyClusteringTransformer)SavedModels.Load(SavedModels.Save(stage, data));

        Assert.Equal(DiagnosticCode.OutlierCluster, Assert.Single(loaded.Model.Summary.Diagnostics).Code);
        Assert.Equal(Conforms.Contents(stage.Model.Summary), Conforms.Contents(loaded.Model.Summary));
    }

    [Fact]
    public void AWarningOfFormatVersion1HasItsTextAndNoCode()
    {
        var fixture = new ModelFixture("v1/FuzzyCMeans");

        var warnings = ((FuzzyClusteringTransformer)SavedModels.Load(fixture.File)).Model.Summary.Diagnostics;

        Assert.Equal(fixture.Expected["Model.Summary.Warnings"], warnings.Select(warning => warning.Message));
        Assert.All(warnings, warning => Assert.Equal(DiagnosticCode.Unclassified, warning.Code));
    }

    [Fact]
    public void AnErrorKeepsItsTypeAndHasACode()
    {
        double[][] gap = [.. Blobs, [1, double.NaN, 2]], alwaysMissing = Blobs.Map((value, j) => j == 2 ? double.NaN : value);

        Error<ArgumentOutOfRangeException>(DiagnosticCode.InvalidOption, () => Train.Trainer(new() { Fuzzifier = 0.5 }));
        Error<ArgumentOutOfRangeException>(DiagnosticCode.ColumnNotFound, () => Fit(Blobs, new() { FeatureColumnName = "Other" }));
        Error<InvalidOperationException>(DiagnosticCode.TooFewRows, () => Fit(Blobs[..2], new() { NumberOfClusters = 3 }));
        Error<InvalidOperationException>(DiagnosticCode.NoUsableRows, () => Fit(alwaysMissing, new()));
        var invalid = Error<InvalidOperationException>(
            DiagnosticCode.InvalidValue, () => Fit(gap, new() { MissingValues = MissingValueHandling.Fail }));
        var missing = Error<InvalidOperationException>(
            DiagnosticCode.FeatureAlwaysMissing, () => Fit(alwaysMissing, new() { MissingValues = MissingValueHandling.UseAvailable }));

        Assert.Equal([1], invalid.Slots);
        Assert.Equal([2], missing.Slots);

        static object Fit(double[][] rows, Options options) => Train.Model(rows.AsDoubles(), options);
    }

    [Fact]
    public void ADiagnosticIsFoundInsideMLNetsOwnException()
    {
        byte[] file =
            SavedModels.EditStage(new ModelFixture("v1/FuzzyCMeans").File, bytes => [.. bytes[..300], (byte)~bytes[300], .. bytes[301..]]);

        var error = Assert.ThrowsAny<Exception>(() => SavedModels.Load(file));

        Assert.IsNotType<InvalidDataException>(error);
        Assert.Equal(DiagnosticCode.DamagedModel, ClusteringDiagnostic.Of(error)?.Code);
        Assert.Same(ClusteringDiagnostic.Of(error), ClusteringDiagnostic.Of(new AggregateException(new IOException(), error)));
        Assert.Null(ClusteringDiagnostic.Of(new InvalidOperationException("Another library's error.", new IOException())));
    }

    private static IDataView WithOutlier() => ((double[][])[.. Blobs, [5, 500, 5]]).AsDoubles();

    private static ClusteringDiagnostic Error<TException>(DiagnosticCode code, Func<object> action) where TException : Exception
    {
        var error = Assert.Throws<TException>(action);
        var diagnostic = ClusteringDiagnostic.Of(error);
        Assert.Equal(code, diagnostic?.Code);
        Assert.StartsWith(diagnostic!.Message, error.Message, StringComparison.Ordinal);
        return diagnostic;
    }
}
