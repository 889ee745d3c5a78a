namespace MLNet.FuzzyClustering.Tool.Tests;

/// <summary>Saved models, between the tool's commands and between the tool and programs.</summary>
public sealed class ModelTests : ToolTest
{
    private string Model => At("model.zip");

    [Fact]
    public void AProgramLoadsTheModelAndGivesItSinglesByName()
    {
        var rows = Csv.Blobs(30);
        Fit(Write(["Name,X,Y", .. rows.Select(row => Csv.Line("a", row.X, row.Y))]), "--model", Model, "--output", At("rows.csv"))
            .Succeeded();

        var ml = new MLContext();
        var model = ml.Model.Load(Model, out var schema);
        using var engine = ml.Model.CreatePredictionEngine<Point, Clustered>(model);

        Assert.Equal(["X", "Y"], schema.Select(column => column.Name));
        Csv.AssertClose(
            Csv.Read(At("rows.csv")).Skip(1).Select(row => row[3..].Select(Csv.Number)),
            rows.Select(row => engine.Predict(new() { X = (float)row.X, Y = (float)row.Y }))
                .Select(row => row.Membership.Select(degree => (double)degree).Prepend(row.PredictedLabel)),
            1e-5);
    }

    [Fact]
    public void PredictMatchesColumnsByNameWhateverTheirOrderAndSpelling()
    {
        Fit(Iris, "--clusters 3 --model", Model, "--output", At("rows.csv")).Succeeded();
        string path = Write("Petal Width;extra;PETAL_LENGTH ;sepal-width;SepalLength\n0,2;9;1,4;3,5;5,1\n");

        string[][] predicted = Csv.Parse(Run("predict", path, "--model", Model).Succeeded().Out, ";");

        Assert.Equal(Csv.Read(At("rows.csv"))[1][5..], predicted[1][5..].Select(cell => cell.Replace(',', '.')));
    }

    [Fact]
    public void WithNoHeaderOnEitherSideColumnsGoByOrderWithAWarning()
    {
        string bare = Write(File.ReadLines(Iris).Skip(1));
        foreach (var (fitted, given) in new[] { (Iris, bare), (bare, Iris) })
        {
            Fit(fitted, "--clusters 3 --model", Model, "--output", At("rows.csv")).Succeeded();

            var result = Run("predict", given, "--model", Model).Succeeded();

            Assert.Equal(Csv.Read(At("rows.csv"))[1..], Csv.Parse(result.Out)[1..]);
            Assert.Contains("matched by their order", result.Error, StringComparison.Ordinal);
        }
    }

    [Theory]
    [InlineData("sepal_length,sepal_width,petal_length,other\n5,3,1,0\n", "lacks the column \"petal_width\"")]
    [InlineData("5,3,1\n6,2,4\n", "Give the file a header")]
    [InlineData("sepal_length,sepal_width,petal_length,petal_width\n5,3,wide,0\n", "line 2, column 3 (petal_length)")]
    public void RowsThatDoNotSuitTheModelAreRefused(string text, string message)
    {
        Fit(Iris, "--clusters 3 --model", Model).Succeeded();
        Run("predict", Write(text), "--model", Model).AssertRefused(message);
    }

    [Theory]
    [InlineData("Features,Membership,PredictedLabel,Score,Noise", "")]
    [InlineData("Features,Membership,PredictedLabel,Score,Noise", "--noise")]
    [InlineData("CoreUpper,SupportLower,Label,Weight,Typicality", "--interval CoreUpper SupportLower")]
    public void ColumnsMayHaveTheNamesOfThePipelinesOwn(string header, string flags)
    {
        string path = Write([header, .. Csv.Blobs(30).Select(row => Csv.Line(row.X, row.X + 1, row.Y, -row.X, row.X + row.Y))]);

        var fitted = Fit(path, $"--clusters 3 --json {flags} --model", Model, "--output", At("rows.csv"));

        Assert.Equal(File.ReadAllText(At("rows.csv")), Run("predict", path, "--model", Model).Succeeded().Out);
        Assert.Equal(fitted.Centers, Run("evaluate", path, "--model", Model, "--json").Centers);
    }

    [Fact]
    public void EvaluateJudgesNewRowsAgainstTheirLabel()
    {
        Fit(Write(["x,y", .. Csv.Blobs(90).Select(row => Csv.Line(row.X, row.Y))]), "--model", Model).Succeeded();
        string path = Write("kind,y,x\n1,101,0.5\n1.0,99,0\n2,300,10\n2,301,9\n3,100,20\n3,98,21\nNA,100,20\n", "new.csv");

        var result = Run("evaluate", path, "--model", Model, "--label", "kind").Succeeded();

        Assert.Matches(@"(?s)7 rows.*Xie-Beni.*Agreement with kind\nAdjusted Rand index +1\.000", result.Out);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AProgramsModelCanBeUsed(bool projects)
    {
        var ml = new MLContext(seed: 1);
        var data = ml.Data.LoadFromTextFile(
            Iris, [new("Features", DataKind.Single, 0, 3), new("Label", DataKind.String, 4)], ',', hasHeader: true);
        var options =
            new FuzzyCMeansTrainer.Options { NumberOfClusters = 3, MembershipColumnName = "Degrees", PredictedLabelColumnName = "Group" };
        var model = ml.Transforms.Conversion.MapValueToKey("Label")
            .Append<ITransformer>(projects ? ml.Transforms.NormalizeLpNorm("Features") : ml.Transforms.NormalizeMinMax("Features"))
            .Append(ml.Clustering.Trainers.FuzzyCMeans(options))
            .Fit(data);
        ml.Model.Save(model, data.Schema, Model);

        var predicted = Csv.Parse(Run("predict", Iris, "--model", Model).Succeeded().Out).Skip(1);
        var evaluated = Run("evaluate", Iris, "--model", Model, "--json");

        Assert.Equal(model.Transform(data).GetColumn<uint>("Group").Select(label => $"{label}"), predicted.Select(row => row[5]));
        Assert.Equal(projects, evaluated.Warnings.Any(warning => warning.Contains("model's own units")));
        double longest = Csv.Numbers(Iris, 1).Max(row => row[0]);
        Assert.Equal(model.LastTransformer.Model.Centers[0][0] * (projects ? 1 : longest), evaluated.Centers[0][0], 1e-5);
    }

    [Fact]
    public void AVectorsSlotsAreMatchedByTheirNames()
    {
        var ml = new MLContext(seed: 1);
        var data = ml.Data.CreateTextLoader([new("Features", DataKind.Double, 2, 3)], ',', hasHeader: true, new MultiFileSource(Iris))
            .Load(Iris);
        var stage = ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3).Fit(data);
        ml.Model.Save(stage, data.Schema, Model);

        var result = Run("evaluate", Iris, "--model", Model, "--json");

        Assert.Equal(["petal_length", "petal_width"], result.Features);
        Assert.Equal(stage.Transform(data).GetColumn<uint>("PredictedLabel").Count(label => label == 1), result.Get<int[]>("sizes")[0]);
    }

    [Fact]
    public void WhatIsNoModelOfOursIsRefused()
    {
        Fit(Iris, "--clusters 3 --model", Model).Succeeded();
        var ml = new MLContext();
        var data = ml.Data.LoadFromTextFile(Iris, [new("Features", DataKind.Single, 0, 3)], ',', hasHeader: true);
        ml.Model.Save(ml.Clustering.Trainers.KMeans().Fit(data), data.Schema, At("kmeans.zip"));

        Run("predict", Iris, "--model", At("kmeans.zip")).AssertRefused("no fuzzy clustering stage");
        Run("predict", Iris, "--model", Wine).AssertRefused("wine.csv is no ML.NET model");
        Run("predict", Iris, "--model", Write(File.ReadAllBytes(Model)[..900], "cut.zip")).AssertRefused("damaged");
        Run("evaluate", Iris, "--model", At("absent.zip")).AssertRefused("no file");
    }

    private sealed class Point
    {
        public float Y { get; set; }

        public float X { get; set; }
    }

    private sealed class Clustered
    {
        public uint PredictedLabel { get; set; }

        public float[] Membership { get; set; } = [];
    }
}
