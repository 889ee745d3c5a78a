using System.Globalization;
using System.Reflection;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Persistence;
using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Pipeline;

/// <summary>What a release has saved loads whole, and scores as it did then.</summary>
[Trait("Category", "Quick")]
public sealed class FixtureTests
{
    public static TheoryData<string> Fixtures => ModelFixture.Names;

    [Theory]
    [MemberData(nameof(Fixtures))]
    public void ASavedStageHoldsAndGivesWhatItDidWhenItWasSaved(string name)
    {
        var fixture = new ModelFixture(name);

        var actual = ModelFixture.Describe((FuzzyClusteringTransformer)SavedModels.Load(fixture.File));

        Assert.Contains("Column.Membership", fixture.Expected.Keys);
        foreach (var (key, values) in fixture.Expected)
        {
            // The columns are floats, whose rounding depends on the processor.
            double tolerance = key.StartsWith("Column.", StringComparison.Ordinal) ? 1e-5 : 1e-12;
            Assert.Equal(values.Length, actual[key].Length);
            Assert.All(values.Zip(actual[key]), pair => Assert.True(Agree(pair.First, pair.Second, tolerance), $"{key}: {pair}"));
        }
    }

    [Fact]
    public void EveryKindOfModelAndEveryVariantHasAFixture()
    {
        Dictionary<string, Subject> subjects = new(Subject.All)
        {
            ["FuzzyEM.Trapezoids"] = Subject.All["FuzzyEM"] with { Vary = options => UseKnots((FuzzyEMTrainer.Options)options) },
            ["FuzzyCMeans.Neighbors"] =
                Subject.All["FuzzyCMeans"] with { Vary = options => ((Options)options).NeighborhoodColumnName = "D" },
        };
        var current = ModelFixture.All.Where(fixture => fixture.FormatVersion == ModelPayload.FormatVersion);
        string[] missing = [.. subjects.Keys.Except(current.Select(fixture => Path.GetFileName(fixture.Name)))];
        string folder = Path.Combine(AppContext.BaseDirectory, "NewFixtures");
        foreach (string name in missing)
        {
            Directory.CreateDirectory(folder);
            ModelFixture.Write(subjects[name].Fit(ModelFixture.TrainingRows, 3, Shorten), Path.Combine(folder, name));
        }

        Assert.True(missing.Length == 0, $"Copy the files in {folder} to the folder of the present format version under Fixtures.");
        Assert.Equal(
            typeof(FuzzyClusteringModel).Assembly.GetTypes().Where(type => type.IsDefined(typeof(SavedAsAttribute)))
                .Where(type => type.IsAssignableTo(typeof(FuzzyClusteringModel)))
                .Select(type => type.Name).Order(),
            current.Select(fixture => fixture.Expected["Type"][0]).Distinct().Order());
    }

    private static void Shorten(FuzzyClusteringOptions options) => options.MaximumNumberOfIterations = 12;

    private static void UseKnots(FuzzyEMTrainer.Options options) =>
        (options.SupportLowerColumnName, options.CoreLowerColumnName, options.CoreUpperColumnName, options.SupportUpperColumnName) =
            ("A", "B", "C", "D");

    private static bool Agree(string expected, string actual, double tolerance) => expected == actual
        || (double.TryParse(expected, CultureInfo.InvariantCulture, out double x)
            && double.TryParse(actual, CultureInfo.InvariantCulture, out double y)
            && Expect.IsClose(x, y, tolerance));
}
