using System.Text.Json;

namespace MLNet.FuzzyClustering.Tool.Tests.Support;

public sealed record Result(int ExitCode, string Out, string Error)
{
    public JsonElement Json => JsonDocument.Parse(Succeeded().Out).RootElement;

    public string[] Features => Get<string[]>("features");

    public double[][] Centers => Get<double[][]>("centers");

    public string[] Warnings => Get<string[]>("warnings");

    public double AdjustedRand =>
        Json.GetProperty("metrics").GetProperty("labelAgreement").GetProperty("adjustedRandIndex").GetDouble();

    public T Get<T>(string name) => Json.GetProperty(name).Deserialize<T>()!;

    public Result Succeeded()
    {
        Assert.True(ExitCode == 0, Error);
        return this;
    }

    /// <summary>Asserts one line on standard error that has all the parts, and nothing on standard output.</summary>
    public void AssertRefused(params string[] parts)
    {
        Assert.True(ExitCode != 0, Out);
        Assert.Matches(@"^error: [^\n]+\n\z", Error);
        Assert.DoesNotContain("fault of fuzzyclust", Error, StringComparison.Ordinal);
        Assert.All(parts, part => Assert.Contains(part, Error, StringComparison.Ordinal));
        Assert.Empty(Out);
    }
}
