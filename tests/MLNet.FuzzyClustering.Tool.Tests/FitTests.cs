using System.Text.Json;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;

namespace MLNet.FuzzyClustering.Tool.Tests;

public sealed class FitTests : ToolTest
{
    public static TheoryData<string> Algorithms => [.. Algorithm.All.Select(algorithm => algorithm.Name)];

    [Fact]
    public void WineAloneGivesItsThreeCultivars()
    {
        var result = Run("fit", Wine).Succeeded();

        Assert.Empty(result.Error);
        Assert.All(
            ["178 rows", "13 features, standardized", "cultivar (text)", "3 clusters by fuzzy c-means",
                "Chose 3", "high proline (median 1"],
            part => Assert.Contains(part, result.Out, StringComparison.Ordinal));
        Assert.DoesNotMatch(@"\e| \n", result.Out);

        // Only in the file's units is a center of proline above 1,000.
        Assert.Matches(@"(?m)^proline +\d{3} +1\d{3} +\d{3}$", result.Out);
    }

    [Fact]
    public void IrisGivesTheCentersThatRsE1071Gives() => Csv.AssertClose(
        [[5.8889, 2.7611, 4.3640, 1.3973], [5.0040, 3.4141, 1.4828, 0.2535], [6.7750, 3.0524, 5.6468, 2.0535]],
        Fit(Iris, "--clusters 3 --fuzzifier 2 --no-scale --json").Centers, 1e-4);

    [Fact]
    public void CentersAreTheMeansOfTheirRowsInTheFilesUnits()
    {
        var result = Fit(Wine, "--algorithm hcm --clusters 3 --json --output", At("rows.csv"));

        var clusters = Csv.Read(At("rows.csv")).Skip(1).GroupBy(row => row[14]).OrderBy(rows => rows.Key).ToList();
        Csv.AssertClose(
            clusters.Select(rows => Enumerable.Range(0, 13).Select(j => rows.Average(row => Csv.Number(row[j])))), result.Centers, 1e-5);
        Assert.Equal(clusters.Select(rows => rows.Count()), result.Get<int[]>("sizes"));
    }

    [Fact]
    public void JsonIsOneObjectWithTheMetricsOfTheMemberships()
    {
        var result = Fit(Wine, "--label cultivar --json --output", At("rows.csv"), "--report", At("report.html"));

        Assert.Equal((3, 178, 13, ""), (result.Get<int>("clusters"), result.Get<int>("rows"), result.Features.Length, result.Error));
        var metrics = result.Json.GetProperty("metrics");
        double squares = Csv.Read(At("rows.csv")).Skip(1).Average(row => row[15..].Sum(cell => Math.Pow(Csv.Number(cell), 2)));
        Assert.Equal(squares, metrics.GetProperty("partitionCoefficient").GetDouble(), 1e-6);

        string[][] rows = Csv.Read(At("rows.csv"))[1..];
        double agreeing = rows.SelectMany((row, i) => rows[..i].Select(other => row[13] == other[13] == (row[14] == other[14]) ? 1.0 : 0))
            .Average();
        Assert.Equal(agreeing, metrics.GetProperty("labelAgreement").GetProperty("randIndex").GetDouble(), 1e-9);
    }

    [Fact]
    public void AnUndefinedMetricIsNull() =>
        Assert.Equal(JsonValueKind.Null, Fit(Iris, "--clusters 1 --json").Json.GetProperty("metrics").GetProperty("xieBeni").ValueKind);

    [Theory]
    [MemberData(nameof(Algorithms))]
    public void EveryAlgorithmFindsThreeBlobsAndPredictsWhatItFitted(string algorithm)
    {
        string path = Write(["x,y", .. Csv.Blobs(150).Select(row => Csv.Line(row.X, row.Y))]);

        var result = Fit(path, $"--algorithm {algorithm} --clusters 2..5 --json --model", At("m.zip"), "--output", At("rows.csv"));

        Assert.Equal(algorithm, result.Get<string>("algorithm"));
        Assert.Equal([50, 50, 50], result.Get<int[]>("sizes"));
        Assert.Equal(File.ReadAllText(At("rows.csv")), Run("predict", path, "--model", At("m.zip")).Out);
        var evaluated = Run("evaluate", path, "--model", At("m.zip"), "--json");
        Assert.All(["algorithm", "features", "centers", "metrics"], name =>
            Assert.Equal(result.Json.GetProperty(name).GetRawText(), evaluated.Json.GetProperty(name).GetRawText()));
    }

    [Fact]
    public void EveryTrainerOfTheLibraryCanBeReached() => Assert.Equal(
        typeof(FuzzyClusteringModel)
            .Assembly.ExportedTypes.Where(type => type.IsAssignableTo(typeof(FuzzyClusteringOptions)) && !type.IsAbstract)
            .Select(type => type.FullName).Order(),
        Algorithm.All.Concat([Algorithm.AutoFcm, Algorithm.Auto]).Select(algorithm => algorithm.OptionsType.FullName).Order());

    [Fact]
    public void EveryFlagFitsItsProperty() => Assert.All(TrainerOption.All, option =>
    {
        Assert.NotEmpty(option.Algorithms);
        Assert.All(option.Algorithms.Select(algorithm => algorithm.OptionsType.GetProperty(option.Property)!.PropertyType), type =>
            Assert.Equal(option.Type, Nullable.GetUnderlyingType(type) ?? type));
    });

    [Fact]
    public void AWeightOfTwoIsTheRowTwiceAlsoInTheScaling()
    {
        string[] lines = File.ReadAllLines(Iris);
        string weighted =
            Write([$"{lines[0]},w", .. lines[1..].Select((line, i) => $"{line},{(i < 40 ? 3 : 1)}"), "9e9,1,1,1,wild,0"], "w.csv");
        string repeated = Write([.. lines, .. lines[1..41], .. lines[1..41]]);

        Csv.AssertClose(Fit(repeated, "--clusters 3 --json").Centers, Fit(weighted, "--clusters 3 --json --weight w").Centers, 1e-4);
    }

    [Theory]
    [InlineData(1e200, 0)]
    [InlineData(1e-200, 0)]
    [InlineData(1, 1.7e12)]
    public void StandardizingMakesTheUnitsOfAColumnIrrelevant(double scale, double shift)
    {
        string path = Write(["x,y", .. Csv.Blobs(60).Select(row => Csv.Line((row.X * scale) + shift, row.Y))]);

        var result = Fit(path, "--algorithm hcm --clusters 3 --json --report", At("report.html"));

        var means = Csv.Blobs(60).Index().GroupBy(row => row.Index % 3).Select(rows => rows.Average(row => row.Item.X));
        Csv.AssertClose([means], [result.Centers.Select(center => (center[0] - shift) / scale).Order()], 1e-3);
    }

    [Fact]
    public void ACensoredValueIsNotTakenForItsLimit()
    {
        // Quantiles of a standard Gaussian. The lower 40% are known only to be below a limit, and the rows' own mean is 0.29.
        var values = Enumerable.Range(0, 200).Select(i => MathNet.Numerics.Distributions.Normal.InvCDF(0, 1, (i + 0.5) / 200));
        string path = Write(["x_low,x_high", .. values.Select(x => x < -0.25 ? "-inf,-0.25" : Csv.Line(x, x))]);

        var result = Fit(path, "--algorithm fuzzy-em --clusters 1 --json --model", At("m.zip"));

        Assert.Equal(0, result.Centers[0][0], 0.02);
        Assert.Equal(["x"], Run("evaluate", path, "--model", At("m.zip"), "--json").Features);
    }

    [Theory]
    [InlineData("", 0)]
    [InlineData("--missing skip", 1)]
    [InlineData("--algorithm gmm", 1)]
    [InlineData("--algorithm fuzzy-em", 0)]
    public void ARowWithAGapIsUsedWhereItCanBe(string flags, int unclustered)
    {
        string path = Write([.. File.ReadLines(Iris), "5.0,NA,1.4,0.2,setosa"]);

        var result = Fit(path, $"--clusters 2 --json {flags} --output", At("rows.csv"));

        Assert.Equal(unclustered, result.Get<int>("unclusteredRows"));
        Assert.Equal(unclustered, result.Warnings.Count(warning => warning.Contains("in no cluster, the first on line 152")));
        Assert.Equal(unclustered == 1, File.ReadLines(At("rows.csv")).Last().EndsWith("setosa,,,", StringComparison.Ordinal));
        Fit(path, "--missing fail").AssertRefused("line 152, column 2 (sepal_width)");
    }

    [Fact]
    public void TheLibrarysWarningsSpeakOfFlagsAndColumns()
    {
        string path = Write(["x,y,twice", .. Csv.Blobs(60).Select(row => Csv.Line(row.X, row.Y, 2 * row.X))]);

        Assert.Contains("the feature \"twice\" is constant, or follows", Fit(path, "--algorithm gmm --clusters 3").Succeeded().Error);
        Assert.Contains("Raise --max-iterations or --tolerance.", Fit(Wine, "--clusters 3 --max-iterations 1").Succeeded().Error);
        Fit(Iris, "--clusters 200").AssertRefused("--clusters is 200, but the data has only 149 distinct rows");
    }

    [Fact]
    public void TheSeedAloneDecidesTheResult()
    {
        string Centers(string flags) => Fit(Wine, $"--algorithm hcm --clusters 12 --restarts 1 --json {flags}").Succeeded().Out;

        Assert.Equal(Centers("--seed 1 --threads 1"), Centers(""));
        Assert.NotEqual(Centers("--seed 2"), Centers(""));
    }
}
