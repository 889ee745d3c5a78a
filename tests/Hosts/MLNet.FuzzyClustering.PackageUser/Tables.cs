using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

internal static partial class Program
{
    /// <summary>Saves a pipeline that featurizes a table with its description, or loads one that has been saved and compares.</summary>
    static partial void UseTables(string iris, string folder, bool isTraining)
    {
        var ml = new MLContext(seed: 1);
        var data =
            ml.Data.LoadFromTextFile(iris, [new("Sizes", DataKind.Single, 0, 3), new("Species", DataKind.String, 4)], ',', hasHeader: true);
        string path = Path.Combine(folder, "Table");
        string Describe(ITransformer model) => ml.Clustering.DescribeClusters(model.Transform(data)).ToString();
        if (isTraining)
        {
            var fitted = ml.Transforms.FeaturizeTable("Features", "Sizes", "Species")
                .Append(ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 3)).Fit(data);
            ml.Model.Save(fitted, data.Schema, $"{path}.zip");
            File.WriteAllText($"{path}.txt", Describe(fitted));
        }

        // Release 0.1.0 saves no such pipeline.
        if (!File.Exists($"{path}.zip"))
            return;
        var loaded = ml.Model.Load($"{path}.zip", out _);
        ml.Model.ConvertToOnnx(loaded, data, new MemoryStream());
        string text = Describe(loaded);
        if (text != File.ReadAllText($"{path}.txt") || !text.Contains("Species is setosa (100%", StringComparison.Ordinal))
            throw new InvalidOperationException($"{path}.zip gives another description:\n{text}");
    }
}
