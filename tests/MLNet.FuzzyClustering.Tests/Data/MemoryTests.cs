namespace MLNet.FuzzyClustering.Tests.Data;

public sealed class MemoryTests
{
    [Fact]
    public async Task RowsOfThreeTimesTheHeapLimitTrainWithDefaultOptionsToTheSameBits()
    {
        // 3,000,000 x 16 floats take 192 MB.
        string[] fit = ["HardCMeans", "3000000", "16"];
        var (limited, free) = (await OtherProcess.Run("TrainingHost", fit, heapLimitMb: 64), await OtherProcess.Run("TrainingHost", fit));

        Assert.Contains("read again on each pass", limited, StringComparison.Ordinal);
        Assert.DoesNotContain("read again on each pass", free, StringComparison.Ordinal);
        Assert.StartsWith("Objective", LastLine(limited), StringComparison.Ordinal);
        Assert.Equal(LastLine(free), LastLine(limited));
    }

    /// <summary>The search holds up to 10,000 rows of 4 bytes a feature, and a block takes 3,840 bytes a feature: 168 MB in all.</summary>
    [Theory]
    [InlineData("HardCMeans", "Reduce the features.")]
    [InlineData("CompetitiveAgglomeration", "keeps them sparse")]
    public async Task AFitThatCannotHoldItsSampleSaysWhatItNeedsBeforeItTrains(string trainer, string cure)
    {
        string output = await OtherProcess.Run("TrainingHost", [trainer, "20000", "4000"], heapLimitMb: 64);

        Expect.Mentions(output, "Training needs up to 168 MB", "4,000 features", cure);
        Assert.DoesNotContain("Training on", output, StringComparison.Ordinal);
    }

    /// <summary>Ten blocks of 4,000 features take 49 MB. Three copies of 2 centers and two of 12 axes, at 8 MB each, take 240.</summary>
    [Theory]
    [InlineData("InitialCenters", "3000", "4000", "about 49 MB more")]
    [InlineData("Sparse", "300", "1048576", "about 240 MB more")]
    public async Task ALaterStepThatCannotFitSaysWhatItNeeds(string trainer, string rows, string features, string need) =>
        Expect.Mentions(await OtherProcess.Run("TrainingHost", [trainer, rows, features], heapLimitMb: 56), need, "Reduce the features");

    [Fact]
    public void TheLogSaysWhenTheSearchHoldsMoreThanTheBudget()
    {
        var data = DataSets.Uniform(3200, 200, seed: 1).AsSingles();
        string Log(int? budget) => Train.Log(data, new() { MemoryBudgetMb = budget, NumberOfRestarts = 1, MaximumNumberOfIterations = 1 });

        Expect.Mentions(Log(1), "has to hold 3,200 rows, which take 3 MB");
        Assert.DoesNotContain("has to hold", Log(null), StringComparison.Ordinal);
    }

    private static string LastLine(string text) => text.TrimEnd().Split('\n')[^1];
}
