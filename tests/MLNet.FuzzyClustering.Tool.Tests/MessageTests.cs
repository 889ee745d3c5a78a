namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>The library's warnings and errors reach the user in terms of flags and columns.</summary>
public sealed class MessageTests : ToolTest
{
    private const string CSharpWords = @"\b([A-Z][a-z]+[A-Z]\w+|null|NaN|[Ss]lots?|feature column|Parameter)\b";

    [Theory]
    [InlineData("--clusters 3 --max-iterations 2", "Raise --max-iterations or --tolerance.")]
    [InlineData("--clusters 6..7", "Give another range, as in --clusters 2..30.")]
    [InlineData("--clusters 2..5 --noise", "For a second opinion, run --algorithm bpcm alone.")]
    [InlineData("--clusters 2..3 --algorithm gmm --criterion consensus", "Use --criterion bic.")]
    [InlineData("--clusters 400", "--clusters is 400, but the data has only 149 distinct rows")]
    [InlineData("--threads 0", "--threads is 0. Set it to 1 or more, or leave it out to use every processor.")]
    [InlineData("--algorithm fuzzy-em --covariance full", "Set it to diagonal or spherical.")]
    public void OptionsAreNamedAsFlags(string flags, string expected) => Check(Fit(Iris, flags), expected);

    [Fact]
    public void AColumnKeepsItsNameEvenIfThatIsAnOptions()
    {
        var random = new Random(1);
        var lines = Enumerable.Range(0, 100).Select(i => (i % 2 * 100_000) + random.Next(30_000))
            .Select(x => $"{x},{random.Next(30_000)},{2 * x}");

        var result = Fit(Write(lines.Prepend("first,second,Lambda")), "--algorithm gmm --clusters 2");

        Check(result, "the feature \"Lambda\" is constant, or follows from earlier features");
    }

    [Fact]
    public void TooManyFeaturesForACovarianceAreMetWithFlags() =>
        Check(Fit(Wine, "--algorithm gk --clusters 20"), "Choose fewer features with --features");

    private static void Check(Result result, string expected)
    {
        // The terminal wraps long messages.
        string said = string.Join(' ', result.Error.Split([' ', '\n'], StringSplitOptions.RemoveEmptyEntries));
        Assert.Contains(expected, said, StringComparison.Ordinal);
        Assert.DoesNotMatch(CSharpWords, said);
    }
}
