using System.Security.Cryptography;
using Microsoft.ML.OnnxRuntime;
using Microsoft.ML.OnnxRuntime.Tensors;
using MLNet.FuzzyClustering.Tests.Conformance;
using static MLNet.FuzzyClustering.Tests.Support.TestTables;

namespace MLNet.FuzzyClustering.Tests.Tables;

/// <summary>The fitted stage among the others: with every trainer, saved, in a prediction engine, and in ONNX.</summary>
public sealed class TableStageTests
{
    private const double NaN = double.NaN;

    private static readonly string[] CustomerColumns = ["Tenure", "Spend", "Plan", "Paperless"];
    private static readonly int[] Segments = [.. Rows(300, i => i % 3)];

    private readonly MLContext _ml = new(seed: 1);

    public static TheoryData<string> Trainers => [.. Subject.All.Keys.Where(name => !name.Contains('.', StringComparison.Ordinal))];

    [Theory]
    [MemberData(nameof(Trainers))]
    public void EveryTrainerFindsTheSegments(string name)
    {
        var model = _ml.Transforms.FeaturizeTable("Features", CustomerColumns).Append(Subject.All[name].Create(3)).Fit(Customers());

        Assert.True(Agreement.EachClassHasItsOwnCluster(Segments, model.Transform(Customers()).Labels()));
    }

    [Fact]
    public void TheStockKMeansFindsThemToo()
    {
        var model = _ml.Transforms.FeaturizeTable("Features", CustomerColumns).Append(_ml.Clustering.Trainers.KMeans(numberOfClusters: 3));

        Assert.True(Agreement.EachClassHasItsOwnCluster(Segments, model.Fit(Customers()).Transform(Customers()).Labels()));
    }

    [Fact]
    public void ATrainerThatCanUseIncompleteRowsDoesSoUnlessItIsToldOtherwise()
    {
        var table = Customers();
        table.Add("Age", Gaussian(300).Select((value, i) => i < 40 ? NaN : value));
        var prepared = table.Featurize().Transform(table);
        long Skipped(IEstimator<FuzzyClusteringTransformer> trainer) => trainer.Fit(prepared).Model.Summary.SkippedRows;

        Assert.Equal(0, Skipped(Train.Catalog.FuzzyCMeans(numberOfClusters: 3)));
        Assert.Equal(0, Skipped(Train.Catalog.AutoFuzzyCMeans()));
        Assert.Equal(40, Skipped(Train.Trainer(new() { NumberOfClusters = 3, MissingValues = MissingValueHandling.SkipRow })));
        Assert.Equal(40, Skipped(Train.Trainer(new() { NumberOfClusters = 3, Distance = DistanceMetric.Cosine })));
        Expect.Mentions(
            Train.Catalog.GaussianMixture(numberOfClusters: 3).Fit(prepared).Model.Summary.Warnings[0], "Skipped 40", "FillAll");
    }

    [Fact]
    public void TheDeclaredShapeIsThatOfTheOutput()
    {
        var estimator = _ml.Transforms.FeaturizeTable("Features", CustomerColumns);
        var input = _ml.Transforms.CopyColumns("Copy", "Plan").Fit(Customers()).Transform(Customers());

        var actual = estimator.Fit(input).GetOutputSchema(input.Schema)["Features"];
        var declared = new DeclaredShape(estimator);
        declared.Append(_ml.Transforms.CopyColumns("Again", "Features")).Fit(input);

        Assert.Equal(new VectorDataViewType(NumberDataViewType.Single, 6), actual.Type);
        Assert.Equal(
            actual.Annotations.Schema.Select(annotation => annotation.Name),
            declared.Shape!.Single(column => column.Name == "Features").Annotations.Select(annotation => annotation.Name));
    }

    [Fact]
    public void ALoadedPipelineGivesTheSameInAPredictionEngine()
    {
        var model = _ml.Transforms.FeaturizeTable("Features", CustomerColumns).Append(Train.Catalog.FuzzyCMeans(numberOfClusters: 3))
            .Fit(Customers());

        using var engine = _ml.Model.CreatePredictionEngine<Customer, Prediction>(SavedModels.Load(SavedModels.Save(model, Customers())));

        Expect.Close(
            model.Transform(Customers()).Memberships(),
            _ml.Data.CreateEnumerable<Customer>(Customers(), reuseRowObject: false)
                .Select(row => engine.Predict(row).Membership.Select(degree => (double)degree)),
            0);
    }

    [Theory]
    [InlineData(TableMissingValueHandling.FillCategories, false, 12)]
    [InlineData(TableMissingValueHandling.KeepAll, true, 9)]
    [InlineData(TableMissingValueHandling.FillAll, true, 11)]
    public void OnnxRuntimeGivesTheSameFeatures(TableMissingValueHandling handling, bool standardizesRows, int opset)
    {
        var stage = EveryTreatment(handling, standardizesRows);
        var rows = EveryKindOfColumn(isUnusual: true);

        Expect.Close(stage.Apply(rows), RunOnnx(stage, rows, "Features", opset), 1e-5);
    }

    [Fact]
    public void ATickOrABlankIsAFlagAlsoWhenLoadedAndExported()
    {
        var table = new ColumnTable { { "news", ["Yes", null, "Yes", ""] }, { "vip", [1, NaN, NaN, 1] }, { "tier", ["gold", "", "", ""] } };
        var rows = new ColumnTable { { "news", ["Yes", "", "No"] }, { "vip", [0, NaN, 1] }, { "tier", ["", "", "gold"] } };
        double[][] expected = [[Root2, 0, 0], [0, 0, 0], [0, Root2, Root2]];

        var stage = table.Featurize(new() { Treatments = { ["tier"] = ColumnTreatment.Category } });

        Assert.All(stage.Columns, column => Assert.Equal(ColumnTreatment.TickBox, column.Treatment));
        Expect.Close(expected, SavedModels.Load(SavedModels.Save(stage, table)).Apply(rows), 1e-6);
        Expect.Close(expected, RunOnnx(stage, rows, "Features", opset: 12), 1e-6);
        Expect.Mentions(table.Featurize().Diagnostics[0].Message, "'tier'", "constant apart from its blanks", "TickBox");
    }

    [Fact]
    public void AVectorWithBlanksIsScaledAsIfThoseWereLikeItsOtherValues()
    {
        var table = new ColumnTable { { "v", [[5, 5, 5, 5], [700, NaN, -700, double.PositiveInfinity]] } };

        var features = table.Features(new() { Treatments = { ["v"] = ColumnTreatment.UnitLength } });

        Expect.Close([[0.5, 0.5, 0.5, 0.5], [0.5, NaN, -0.5, NaN]], features, 1e-6);
    }

    [Fact]
    public void SlotsInAnotherOrderAreRefused()
    {
        double[][] rows = [[1, 20], [2, 50], [4, 30]];
        var stage = _ml.Transforms.FeaturizeTable("Features").Fit(_ml.Data.LoadFromMatrix(rows, "W", "H"));

        Expect.Error<ArgumentException>(() => stage.Transform(_ml.Data.LoadFromMatrix(rows, "H", "W")), "'Features'", "another order");
    }

    [Fact]
    public void AWholePipelineExportsAlsoWithAColumnReplacedInPlace()
    {
        var model =
            _ml.Transforms.FeaturizeTable("Tenure", CustomerColumns).Append(Train.Catalog.FuzzyCMeans("Tenure", numberOfClusters: 3))
            .Fit(Customers());

        Expect.Close(model.Transform(Customers()).Memberships(), RunOnnx(model, Customers(), "Membership", opset: 12), 1e-4);
    }

    [Fact]
    public void TheFixtureOfFormatVersion2LoadsWhole()
    {
        string path = Path.Combine(AppContext.BaseDirectory, "Fixtures", "featurize-table.v2.zip");
        var (expected, rows) =
            (EveryTreatment(TableMissingValueHandling.FillCategories, standardizesRows: true), EveryKindOfColumn(isUnusual: true));

        var loaded = Assert.IsType<TableFeaturizingTransformer>(SavedModels.Load(File.ReadAllBytes(path)));

        Assert.Equal(
            Enum.GetValues<ColumnTreatment>().Except([ColumnTreatment.Auto, ColumnTreatment.TickBox]),
            loaded.Columns.Select(column => column.Treatment).Distinct().Order());
        Assert.Equal(["name"], loaded.Diagnostics[0].Columns);
        Assert.Equal(expected.SlotNames, loaded.SlotNames);
        Expect.Close(expected.Apply(rows), loaded.Apply(rows), 1e-6);
    }

    [Fact]
    public void AChangedByteUnderARightChecksumIsRefusedOrGivesAWorkingStage()
    {
        var rows = EveryKindOfColumn(isUnusual: true);
        byte[] file = SavedModels.Save(EveryTreatment(TableMissingValueHandling.FillAll, standardizesRows: true), rows);
        var random = new Random(1);
        int refused = 0;
        for (int trial = 0; trial < 500; trial++)
        {
            var error = Record.Exception(() => SavedModels.Load(SavedModels.EditStage(file, entry =>
            {
                // ML.NET's header gives the payload's place and length.
                var payload = entry.AsSpan(BitConverter.ToInt32(entry, 16), BitConverter.ToInt32(entry, 24));
                payload[random.Next(payload.Length - SHA256.HashSizeInBytes)] ^= (byte)(1 << random.Next(8));
                SHA256.HashData(payload[..^SHA256.HashSizeInBytes], payload[^SHA256.HashSizeInBytes..]);
                return entry;
            })).Transform(rows).Preview());
            Assert.True(error is null || ClusteringDiagnostic.Of(error) is not null, $"{error}");
            refused += error is null ? 0 : 1;
        }

        Assert.InRange(refused, 1, 499);
    }

    [Fact]
    public async Task AMillionRowsAreFeaturizedAndDescribedInASmallHeap() => Expect.Mentions(
        await OtherProcess.Run("TrainingHost", ["Table", "1000000", "1"], heapLimitMb: 48),
        "text with too many values", "2 clusters of 1,000,000 rows", "cheap", "fast");

    private static TableFeaturizingTransformer EveryTreatment(TableMissingValueHandling handling, bool standardizesRows) =>
        EveryKindOfColumn(isUnusual: false).Featurize(new()
        {
            MissingValues = handling,
            Treatments = new Dictionary<string, ColumnTreatment>
            {
                ["plain"] = ColumnTreatment.Standardized,
                ["raw"] = ColumnTreatment.Unchanged,
                ["dose"] = ColumnTreatment.Category,
                ["direction"] = ColumnTreatment.UnitLength,
                ["curve"] = standardizesRows ? ColumnTreatment.Profile : ColumnTreatment.Auto,
            },
            ColumnWeights = { ["amount"] = 2, ["city"] = 0.5, ["direction"] = 3 },
        });

    /// <summary>
    /// Rows to train on, or else such rows with blanks, infinities, extremes and new categories, the first of them all blank.
    /// </summary>
    private static ColumnTable EveryKindOfColumn(bool isUnusual)
    {
        double[] noise = Gaussian(120), unusual = [NaN, double.PositiveInfinity, -1e12, 0, 1e12];
        string[] unusualTexts = ["", "new", " "];
        IEnumerable<double> Numbers(int period, Func<int, double> value) =>
            Rows(120, i => isUnusual && i % period == 0 ? unusual[i / period % 5] : value(i));
        IEnumerable<string?> Texts(int period, Func<int, string> value) =>
            Rows(120, i => isUnusual && i % period == 0 ? unusualTexts[i / period % 3] : value(i));
        double[][] Vectors(int period) =>
            [.. Numbers(period, i => noise[i]).Select((x, i) => i == 0 && isUnusual ? [NaN, NaN, NaN] : new[] { x, i % 7, 2 })];
        return new()
        {
            { "number", Numbers(2, i => noise[i]) },
            { "amount", NumberDataViewType.Single, Numbers(3, i => Math.Exp(2 * noise[i])).Select(value => (float)value) },
            { "rating", Numbers(5, i => 1 + (i * 2 % 5)) },
            { "plain", Numbers(7, i => noise[i]).Select(value => Math.Abs(value) == 1e12 ? 9 : value) },
            { "raw", Numbers(11, i => noise[i]).Select(value => Math.Abs(value) == 1e12 ? 9 : value) },
            { "dose", Numbers(4, i => 0.1 * (i % 3)) },
            { "switch", Numbers(6, i => i % 2) },
            { "city", Texts(3, i => i % 30 == 1 ? $"village {i}" : $"città {i % 3}") },
            { "answer", Texts(4, i => i % 5 == 0 ? "yes" : "no") },
            { "name", Texts(5, i => $"name {i}") },
            { "key", new KeyDataViewType(typeof(uint), 9), Rows(120, i => (uint)(isUnusual ? i % 9 : 1 + (i % 3))) },
            { "direction", Vectors(8) },
            { "curve", Vectors(9) },
        };
    }

    /// <summary>Exports a model, and runs all the rows as one batch.</summary>
    private static double[][] RunOnnx(ITransformer model, ColumnTable rows, string output, int opset)
    {
        using var stream = new MemoryStream();
        new MLContext().Model.ConvertToOnnx(model, rows, opset, stream);
        using var session = new InferenceSession(stream.ToArray());
        int count = (int)rows.GetRowCount()!;
        NamedOnnxValue Tensor<T>(string name, T[] values) =>
            NamedOnnxValue.CreateFromTensor(name, new DenseTensor<T>(values, [count, values.Length / count]));
        using var results = session.Run(
            [.. rows.Schema.Select(column => column.Type switch
            {
                VectorDataViewType => Tensor<double>(column.Name, [.. rows.GetColumn<double[]>(column).SelectMany(row => row)]),
                TextDataViewType => Tensor<string>(column.Name, [.. rows.GetColumn<string>(column)]),
                BooleanDataViewType => Tensor<bool>(column.Name, [.. rows.GetColumn<bool>(column)]),
                KeyDataViewType => Tensor<uint>(column.Name, [.. rows.GetColumn<uint>(column)]),
                _ when column.Type == NumberDataViewType.Single => Tensor<float>(column.Name, [.. rows.GetColumn<float>(column)]),
                _ => Tensor<double>(column.Name, [.. rows.GetColumn<double>(column)]),
            })],
            [$"{output}.output"]);
        var values = results[0].AsTensor<float>();
        return [.. values.Select(value => (double)value).Chunk(values.Dimensions[1])];
    }

    /// <summary>Records the shape that an estimator declares within a chain.</summary>
    private sealed class DeclaredShape(TableFeaturizingEstimator estimator) : IEstimator<ITransformer>
    {
        public SchemaShape? Shape { get; private set; }

        public ITransformer Fit(IDataView input) => estimator.Fit(input);

        public SchemaShape GetOutputSchema(SchemaShape inputSchema) => Shape = estimator.GetOutputSchema(inputSchema);
    }

    private sealed class Customer
    {
        public double Tenure { get; set; }

        public double Spend { get; set; }

        public string Plan { get; set; } = "";

        public bool Paperless { get; set; }
    }
}
