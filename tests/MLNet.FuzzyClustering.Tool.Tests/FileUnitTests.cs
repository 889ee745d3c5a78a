namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>The library sees standardized features, but the reader of a warning knows only the file.</summary>
public sealed class FileUnitTests : ToolTest
{
    [Fact]
    public void AFillValueIsNamedAsInTheFileWithTheFlagThatEndsTheWarning()
    {
        string file = WriteTwoGroups(height: i => i % 10 == 0 ? -9999 : null);

        string warning = Assert.Single(Fit(file, "--json").Warnings);

        Assert.All(
            ["\"height\" has -9999 in 10 rows", "between 100 and 206", "--na=-9999"],
            part => Assert.Contains(part, warning, StringComparison.Ordinal));
        Assert.DoesNotContain(Fit(file, "--na=-9999 --json").Warnings, other => other.Contains("code for", StringComparison.Ordinal));
    }

    [Fact]
    public void AnOutlierWithItsOwnClusterIsNamedAsInTheFile() => Assert.Contains(
        "the feature \"height\", at about 5000",
        Assert.Single(Fit(WriteTwoGroups(height: i => i == 7 ? 5000 : null), "--algorithm hcm --clusters 3 --json").Warnings),
        StringComparison.Ordinal);

    [Theory]
    [InlineData("", @"--noise-distance above [\d.]+ \(in standard deviations\),")]
    [InlineData("--no-scale", @"--noise-distance above [\d.]+,")]
    public void ADistanceIsSaidToBeInStandardDeviationsIfItIs(string flags, string pattern) =>
        Assert.Matches(pattern, string.Concat(Fit(Iris, $"--clusters 3 --noise-distance 0.2 --json {flags}").Warnings));

    /// <summary>Heights from 100 to 106 and from 200 to 206, but for those that are given.</summary>
    private string WriteTwoGroups(Func<int, int?> height) => Write(Enumerable.Range(0, 100)
        .Select(i => $"{height(i) ?? (100 + (i / 50 * 100) + (i % 7))},{(i / 50 * 100) + (i % 11)}").Prepend("height,width"));
}
