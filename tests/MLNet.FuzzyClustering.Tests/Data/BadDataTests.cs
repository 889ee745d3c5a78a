namespace MLNet.FuzzyClustering.Tests.Data;

/// <summary>Each error names the column, what was found, and the cure.</summary>
[Trait("Category", "Quick")]
public sealed class BadDataTests
{
    private static readonly double[][] Rows = [[0, 1], [2, 3], [4, 5]];

    [Theory]
    [InlineData("Absent", null, "'Absent'", "'Vector', 'Scalar'", "Concatenate")]
    [InlineData("Scalar", null, "'Scalar'", "is Single", "Concatenate")]
    [InlineData("Text", null, "'Text'", "is String", "FeaturizeText")]
    [InlineData("Integers", null, "'Integers'", "Int32", "ConvertType")]
    [InlineData("Unsized", null, "'Unsized'", "size is unknown", "[VectorType(n)]")]
    [InlineData("Vector", "Absent", "weight column 'Absent'", "'Vector', 'Scalar'", "pass null")]
    [InlineData("Vector", "Text", "weight column 'Text'", "is String", "ConvertType")]
    [InlineData("Vector", "Vector", "weight column 'Vector'", "Vector<Single", "one number")]
    public void AWrongColumnIsRefusedAloneAndInAPipeline(string features, string? weights, string column, string found, string cure)
    {
        var ml = new MLContext(seed: 1);
        var data = ml.Data.LoadFromEnumerable([new Mixed()]);
        var trainer = ml.Clustering.Trainers.FuzzyCMeans(features, weights, numberOfClusters: 1);

        Expect.Error<ArgumentOutOfRangeException>(() => trainer.Fit(data), column, found, cure);
        Expect.Error<ArgumentOutOfRangeException>(
            () => ml.Transforms.CopyColumns("Copy", "Text").Append(trainer).Fit(data), column, found, cure);
    }

    [Fact]
    public void NoUsableRowsIsExplained()
    {
        double[][] gaps = [[double.NaN, 1], [2, double.PositiveInfinity]];

        CheckRefused(Views.Of<float>([], 2), new(), "'Features'", "no usable rows", "0 rows");
        CheckRefused(gaps.AsSingles(), new(), "no usable rows", "2 rows had NaN", "ReplaceMissingValues");
        CheckRefused(Rows.AsSingles([0, 0, 0]), new() { ExampleWeightColumnName = "Weight" }, "3 rows had 0", "'Weight'", "positive");
    }

    [Fact]
    public void FewerDistinctRowsThanClustersIsExplained()
    {
        double[][] rows = [.. Rows, .. Rows, [-0.0, 1]];

        CheckRefused(rows.AsSingles(), new() { NumberOfClusters = 4 }, "NumberOfClusters is 4", "3 distinct rows", "7 usable", "at most 3");
        CheckRefused(rows.AsSingles(), new() { NumberOfClusters = int.MaxValue }, "3 distinct rows");
    }

    [Theory]
    [InlineData(-0.5, "-0.5")]
    [InlineData(double.NaN, "NaN")]
    [InlineData(double.PositiveInfinity, "Infinity")]
    public void ABadWeightIsNamed(double weight, string shown) =>
        CheckRefused(
            Rows.AsSingles([1, weight, 1]), new() { ExampleWeightColumnName = "Weight" }, "Row 1", shown, "'Weight'", "set it to 0");

    [Fact]
    public void AFeatureThatIsNeverPresentIsNamed() => CheckRefused(
        Rows.Map((value, j) => j == 1 ? double.NaN : value).AsSingles(), new() { MissingValues = MissingValueHandling.UseAvailable },
        "Slot 1", "'Features'", "Leave that feature out");

    [Fact]
    public void AnArrayOfTheWrongLengthIsNamed() =>
        CheckRefused(Views.Of<float>([new() { Features = [1, 2] }, new() { Features = [1] }], 2), new(), "Row 1", "1 value", "size is 2");

    /// <summary>ML.NET deals the rows out to several cursors, each of which has positions of its own.</summary>
    [Fact]
    public void AnArrayOfTheWrongLengthIsNamedByItsPlaceInTheScoredData()
    {
        var stage = Train.Stage(DataSets.Uniform(50, dimensions: 2, seed: 1).AsSingles(), new() { NumberOfClusters = 2 });
        var scored = stage.Transform(
            Views.Of(Enumerable.Range(0, 3000).Select(i => new Input<float> { Features = new float[i == 2500 ? 1 : 2] }), 2));
        var error = Assert.Throws<InvalidOperationException>(() => scored.Labels());
        Expect.Mentions(error.GetBaseException().Message, "Row 2500", "1 value", "size is 2");
    }

    [Fact]
    public void ValuesTooFarApartForADoubleAreExplained() =>
        CheckRefused(new double[][] { [double.MinValue], [double.MaxValue] }.AsDoubles(), new(), "'Features'", "apart", "NaN");

    [Fact]
    public void ScoringOtherFeaturesIsRefused()
    {
        var stage = Train.Stage(Rows.AsSingles(), new() { NumberOfClusters = 2 });

        Expect.Error<ArgumentOutOfRangeException>(
            () => stage.Transform(DataSets.Iris.AsSingles()), "'Features'", "4 features", "trained on 2");
        Expect.Error<ArgumentOutOfRangeException>(
            () => stage.Transform(new MLContext().Data.LoadFromEnumerable([new Mixed()])), "'Features'");
    }

    private static void CheckRefused(IDataView data, Options options, params string[] mentions) =>
        Expect.Error<InvalidOperationException>(() => Train.Model(data, options), mentions);

    private sealed class Mixed
    {
        [VectorType(2)]
        public float[] Vector { get; set; } = [1, 2];

        public float Scalar { get; set; }

        public string Text { get; set; } = "";

        [VectorType(2)]
        public int[] Integers { get; set; } = [1, 2];

        public float[] Unsized { get; set; } = [1, 2];
    }
}
