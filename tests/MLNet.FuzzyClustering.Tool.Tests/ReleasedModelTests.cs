namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>
/// Version 0.2.0 of the tool saved these models, whose input schemas also hold its settings. Later versions have to read them, so they are
/// never replaced.
/// </summary>
public sealed class ReleasedModelTests : ToolTest
{
    /// <summary>
    /// The commands were <c>auto penguins.csv --ignore island sex --label species</c>, and <c>fit iris.csv --algorithm gmm --covariance
    /// tied --known species</c>. Both kinds of model follow these species closely.
    /// </summary>
    [Theory]
    [InlineData("penguins-auto.0.2.0.zip", "penguins.csv")]
    [InlineData("iris-known.0.2.0.zip", "iris.csv")]
    public void ItIsEvaluatedAndRetrainedWithItsOwnSettings(string model, string data)
    {
        string path = Path.Combine(AppContext.BaseDirectory, "data", data);

        var evaluated = Run("evaluate", path, "--model", Case(model), "--label", "species", "--json");
        var retrained = Fit(path, "--json --from", Case(model));

        Assert.InRange(evaluated.AdjustedRand, 0.9, 1);
        Assert.Equal("gmm", retrained.Get<string>("algorithm"));
        Assert.Equal(evaluated.Get<int[]>("sizes"), retrained.Get<int[]>("sizes"));
        Csv.AssertClose(evaluated.Centers, retrained.Centers, 1e-3);
    }
}
