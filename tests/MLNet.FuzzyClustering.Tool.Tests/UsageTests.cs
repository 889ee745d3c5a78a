using System.Text.RegularExpressions;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;

namespace MLNet.FuzzyClustering.Tool.Tests;

public sealed class UsageTests : ToolTest
{
    [Theory]
    [InlineData("cluster a.csv", "fit, predict or evaluate, not \"cluster\"")]
    [InlineData("fit", "needs a data file")]
    [InlineData("fit --ignore x a.csv", "needs a data file")]
    [InlineData("fit a.csv b.csv", "b.csv")]
    [InlineData("fit a.csv --clusterz 3", "no flag --clusterz")]
    [InlineData("fit a.csv --ignore x --jsn", "no flag --jsn")]
    [InlineData("fit a.csv --output --json", "before --json needs a value")]
    [InlineData("fit a.csv --noise-distance -1", "leave it out")]
    [InlineData("fit a.csv --clusters", "--clusters")]
    [InlineData("fit a.csv --clusters 0", "auto, a count such as 3, or a range")]
    [InlineData("fit a.csv --clusters 9..3", "not \"9..3\"")]
    [InlineData("fit a.csv --clusters 2 --clusters 3", "--clusters")]
    [InlineData("fit a.csv --algorithm dbscan", "fcm, hcm")]
    [InlineData("fit a.csv --fuzzifier 1,5", "decimal point")]
    [InlineData("fit a.csv --fuzzifier 0.5", "--fuzzifier is 0.5. It must be greater than 1")]
    [InlineData("fit a.csv --algorithm hcm --fuzzifier 2", "does not apply to hcm")]
    [InlineData("fit a.csv --algorithm gmm --missing use", "does not apply to gmm")]
    [InlineData("fit a.csv --algorithm gmm --interval a b", "--algorithm fuzzy-em")]
    [InlineData("fit a.csv --criterion bic", "does not apply to fcm")]
    [InlineData("fit a.csv --criterion kwon --clusters 3", "--clusters gives it")]
    [InlineData("fit a.csv --no-header --header-line 2", "not both")]
    [InlineData("fit a.csv --encoding klingon", "such as utf-8")]
    [InlineData("fit a.csv --output rows.xlsx", "writes CSV")]
    [InlineData("fit a.csv --log x", "Add --prepare")]
    [InlineData("fit a.csv --prepare --no-scale", "--no-scale cannot go with --prepare")]
    [InlineData("fit a.csv --prepare --interval a b", "--interval cannot go with --prepare")]
    [InlineData("auto a.csv --column-weight x", "as in income=2")]
    [InlineData("auto a.csv --algorithm gmm", "auto has no flag --algorithm, but fit has")]
    [InlineData("predict a.csv", "--model")]
    public void AWrongCommandLineIsRefusedBeforeAnyFileIsRead(string line, string message)
    {
        var result = Run(line.Split(' '));

        result.AssertRefused(message);
        Assert.Equal(2, result.ExitCode);
    }

    [Fact]
    public void NoArgumentsGiveTheHelp() => Assert.Matches("(?s)fit <DATA>.*predict <DATA>.*evaluate <DATA>", Run().Succeeded().Out);

    [Fact]
    public void TheDocsHaveEveryFlagAndAlgorithm()
    {
        string docs = string.Concat(Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "docs")).Select(File.ReadAllText));
        var flags = Regex.Matches(Run("fit", "--help").Succeeded().Out, "--[a-z-]+").Select(flag => flag.Value);

        Assert.All(flags.Concat(Algorithm.All.Select(algorithm => algorithm.Name)), name => Assert.Matches($"`{name}[ `]", docs));
    }

    [Fact]
    public void StylesAndColorsAreUsedOnlyWhereTheyAreWanted()
    {
        Result Show(bool isStyled, bool hasColors) => RunWith(
            terminal => terminal with { Width = 80, IsStyled = isStyled, HasColors = hasColors, ShowsProgress = isStyled },
            default, "fit", Iris, "--clusters", "3").Succeeded();
        const string Color = @"\e\[([\d;]*;)?(3[0-8]|9[0-7])[;m]";
        var (plain, colorless, colored) = (Show(false, true), Show(true, false), Show(true, true));

        Assert.DoesNotContain('\e', plain.Out + plain.Error);
        Assert.DoesNotMatch(Color, colorless.Out + colorless.Error);
        Assert.Matches(Color, colored.Out + colored.Error);
    }

    [Fact]
    public void ProgressIsShownOnATerminalAndNeverInTheResult()
    {
        string[] arguments = ["fit", Iris, "--clusters", "3", "--json"];
        var (piped, shown) = (Run(arguments), RunWith(terminal => terminal with { ShowsProgress = true }, default, arguments));

        Assert.Empty(piped.Error);
        Assert.Contains("\e[?25l", shown.Error, StringComparison.Ordinal);
        Assert.Equal(piped.Out, shown.Out);
    }

    [Fact]
    public void TheSummaryFitsANarrowTerminal()
    {
        var result = RunWith(terminal => terminal with { Width = 60 }, default, "fit", Wine, "--clusters", "8").Succeeded();

        Assert.All(Regex.Replace(result.Out, @"\e\[[\d;]*m", "").Split('\n'), line => Assert.InRange(line.Length, 0, 60));
        Assert.Contains("cluster 8", result.Out, StringComparison.Ordinal);
    }
}
