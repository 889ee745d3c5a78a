using static MLNet.FuzzyClustering.Tests.Support.TestTables;

namespace MLNet.FuzzyClustering.Tests.Tables;

[Trait("Category", "Quick")]
public sealed class TableErrorTests
{
    private readonly MLContext _ml = new(seed: 1);

    [Fact]
    public void EveryMissingColumnIsNamedAloneOrInAChain()
    {
        var estimator = _ml.Transforms.FeaturizeTable("Features", "Tenure", "Age", "Town");

        Refused(() => estimator.Fit(Customers()), DiagnosticCode.ColumnNotFound, "'Age' or 'Town'", "'Tenure', 'Spend'");
        Refused(
            () => estimator.Append(_ml.Clustering.Trainers.KMeans()).Fit(Customers()), DiagnosticCode.ColumnNotFound, "'Age' or 'Town'");
        Refused(
            () => _ml.Transforms.FeaturizeTable("Features").Fit(Customers()), DiagnosticCode.ColumnNotFound, "name of its output first");
        Refused(
            () => Customers().Featurize().Transform(new ColumnTable { { "Plan", ["a"] } }),
            DiagnosticCode.ColumnNotFound, "'Tenure', 'Spend' or");
    }

    [Fact]
    public void AnUnsupportedTypeGetsItsCure()
    {
        var dates = new ColumnTable { { "Joined", DateTimeDataViewType.Instance, new[] { DateTime.UnixEpoch } } };
        var ragged =
            new ColumnTable { { "Tags", new VectorDataViewType(NumberDataViewType.Single), new VBuffer<float>[] { new(1, [1]) } } };

        Refused(() => dates.Featurize(), DiagnosticCode.UnsuitableColumn, "'Joined' is DateTime", "CustomMapping");
        Refused(
            () => _ml.Transforms.FeaturizeTable("Features", "Tags").Append(_ml.Clustering.Trainers.KMeans()).Fit(ragged),
            DiagnosticCode.UnsuitableColumn, "'Tags'", "VectorType(n)");
    }

    [Fact]
    public void NothingLeftToClusterNamesEachColumnWithItsReason() => Refused(
        () => new ColumnTable { { "id", ["a", "b", "c"] }, { "one", [1.0, 1, 1] }, { "none", [null, "", " "] } }.Featurize(),
        DiagnosticCode.NothingToCluster, "'id' (text with too many values); 'one' (constant); 'none' (empty)", "FeaturizeText");

    [Fact]
    public void DataWithoutRowsIsRefused() =>
        Refused(() => new ColumnTable { { "x", Array.Empty<double>() } }.Featurize(), DiagnosticCode.NoUsableRows, "no row");

    [Theory]
    [InlineData("Plan", ColumnTreatment.Logarithm, "holds text")]
    [InlineData("Spend", ColumnTreatment.Flag, "exactly two values")]
    [InlineData("Spend", ColumnTreatment.Category, "no value in enough rows")]
    [InlineData("Spend", ColumnTreatment.UnitLength, "not a vector")]
    [InlineData("Spend", ColumnTreatment.Profile, "two or more numbers")]
    [InlineData("spend", ColumnTreatment.Number, "Correct the name")]
    [InlineData("Spend", (ColumnTreatment)99, "Set it to Auto")]
    public void ATreatmentThatCannotBeIsRefused(string name, ColumnTreatment treatment, string message) =>
        Refused(() => Customers().Featurize(new() { Treatments = { [name] = treatment } }), DiagnosticCode.InvalidOption, name, message);

    [Fact]
    public void AnOptionOutOfRangeIsRefusedBeforeAnyRowIsRead()
    {
        void Check(TableFeaturizingOptions options, string message) =>
            Refused(() => _ml.Transforms.FeaturizeTable("Features", options, "x"), DiagnosticCode.InvalidOption, message);

        Check(new() { ColumnWeights = { ["x"] = -1 } }, "ColumnWeights[x] is -1");
        Check(new() { ColumnWeights = { ["x"] = double.NaN } }, "ColumnWeights[x] is NaN");
        Check(new() { MaximumNumberOfCategories = 1 }, "MaximumNumberOfCategories is 1");
        Check(new() { MinimumCategoryShare = 2 }, "MinimumCategoryShare is 2");
        Check(new() { OutputKind = DataKind.Int32 }, "OutputKind is Int32");
        Refused(() => _ml.Transforms.FeaturizeTable("Features", "x", "x"), DiagnosticCode.InvalidOption, "'x' twice");
    }

    [Fact]
    public void AColumnOfAnotherKindThanInTrainingIsRefused()
    {
        var stage = new ColumnTable { { "x", Gaussian(20) } }.Featurize();

        Refused(
            () => stage.Transform(new ColumnTable { { "x", ["1"] } }),
            DiagnosticCode.UnsuitableColumn, "'x' is String", "fitted to numbers");
    }

    [Fact]
    public void AVectorOfTheWrongLengthNamesItsRow() => Refused(
        () => new ColumnTable { { "v", new double[][] { [1, 2], [3, 4], [5] } } }.Featurize(), DiagnosticCode.WrongVectorLength, "Row 2",
        "'v'");

    [Fact]
    public void FittingAndDescribingCanBeCanceled()
    {
        var canceled = new CancellationToken(canceled: true);
        var scored = Customers().Featurize().Transform(Customers());
        scored = Train.Catalog.HardCMeans().Fit(scored).Transform(scored);

        Assert.ThrowsAny<OperationCanceledException>(() => Customers().Featurize(new() { CancellationToken = canceled }));
        Assert.ThrowsAny<OperationCanceledException>(
            () => _ml.Clustering.DescribeClusters(scored, new ClusterDescriptionOptions { CancellationToken = canceled }));
    }

    [Fact]
    public void DescribingNeedsScoredRowsAndColumnsThatExist()
    {
        var scored = new ColumnTable { { "x", [1.0] }, { "Membership", new double[][] { [double.NaN, double.NaN] } } };

        Refused(() => _ml.Clustering.DescribeClusters(Customers()), DiagnosticCode.ColumnNotFound, "'Membership'", "Transform returns");
        Refused(() => _ml.Clustering.DescribeClusters(scored, "y"), DiagnosticCode.ColumnNotFound, "no column 'y'");
        Refused(() => _ml.Clustering.DescribeClusters(scored), DiagnosticCode.NoRowsToEvaluate, "nothing to describe");
        Refused(
            () => _ml.Clustering.DescribeClusters(scored, new ClusterDescriptionOptions { CoreThreshold = 0 }),
            DiagnosticCode.InvalidOption, "CoreThreshold is 0");
    }

    private static void Refused(Func<object> action, DiagnosticCode code, params string[] mentions)
    {
        var error = Assert.ThrowsAny<Exception>(action);
        Assert.Equal(code, ClusteringDiagnostic.Of(error)?.Code);
        Expect.Mentions(error.Message, mentions);
    }
}
