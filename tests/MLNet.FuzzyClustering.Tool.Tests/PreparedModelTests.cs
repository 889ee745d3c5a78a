using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;

namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>Saved models that take text, and the export of the tool's models.</summary>
public sealed class PreparedModelTests : ToolTest
{
    private string Model => At("model.zip");

    [Theory]
    [InlineData("")]
    [InlineData("--algorithm gmm --covariance diagonal")]
    [InlineData("--scale-rows")]
    public void PredictAndEvaluateGiveWhatWasFitted(string flags)
    {
        var fitted = Fit(Penguins, $"--prepare --clusters 3 --label species --json {flags} --model", Model, "--output", At("rows.csv"));

        var evaluated = Run("evaluate", Penguins, "--model", Model, "--label", "species", "--json");

        Assert.Equal(File.ReadAllText(At("rows.csv")), Run("predict", Penguins, "--model", Model).Succeeded().Out);
        Assert.All(["features", "centers", "sizes", "metrics"], name =>
            Assert.Equal(fitted.Json.GetProperty(name).GetRawText(), evaluated.Json.GetProperty(name).GetRawText()));
    }

    [Fact]
    public void ANewCategoryIsScoredWithAWarningAndAnotherCaseIsNoNewCategory()
    {
        Auto(Case("categories.csv"), "--label kind --model", Model).Succeeded();

        var result = Run(
            "predict", Write("age,Region,device,plan\n30,north,phone,free\n30,NORTH,Phone,free\n30,east,phone,free\n"), "--model", Model);

        string[][] rows = Csv.Parse(result.Succeeded().Out);
        Assert.Equal(rows[1][4..], rows[2][4..]);
        Assert.Equal(rows[1][4], rows[3][4]);
        Assert.Matches(
            "^warning: The column \"Region\" has 1 value that the model does not know, such as \"east\" on line 4.*\n$", result.Error);
    }

    [Fact]
    public void AProgramsModelMayTakeTextBooleansAndIntegers()
    {
        var ml = new MLContext(seed: 1);
        string path = Write(["plan,paid,age", .. Enumerable.Range(0, 40).Select(i => Csv.Line($"p{i % 3}", i % 3 == 0, 20 + i))]);
        var data = ml.Data.LoadFromTextFile(
            path, [new("plan", DataKind.String, 0), new("paid", DataKind.Boolean, 1), new("age", DataKind.Int32, 2)], ',', hasHeader: true);
        var model = ml.Transforms.FeaturizeTable("Features", "plan", "paid", "age").Append(ml.Clustering.Trainers.FuzzyCMeans()).Fit(data);
        ml.Model.Save(model, data.Schema, Model);

        Assert.Equal(
            model.Transform(data).GetColumn<uint>("PredictedLabel").Select(label => $"{label}"),
            Csv.Parse(Run("predict", path, "--model", Model).Succeeded().Out).Skip(1).Select(row => row[3]));
        Run("predict", Write("plan,paid,age\np0,maybe,3\n"), "--model", Model).AssertRefused("line 2, column 2 (paid)", "true or false");
        Run("predict", Write("plan,paid,age\np0,yes,\np0,no,3\n"), "--model", Model)
            .AssertRefused("line 2, column 3 (age)", "whole number");
    }

    [Theory]
    [InlineData("")]
    [InlineData("--no-scale")]
    [InlineData("--prepare")]
    [InlineData("--prepare --algorithm gmm --covariance diagonal")]
    public void OnnxRuntimeGivesTheMembershipsThatTheToolWrote(string flags)
    {
        Fit(Penguins, $"--clusters 3 {flags} --model", Model, "--output", At("rows.csv")).Succeeded();
        string[][] table = Csv.Read(At("rows.csv"));
        static double Number(string cell) => cell == "" ? double.NaN : Csv.Number(cell);
        var ml = new MLContext();
        var model = ml.Model.Load(Model, out var schema);
        TextLoader.Column[] columns = [.. schema.Select(column => new TextLoader.Column(
            column.Name, column.Type is TextDataViewType ? DataKind.String : DataKind.Double, Array.IndexOf(table[0], column.Name)))];

        using var graph = new MemoryStream();
        ml.Model.ConvertToOnnx(model, ml.Data.LoadFromTextFile(Penguins, columns, ',', hasHeader: true), graph);
        using var session = new InferenceSession(graph.ToArray());
        using var results = session.Run(
            [.. columns.Select(column => (column.Name, column.DataKind, Cells: table[1..].Select(row => row[column.Source[0].Min])))
                .Select(column =>
                column.DataKind == DataKind.String
                    ? NamedOnnxValue.CreateFromTensor(column.Name, new DenseTensor<string>(column.Cells.ToArray(), [344, 1]))
                    : NamedOnnxValue.CreateFromTensor(
                        column.Name, new DenseTensor<double>(column.Cells.Select(Number).ToArray(), [344, 1])))],
            ["Membership.output"]);

        Assert.All(
            table[1..].SelectMany(row => row[8..].Select(Number)).Zip(results[0].AsTensor<float>()),
            pair => Assert.Equal(pair.First, pair.Second, 1e-4));
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("fit")]
    public void TheModelRemembersWhatStandsForAMissingValue(string command)
    {
        string path = Write(["x,y", .. Csv.Blobs(90).Select((row, i) => Csv.Line(i % 7 == 0 ? -200 : row.X, row.Y))]);

        Run(command, path, "--clusters", "3", "--na=-200", "--model", Model, "--output", At("rows.csv")).Succeeded();

        Assert.Equal(File.ReadAllText(At("rows.csv")), Run("predict", path, "--model", Model).Succeeded().Out);
    }

    [Fact]
    public void NewCodesARecodedFlagAndManyNewCategoriesAreWarnedOf()
    {
        string Table(int firstStore, int firstSex, int newPlans) => Write(["store,sex,plan,x", .. Csv.Blobs(300).Select((row, i) =>
            Csv.Line(
                firstStore + (i % 8), firstSex + (i % 2), i < newPlans ? $"new {i}" : i % 3 == 0 ? "a" : i % 7 == 0 ? "B" : "b", row.X))]);
        Auto(Table(100, 1, newPlans: 6), "--clusters 3 --categorical store --model", Model).Succeeded();

        Assert.Equal("", Run("predict", Table(100, 1, newPlans: 12), "--model", Model).Succeeded().Error);
        string warnings = Run("predict", Table(200, 0, newPlans: 60), "--model", Model).Succeeded().Error;
        Assert.All(
            ["\"store\" has 300 values", "\"sex\" has 150 values", "\"plan\" has 60 values"],
            finding => Assert.Contains(finding, warnings, StringComparison.Ordinal));
    }
}
