namespace MLNet.FuzzyClustering.Tests.Pipeline;

/// <summary>Each error names the option, the value found, and the cure.</summary>
[Trait("Category", "Quick")]
public sealed class BadOptionTests
{
    [Theory]
    [InlineData("Fuzzifier", 1.0, "is 1.", "greater than 1")]
    [InlineData("Fuzzifier", -2.0, "is -2.", "greater than 1")]
    [InlineData("Fuzzifier", double.NaN, "is NaN.", "null")]
    [InlineData("Fuzzifier", 1e6, "is 1000000.", "at most 1000")]
    [InlineData("NumberOfClusters", 0, "is 0.", "1 or more")]
    [InlineData("MaximumNumberOfIterations", 0, "is 0.", "1 or more")]
    [InlineData("NumberOfRestarts", -1, "is -1.", "1 or more")]
    [InlineData("NumberOfThreads", 0, "is 0.", "null")]
    [InlineData("MemoryBudgetMb", 0, "is 0.", "null")]
    [InlineData("OptimizationTolerance", -0.1, "is -0.1.", "or to 0")]
    [InlineData("OptimizationTolerance", double.NaN, "is NaN.", "or to 0")]
    [InlineData("MissingValues", (MissingValueHandling)9, "is 9.", "UseAvailable")]
    [InlineData("FeatureColumnName", null, "is null", "column's name")]
    [InlineData("ExampleWeightColumnName", " ", "is blank", "column's name")]
    [InlineData("MembershipColumnName", "", "is blank", "column's name")]
    [InlineData("ScoreColumnName", "Membership", "both 'Membership'", "name of its own")]
    public void ABadOptionIsRefusedWhenTheTrainerIsMade(string option, object? value, string found, string cure)
    {
        var options = new Options();
        typeof(Options).GetProperty(option)!.SetValue(options, value);

        var error = Assert.ThrowsAny<ArgumentException>(() => Train.Trainer(options));

        Assert.Equal(option, error.ParamName);
        Expect.Mentions(error.Message, option, found, cure);
    }

    [Fact]
    public void InitialCentersOfTheWrongShapeAreRefusedWhenTheTrainerIsMade()
    {
        static void Check(Options options, params string[] mentions) =>
            Expect.Error<ArgumentException>(() => Train.Trainer(options), ["InitialCenters", .. mentions]);

        Check(new() { InitialCenters = [] }, "is empty", "or null");
        Check(new() { InitialCenters = [[1], [2]], NumberOfClusters = 3 }, "2 centers", "NumberOfClusters is 3");
        Check(new() { InitialCenters = [[1, 2], [3]] }, "1 value at [1]", "2 at [0]");
        Check(new() { InitialCenters = [[1], null!] }, "null at [1]");
        Check(new() { InitialCenters = [[1, 2], [3, double.NaN]] }, "NaN at [1][1]", "finite");
    }

    [Fact]
    public void InitialCentersThatDoNotFitTheDataAreRefused()
    {
        static void Check(double[][] centers, params string[] mentions) => Expect.Error<ArgumentException>(
            () => Train.Model(DataSets.Iris.AsSingles(), new() { InitialCenters = centers }), ["InitialCenters", .. mentions]);

        Check([[1, 2], [3, 4]], "2 values", "'Features' has 4");
        Check([[1, 2, 3, 4], [1, 2, 1e30, 4]], "1E+30 at [1][2]", "units of the feature column");
    }

    [Fact]
    public void NullArgumentsAreRefused()
    {
        Assert.Throws<ArgumentNullException>("options", () => Train.Trainer(null!));
        Assert.Throws<ArgumentNullException>("input", () => Train.Trainer(new()).Fit(null!));
    }
}
