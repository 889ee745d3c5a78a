namespace MLNet.FuzzyClustering.Tests.Imprecise;

/// <summary>The ways to name the knots, and what happens to those that make no trapezoid.</summary>
[Trait("Category", "Quick")]
public sealed class KnotInputTests
{
    private const double Infinity = double.PositiveInfinity, NaN = double.NaN;

    private static readonly double[][] Precise = DataSets.Around([[0, 0, 0], [7, 7, 7]], [40, 20], new(1)).Rows;

    private static readonly Trapezoid[][] Rows = Precise.Blur(value => new(value - 0.6, value - 0.1, value + 0.2, value + 0.4));

    private static readonly FuzzyEMTrainer Trainer =
        Train.Catalog.FuzzyEM(Trapezoids.Options(2, options => options.ExpectedValueColumnName = "Expected"));

    [Fact]
    public void EachOverloadStandsForItsTrapezoids()
    {
        var catalog = Train.Catalog;
        (FuzzyEMTrainer Brief, Func<Trapezoid, Trapezoid> Meaning)[] cases =
        [
            (catalog.FuzzyEM("B", 2), x => Trapezoid.Precise(x.CoreLower)),
            (catalog.FuzzyEM("B", null, 2), x => Trapezoid.Precise(x.CoreLower)),
            (catalog.FuzzyEM("A", "D", 2), x => Trapezoid.Interval(x.SupportLower, x.SupportUpper)),
            (catalog.FuzzyEM("A", "C", "D", numberOfClusters: 2), x => Trapezoid.Triangle(x.SupportLower, x.CoreUpper, x.SupportUpper)),
            (catalog.FuzzyEM("A", "B", "C", "D", 2), x => x),
            (catalog.FuzzyEM(Trapezoids.Options(2, o => o.CoreLowerColumnName = o.CoreUpperColumnName = null)),
                x => Trapezoid.Interval(x.SupportLower, x.SupportUpper)),
            (catalog.FuzzyEM(Trapezoids.Options(2, o => o.SupportLowerColumnName = o.SupportUpperColumnName = null)),
                x => Trapezoid.Interval(x.CoreLower, x.CoreUpper)),
        ];

        Assert.All(cases, overload =>
        {
            var spelled = Array.ConvertAll(Rows, row => row.Select(overload.Meaning).ToArray()).AsKnots();
            var expected = Trainer.Fit(spelled);
            var actual = SavedModels.Load(SavedModels.Save(overload.Brief.Fit(Rows.AsKnots()), spelled));
            Expect.Close(expected.Transform(spelled).Vectors("Score"), actual.Transform(Rows.AsKnots()).Vectors("Score"), 1e-2);
            Assert.Equal(expected.Model.Summary.Objective, ((FuzzyClusteringTransformer)actual).Model.Summary.Objective, 1e-6);
        });
    }

    [Theory]
    [InlineData(1, 0, 2, 3, "out of order")]
    [InlineData(0, 2, 1, 3, "out of order")]
    [InlineData(0, 1, 3, 2, "out of order")]
    [InlineData(Infinity, Infinity, -Infinity, -Infinity, "out of order")]
    [InlineData(-Infinity, 0, 1, 2, "infinite ramp")]
    [InlineData(0, 1, 2, Infinity, "infinite ramp")]
    [InlineData(-Infinity, -Infinity, -Infinity, 2, "infinite ramp")]
    [InlineData(0, Infinity, Infinity, Infinity, "infinite ramp")]
    [InlineData(NaN, NaN, 2, 2, "some of its knots are NaN")]
    public void KnotsThatMakeNoTrapezoidAreRefusedInTrainingAndGetLabelZero(double a, double b, double c, double d, string cause)
    {
        Trapezoid[][] rows = [.. Rows[..7], [.. Rows[7][..2], new(a, b, c, d)], .. Rows[8..]];
        var stage = Trainer.Fit(Rows.AsKnots());

        Expect.Error<InvalidOperationException>(() => Trainer.Fit(rows.AsKnots()), "Row 7", "feature 2", "in 'A'", "in 'D'", cause);
        OnlyRowSevenIsUnscored(stage.Transform(rows.AsKnots()));
        var (memberships, expected) = (new float[2], new double[3]);
        stage.Model.GetMemberships(rows[7], memberships);
        stage.Model.GetExpectedValues(rows[7], expected);
        Assert.All([.. expected, .. memberships, stage.Model.GetLogLikelihood(rows[7])], (double value) => Assert.Equal(NaN, value));
    }

    [Theory]
    [InlineData(2, "2 values", "feature 2", "lacks a knot")]
    [InlineData(4, "4 values", "feature 3", "one too many")]
    public void AnArrayOfTheWrongLengthIsRefusedInTrainingAndGetsLabelZero(int length, params string[] mentions)
    {
        var data = Trapezoids.Of([.. Rows.Select(KnotRow.Of).Select((row, i) => i == 7 ? row with { C = new double[length] } : row)], 3);

        var scored = Trainer.Fit(Rows.AsKnots()).Transform(data);

        Expect.Error<InvalidOperationException>(() => Trainer.Fit(data), ["Row 7", "'C'", .. mentions]);
        OnlyRowSevenIsUnscored(scored);
        Assert.Equal(1, new MLContext().Clustering.EvaluateFuzzy(scored, labelColumnName: "Label").SkippedRows);
    }

    [Fact]
    public void ColumnsThatAreAbsentOrOfUnequalSizeAreRefusedBeforeAnyRowIsRead()
    {
        var (ml, data) = (new MLContext(), Rows.AsKnots());
        var wide = ml.Transforms.Concatenate("C", "C", "Weight").Fit(data).Transform(data);
        var lacking = ml.Transforms.DropColumns("D").Fit(data).Transform(data);
        var stage = Trainer.Fit(data);

        Assert.All(new Func<IDataView, object>[] { Trainer.Fit, stage.Transform }, use =>
        {
            Expect.Error<ArgumentOutOfRangeException>(() => use(wide), "'C' has a size of 4", "'A' has a size of 3", "feature 3");
            Expect.Error<ArgumentOutOfRangeException>(() => use(lacking), "'D' is not in the data");
        });
        Expect.Error<ArgumentOutOfRangeException>(() => Trainer.GetOutputSchema(Shapes.Of(lacking)), "'D' is not in the data");
    }

    [Fact]
    public void OptionsThatCannotBeMeantAreRefusedByName()
    {
        static void Refused(Action<FuzzyEMTrainer.Options> configure, params string[] mentions) => Expect.Error<ArgumentException>(
            () => Train.Catalog.FuzzyEM(Trapezoids.Options(2, configure)).Fit(Rows.AsKnots()), mentions);

        Refused(options => options.CovarianceType = CovarianceType.Full, "CovarianceType is Full", "Diagonal or Spherical");
        Refused(options => options.CoreUpperColumnName = null, "CoreUpperColumnName is null", "both or neither");
        Refused(options => options.SupportLowerColumnName = " ", "SupportLowerColumnName is blank");
        Refused(options => options.FeatureColumnName = "Peak", "FeatureColumnName is 'Peak'");
        Refused(options => options.PriorDegreesOfFreedom = 0, "PriorDegreesOfFreedom is 0");
        Refused(options => options.PriorScales = [1, 2], "PriorScales has 2 values", "has 3");
        Refused(options => options.PriorScales = [1e100], "PriorScales", "squared units");
        Expect.Error<ArgumentException>(() => Train.Catalog.FuzzyEM(null!, "D", 2), "SupportLowerColumnName is null");
        Expect.Error<ArgumentException>(() => Train.Catalog.FuzzyEM(null!, null, 2), "FeatureColumnName is null");
    }

    [Fact]
    public void WeightsInThePlaceThatOtherTrainersHaveForThemAreRecognized()
    {
        var (trainer, data) = (Train.Catalog.FuzzyEM("Features", "Weight", 2), DataSets.Iris.AsSingles());

        Expect.Error<ArgumentException>(() => trainer.Fit(data), "'Weight'", "exampleWeightColumnName");
        Expect.Error<ArgumentException>(() => trainer.GetOutputSchema(Shapes.Of(data)), "'Weight'", "exampleWeightColumnName");
    }

    [Fact]
    public void TheModelRefusesSpansOfTheWrongLength()
    {
        var model = Trainer.Fit(Rows.AsKnots()).Model;

        Assert.Contains("1 feature", Assert.Throws<ArgumentException>(() => model.GetMemberships([Rows[0][0]], new float[2])).Message);
        Assert.Contains("needs 2", Assert.Throws<ArgumentException>(() => model.GetMemberships(Rows[0], new float[1])).Message);
        Assert.Contains("needs 3", Assert.Throws<ArgumentException>(() => model.GetExpectedValues(Rows[0], new double[2])).Message);
    }

    [Fact]
    public void AFeatureOfWhichNoRowSaysAnythingIsRefused() => Expect.Error<InvalidOperationException>(
        () => Trainer.Fit(Rows.MapKnots((knot, j) => j == 1 ? NaN : knot).AsKnots()), "Slot 1", "every usable row");

    private static void OnlyRowSevenIsUnscored(IDataView scored)
    {
        Assert.Equal([7], scored.Labels().Index().Where(row => row.Item == 0).Select(row => row.Index));
        double[] outputs = [.. scored.Memberships()[7], .. scored.Vectors("Score")[7], .. scored.Vectors("Expected")[7]];
        Assert.All(outputs, value => Assert.Equal(NaN, value));
    }
}
