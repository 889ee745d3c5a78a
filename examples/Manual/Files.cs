using Microsoft.ML;
using Microsoft.ML.OnnxRuntime;
using MLNet.FuzzyClustering;

namespace Manual;

/// <summary>From model-files.md, command-line.md and onnx.md.</summary>
internal static class Files
{
    public static void Run(MLContext ml, IDataView data)
    {
        var model = ml.Transforms.NormalizeMeanVariance("Features", fixZero: false)
            .Append(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3)).Fit(data);
        ml.Model.Save(model, data.Schema, "model.zip");
        FindTheClusters(ml);
        Score(ml, data);
        Export(ml, model, data);
        ExportAlone(ml, model.First(), model.LastTransformer, data);
        Stream(ml, data);
    }

    private static void Stream(MLContext ml, IDataView data)
    {
        var prepare = ml.Transforms.FeaturizeTable("Features").Fit(data);
        IDataView prepared = prepare.Transform(data);
        using (var file = File.Create("features.idv"))
            ml.Data.SaveAsBinary(ml.Transforms.SelectColumns("Features").Fit(prepared).Transform(prepared), file);

        var options = new FuzzyCMeansTrainer.Options { NumberOfClusters = 3, MemoryBudgetMb = 512 };
        var stage = ml.Clustering.Trainers.FuzzyCMeans(options).Fit(ml.Data.LoadFromBinary("features.idv"));
        ml.Model.Save(prepare.Append(stage), data.Schema, "model.zip");
    }

    private static void FindTheClusters(MLContext ml)
    {
        var chain = (IEnumerable<ITransformer>)ml.Model.Load("model.zip", out _);
        FuzzyCMeansModel model = chain.OfType<FuzzyClusteringTransformer<FuzzyCMeansModel>>().Single().Model;

        Console.WriteLine($"The loaded model has {model.NumberOfClusters} clusters.");
    }

    private static void Score(MLContext ml, IDataView data)
    {
        ITransformer model = ml.Model.Load("model.zip", out DataViewSchema input);
        IDataView scored = model.Transform(data);   // adds Membership, PredictedLabel and Score

        Console.WriteLine($"It takes {input.Count} columns, and gives {scored.Schema.Count(column => !column.IsHidden)}.");
    }

    private static void Export(MLContext ml, ITransformer model, IDataView data)
    {
        using (var file = File.Create("model.onnx"))
            ml.Model.ConvertToOnnx(model, data, file, "Membership");

        using var session = new InferenceSession("model.onnx");
        using var rows = OrtValue.CreateTensorValueFromMemory([5.1f, 3.5f, 1.4f, 0.2f], shape: [1, 4]);
        using var outputs = session.Run(new RunOptions(), ["Features"], [rows], ["Membership.output"]);
        float[] memberships = outputs[0].GetTensorDataAsSpan<float>().ToArray();

        Console.WriteLine($"ONNX Runtime gives {string.Join(", ", memberships)}.");
    }

    private static void ExportAlone(MLContext ml, ITransformer earlier, ITransformer stage, IDataView data)
    {
        IDataView prepared = earlier.Transform(data);
        IDataView features = ml.Data.Cache(ml.Transforms.SelectColumns("Features").Fit(prepared).Transform(prepared));
        using var file = File.Create("stage.onnx");
        ml.Model.ConvertToOnnx(stage, features, file);
    }
}
