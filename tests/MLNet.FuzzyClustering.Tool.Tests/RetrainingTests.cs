using System.Text.Json;

namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary><c>fit --from</c>, and what <c>predict</c> and <c>evaluate</c> say of rows that have drifted.</summary>
public sealed class RetrainingTests : ToolTest
{
    private static readonly (double Visits, double Amount, string Plan)[] Segments =
        [(5, 100, "basic"), (20, 220, "plus"), (12, 400, "basic"), (40, 600, "plus")];

    private string Model => At("model.zip");

    [Theory]
    [InlineData("fit", "")]
    [InlineData("fit", "--clusters 3 --no-scale --fuzzifier 1.5 --noise")]
    [InlineData("fit", "--clusters 3 --algorithm gk --shrinkage 0.1")]
    [InlineData("fit", "--clusters 3 --algorithm kl --covariance diagonal --lambda 1.5")]
    [InlineData("fit", "--clusters 3 --algorithm graph")]
    [InlineData("fit", "--clusters 3 --interval visits most_visits")]
    [InlineData("fit", "--clusters 3 --prepare --algorithm pfcm")]
    [InlineData("auto", "--clusters 3")]
    public void TheNumbersAndTheAlgorithmStayThoughTheSizesAreReversed(string command, string flags)
    {
        var first =
            Run([command, Month([90, 60, 30]), "--json", "--model", Model, .. flags.Split(' ', StringSplitOptions.RemoveEmptyEntries)]);

        var second = Fit(Month([30, 60, 90]), "--json", "--from", Model, "--model", At("next.zip"));
        var third = Fit(Month([60, 90, 30]), "--json", "--from", At("next.zip"));

        Assert.Equal([90, 60, 30], first.Get<int[]>("sizes"));
        Assert.Equal([30, 60, 90], second.Get<int[]>("sizes"));
        Assert.Equal([60, 90, 30], third.Get<int[]>("sizes"));
        Assert.Equal(first.Get<string>("algorithm"), third.Get<string>("algorithm"));
        Assert.Equal(first.Features, third.Features);
        Assert.Equal(400, third.Centers[2][Array.IndexOf(third.Features, "amount")], 10.0);
        Assert.Equal(
            ["kept", "kept", "kept"], second.Get<JsonElement[]>("changes").Select(change => change.GetProperty("kind").GetString()));
        Assert.Empty(first.Get<JsonElement[]>("changes"));
    }

    [Fact]
    public void TheScalingAndTheOptionsAreThoseOfTheModel()
    {
        Fit(Month([90, 60, 30]), "--clusters 3 --algorithm gk --shrinkage 0.5", "--model", Model).Succeeded();
        string later = Month([30, 60, 90]);

        Fit(later, "", "--from", Model, "--model", At("next.zip")).Succeeded();
        Fit(later, "--shrinkage 0", "--from", Model, "--model", At("other.zip")).Succeeded();

        static ITransformer[] Load(string path) => [.. (IEnumerable<ITransformer>)new MLContext().Model.Load(path, out _)];
        double[] Scales(string path) =>
            [.. Load(path).OfType<TableFeaturizingTransformer>().Single().Columns.Select(column => column.Scale)];
        double Variance(string path) => ((GustafsonKesselModel)Load(path)[^1].GetClusteringStage().Model).Covariances[0][0][0];
        Assert.Equal(Scales(Model), Scales(At("next.zip")));
        Assert.True(Variance(At("next.zip")) > 2 * Variance(At("other.zip")));
    }

    [Fact]
    public void ACountThatWasChosenIsChosenAgainAndOneThatWasGivenIsKept()
    {
        Fit(Month([90, 60, 30]), "", "--model", Model).Succeeded();
        Auto(Month([90, 60, 30]), "--clusters 3", "--model", At("given.zip")).Succeeded();
        string later = Month([30, 40, 50, 60]);

        var grown = Fit(later, "", "--from", Model).Succeeded();

        Assert.Contains("Cluster 4 was born.", grown.Out, StringComparison.Ordinal);
        Assert.Contains("cluster 4 was born", grown.Error, StringComparison.Ordinal);
        Assert.Equal(3, Fit(later, "--json", "--from", At("given.zip")).Get<int>("clusters"));
        Assert.Equal([30, 40, 50, 60], Fit(later, "--json --clusters 4", "--from", At("given.zip")).Get<int[]>("sizes"));
    }

    [Fact]
    public void AProgramsModelKeepsItsStagesItsSettingsAndItsNames()
    {
        var ml = new MLContext(seed: 1);
        var data = ml.Data.LoadFromTextFile(
            Month([90, 60, 30]), [new("visits", DataKind.Single, 0), new("amount", DataKind.Single, 2)], ',', hasHeader: true);
        var pipeline = ml.Transforms.Concatenate("Inputs", "visits", "amount").Append(ml.Transforms.NormalizeMinMax("Inputs"))
            .Append(ml.Clustering.Trainers.GaussianMixture(new()
            {
                FeatureColumnName = "Inputs",
                PredictedLabelColumnName = "Segment",
                NumberOfClusters = 3,
                CovarianceType = CovarianceType.Diagonal,
            }))
            .Append(ml.Transforms.Conversion.MapKeyToValue("Name", "Segment"));
        ml.Model.Save(pipeline.Fit(data), data.Schema, Model);

        var result = Fit(Month([30, 60, 90]), "--json", "--from", Model, "--model", At("next.zip"));

        Assert.Equal([30, 60, 90], result.Get<int[]>("sizes"));
        Assert.Equal(90, ml.Model.Load(At("next.zip"), out _).Transform(data).GetColumn<string>("Name").Count(name => name == "Cluster 1"));
    }

    [Theory]
    [InlineData("--algorithm gmm", "keeps the model's algorithm, which is fcm")]
    [InlineData("--clusters 4", "keeps the 3 clusters")]
    [InlineData("--no-scale", "--no-scale cannot go with --from")]
    [InlineData("--ignore plan", "--ignore cannot go with --from")]
    [InlineData("--log amount", "--log cannot go with --from")]
    [InlineData("--distance manhattan", "--distance is manhattan, but the previous model has euclidean")]
    [InlineData("--distance cosine", "--distance is cosine, but the previous model has euclidean")]
    [InlineData("--lambda 2", "--lambda does not apply to this model. Leave it out, or fit without --from.")]
    public void AFlagThatContradictsTheModelIsRefused(string flags, string message)
    {
        string file = Month([30, 20, 10]);
        Fit(file, "--clusters 3", "--model", Model).Succeeded();

        Fit(file, flags, "--from", Model).AssertRefused(message);
    }

    [Theory]
    [InlineData("--clusters 3")]
    [InlineData("--clusters 3 --prepare")]
    public void AmountsInCentsAreNamedByEveryCommand(string flags)
    {
        Fit(Month([90, 60, 30]), flags, "--model", Model).Succeeded();
        string same = Month([60, 40, 20]), cents = Month([60, 40, 20], unit: 100);

        var evaluated = Run("evaluate", cents, "--model", Model, "--json");

        Assert.Empty(Run("predict", same, "--model", Model).Succeeded().Error);
        Assert.False(Run("evaluate", same, "--model", Model, "--json").Json.GetProperty("drift").GetProperty("hasDrifted").GetBoolean());
        Assert.Equal(["amount"], evaluated.Json.GetProperty("drift").GetProperty("columns").Deserialize<string[]>()!);
        string[] texts = [evaluated.Warnings[^1], Run("predict", cents, "--model", Model).Error, Fit(cents, "", "--from", Model).Error];
        foreach (string text in texts)
            Assert.Contains("the column \"amount\" (higher) has drifted", text, StringComparison.Ordinal);
    }

    [Fact]
    public void TheWeightColumnOfTheFitIsUsedAgain()
    {
        Fit(Month([300, 200, 100]), "--clusters 3 --weight most_visits", "--model", Model).Succeeded();
        string later = Month([300, 200, 100]);

        Assert.Empty(Run("predict", later, "--model", Model).Succeeded().Error);
        Assert.Contains("most_visits (the weight)", Fit(later, "", "--from", Model).Succeeded().Out, StringComparison.Ordinal);
    }

    [Fact]
    public void TheDistanceColumnIsTheDistanceToTheNearestCenter()
    {
        string file = Write([.. File.ReadLines(Month([30, 20, 10])), ",,,basic"]);
        double[][] centers = Fit(file, "--clusters 3 --no-scale --json", "--model", Model).Centers;

        string[][] rows = Csv.Parse(Run("predict", file, "--model", Model, "--with-distance").Succeeded().Out);

        Assert.Equal(("center_distance", ""), (rows[0][^1], rows[^1][^1]));
        Assert.All(rows[1..^1], row => Assert.Equal(
            centers.Min(center => Math.Sqrt(center.Select((value, j) => Math.Pow(Csv.Number(row[j]) - value, 2)).Sum())),
            Csv.Number(row[^1]), 1e-4));
        Assert.Equal("membership_3", Csv.Parse(Run("predict", file, "--model", Model).Out)[0][^1]);
    }

    /// <summary>Writes a new file with the given number of customers of each segment.</summary>
    private string Month(int[] sizes, double unit = 1)
    {
        int month = Files.Count();
        var random = new Random(month);
        double Near(double value, double spread) => Math.Round(value + (spread * (random.NextDouble() - random.NextDouble())), 2);
        var rows = Segments.Zip(sizes).SelectMany(pair => Enumerable.Repeat(pair.First, pair.Second)).Select(segment => Csv.Line(
            Near(segment.Visits, 1), Near(segment.Visits + 2, 1), Near(unit * segment.Amount, unit * 20), segment.Plan));
        return Write(["visits,most_visits,amount,plan", .. rows], $"month-{month}.csv");
    }
}
