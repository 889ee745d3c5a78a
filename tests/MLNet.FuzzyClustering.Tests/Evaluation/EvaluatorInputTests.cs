using static MLNet.FuzzyClustering.Tests.Support.Partitions;

namespace MLNet.FuzzyClustering.Tests.Evaluation;

[Trait("Category", "Quick")]
public sealed class EvaluatorInputTests
{
    private static readonly MLContext Context = new(seed: 1);
    private static readonly IDataView Data = DataSets.Iris.AsSingles();
    private static readonly IDataView Scored = Train.AndScore(Data, new() { NumberOfClusters = 3 });
    private static readonly double[][] Halves = [[0.5, 0.5], [0.9, 0.1], [0.2, 0.8]];

    [Theory]
    [InlineData(DataKind.String)]
    [InlineData(DataKind.Double)]
    [InlineData(DataKind.SByte)]
    [InlineData(DataKind.Byte)]
    [InlineData(DataKind.Int16)]
    [InlineData(DataKind.UInt16)]
    [InlineData(DataKind.Int32)]
    [InlineData(DataKind.UInt32)]
    [InlineData(DataKind.Int64)]
    [InlineData(DataKind.UInt64)]
    [InlineData(null)]
    public void LabelsOfEveryTypeAgreeAlike(DataKind? kind)
    {
        var text = Context.Transforms.Conversion.ConvertType("Label", outputKind: DataKind.String);
        IEstimator<ITransformer> convert = kind is null
            ? text.Append(Context.Transforms.Conversion.MapValueToKey("Label"))
            : text.Append(Context.Transforms.Conversion.ConvertType("Label", outputKind: kind.Value));
        var agreement = Clustering.EvaluateFuzzy(convert.Fit(Scored).Transform(Scored), "Label").LabelAgreement!;
        Assert.Equal(0.729420, agreement.AdjustedRandIndex, 1e-6);
        Assert.Equal(150, agreement.NumberOfRows);
    }

    [Fact]
    public void TheFeaturesAreThoseThatTheModelScored()
    {
        var expected = Clustering.EvaluateFuzzy(Scored);
        var hidden = Context.Transforms.NormalizeMinMax("Features").Fit(Scored).Transform(Scored);
        AssertSameNumbers(expected, Clustering.EvaluateFuzzy(hidden), 0);

        var normalized = Context.Transforms.NormalizeMinMax("Features").Fit(Data).Transform(Data);
        var between = Train.AndScore(normalized, new() { NumberOfClusters = 3 });
        var hiddenAgain = Context.Transforms.NormalizeMeanVariance("Features").Fit(between).Transform(between);
        AssertSameNumbers(Clustering.EvaluateFuzzy(between), Clustering.EvaluateFuzzy(hiddenAgain), 0);

        var renamed = Context.Transforms.CopyColumns("Raw", "Features").Append(Context.Transforms.NormalizeMinMax("Features"))
            .Append(Train.Trainer(new() { FeatureColumnName = "Raw", MembershipColumnName = "Degrees", NumberOfClusters = 3 }))
            .Fit(Data).Transform(Data);
        AssertSameNumbers(expected, Clustering.EvaluateFuzzy(renamed, membershipColumnName: "Degrees"), 0);
        Assert.True(Clustering.EvaluateFuzzy(renamed, membershipColumnName: "Degrees", featureColumnName: "Features").AreCentersEstimated);
    }

    [Fact]
    public void TheAnnotationsSurviveABinaryFile()
    {
        using var folder = new TemporaryFolder();
        using (var stream = File.Create(folder.PathOf("scored.idv")))
            Context.Data.SaveAsBinary(Scored, stream);
        var loaded = Context.Data.LoadFromBinary(folder.PathOf("scored.idv"));
        var metrics = Clustering.EvaluateFuzzy(loaded);
        (loaded as IDisposable)?.Dispose();
        Assert.False(metrics.AreCentersEstimated);
        AssertSameNumbers(Clustering.EvaluateFuzzy(Scored), metrics, 0);
    }

    [Fact]
    public void AKeyCountsAsCrispMemberships()
    {
        var oneHot = Fuzzy(OneHot([.. Scored.Labels().Select(label => label - 1)]), DataSets.Iris.Rows, labels: DataSets.Iris.Classes);
        var (expected, actual) = (Clustering.EvaluateFuzzy(oneHot, "Label"), Clustering.EvaluateFuzzy(Scored, "Label", "PredictedLabel"));
        AssertSameNumbers(expected, actual, 1e-5);
        AssertSameNumbers(expected.LabelAgreement!, actual.LabelAgreement!, 1e-5);
    }

    [Fact]
    public void RowsThatCannotBeScoredAreCountedAndLeftOut()
    {
        var stage = Train.Stage(Data, new() { NumberOfClusters = 3 });
        double[][] rows = [[1, double.NaN, 1, 1], .. DataSets.Iris.Rows, [double.PositiveInfinity, 1, 1, 1]];
        var metrics = Clustering.EvaluateFuzzy(stage.Transform(rows.AsSingles()));
        Assert.Equal((150, 2), (metrics.NumberOfRows, metrics.SkippedRows));
        AssertSameNumbers(Clustering.EvaluateFuzzy(Scored), metrics, 0);
    }

    [Fact]
    public void TheInexpensiveIndicesTakeOneReading()
    {
        int readings = 0;
        IEnumerable<Input<float>> Read()
        {
            readings++;
            foreach (double[] row in DataSets.Iris.Rows)
                yield return new() { Features = row.ToSingles() };
        }

        var scored = Train.Stage(Data, new() { NumberOfClusters = 3 }).Transform(Views.Of(Read(), 4));
        Clustering.EvaluateFuzzy(scored, new() { Indices = ValidityIndices.Inexpensive });
        Assert.Equal(1, readings);
    }

    [Fact]
    public void ASourceThatChangesBetweenReadingsIsRefused()
    {
        int left = 150;
        var shrinking = Views.Of(DataSets.Iris.Rows.TakeWhile(_ => left-- > 0).Select(row => new Input<double> { Features = row }), 4);
        var scored = Train.Stage(Data, new() { NumberOfClusters = 3 }).Transform(shrinking);
        Expect.Error<InvalidOperationException>(() => Clustering.EvaluateFuzzy(scored), "150 usable rows", "0 on the next");
    }

    [Fact]
    public void MissingAndMistypedColumnsAreNamed()
    {
        Expect.Error<ArgumentException>(() => Clustering.EvaluateFuzzy(Data), "membership column 'Membership'", "'Features'", "Transform");
        Expect.Error<ArgumentException>(() => Clustering.EvaluateFuzzy(Scored, "Kind"), "label column 'Kind'");
        Expect.Error<ArgumentException>(() => Clustering.EvaluateFuzzy(Scored, featureColumnName: "X"), "feature column 'X'");
        Expect.Error<ArgumentException>(() => Clustering.EvaluateFuzzy(Scored, exampleWeightColumnName: "W"), "weight column 'W'");
        Expect.Error<ArgumentException>(() => Clustering.EvaluateFuzzy(Scored, "Score"), "label column 'Score'", "one key");
        Expect.Error<ArgumentException>(() => Clustering.EvaluateFuzzy(Scored, null, "Weight"), "'Weight' is Double", "vector");
        Expect.Error<ArgumentException>(
            () => Clustering.EvaluateFuzzy(Fuzzy(Halves, [[1], [2], [3]], centers: [[0, 0], [1, 1]])), "1 feature", "have 2");
    }

    [Fact]
    public void BadValuesAreNamedWithTheirRow()
    {
        Expect.Error<InvalidOperationException>(
            () => Clustering.EvaluateFuzzy(Scored, null, "Score"), "Row 0", "'Score'", "between 0 and 1");
        Expect.Error<InvalidOperationException>(
            () => Clustering.EvaluateFuzzy(Fuzzy(Halves, weights: [1, -2, 1]), exampleWeightColumnName: "Weight"), "Row 1", "-2");
        Expect.Error<InvalidOperationException>(() => Clustering.EvaluateFuzzy(Fuzzy([[double.NaN, 1]])), "no rows", "1 row had NaN");
        Expect.Error<InvalidOperationException>(() => Clustering.EvaluateFuzzy(Context.Data.SkipRows(Scored, 150)), "0 rows");
    }

    [Fact]
    public void BadOptionsAreNamed()
    {
        Expect.Error<ArgumentException>(() => Clustering.EvaluateFuzzy(Scored, new() { Fuzzifier = double.NaN }), "Fuzzifier is NaN");
        Expect.Error<ArgumentException>(() => Clustering.EvaluateFuzzy(Scored, new() { SilhouetteSampleSize = 1 }), "SilhouetteSampleSize");
        Expect.Error<ArgumentException>(() => Clustering.EvaluateFuzzy(Scored, new() { Indices = (ValidityIndices)(-1) }), "Indices");
        Expect.Error<ArgumentException>(() => Clustering.EvaluateFuzzy(Scored, " "), "LabelColumnName is blank");
        Assert.Throws<OperationCanceledException>(
            () => Clustering.EvaluateFuzzy(Scored, new() { CancellationToken = new(canceled: true) }));
    }
}
