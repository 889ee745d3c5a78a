using System.Diagnostics;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering;

// Arguments: the version of ML.NET that has to be in use, iris.csv, and then "train" or "load" with a folder of models.
// Training saves each kind of model with its memberships. Loading compares with those, and exports to ONNX.
var (version, iris, folder) = (args[0], args[1], args[3]);
string? inUse = FileVersionInfo.GetVersionInfo(typeof(MLContext).Assembly.Location).ProductVersion;
Require(inUse?.StartsWith(version, StringComparison.Ordinal) == true, $"ML.NET is {inUse}, and not {version}.");

var ml = new MLContext(seed: 1);
var data = ml.Data.LoadFromTextFile(iris, [new("Features", DataKind.Single, 0, 3)], ',', hasHeader: true);
var catalog = ml.Clustering.Trainers;
IEstimator<ITransformer>[] trainers =
[
    catalog.FuzzyCMeans(), catalog.HardCMeans(), catalog.EntropyCMeans(), catalog.PossibilisticCMeans(), catalog.PossibilisticFuzzyCMeans(),
    catalog.GustafsonKessel(), catalog.GathGeva(), catalog.KLFuzzyCMeans(), catalog.GaussianMixture(), catalog.FuzzyEM(),
    catalog.BayesianFuzzyClustering(), catalog.InfiniteBayesianFuzzyClustering(), catalog.CompetitiveAgglomeration(),
    catalog.BayesianPossibilisticCMeans(), catalog.AutoFuzzyCMeans(),
];

Directory.CreateDirectory(folder);
foreach (var trainer in trainers)
{
    string path = Path.Combine(folder, trainer.GetType().Name);
    if (args[2] == "train")
    {
        var fitted = ml.Transforms.NormalizeMeanVariance("Features", fixZero: false).Append(trainer)
            .Append(ml.Transforms.CopyColumns("Degrees", "Membership")).Fit(data);
        ml.Model.Save(fitted, data.Schema, $"{path}.zip");
        File.WriteAllLines($"{path}.txt", Degrees(fitted));
        continue;
    }

    var loaded = ml.Model.Load($"{path}.zip", out _);
    string[] expected = File.ReadAllLines($"{path}.txt");
    Require(expected.Length == 150 && expected.SequenceEqual(Degrees(loaded)), $"{path}.zip gives other memberships.");
    if (trainer is not FuzzyEMTrainer)
    {
        using var onnx = new MemoryStream();
        ml.Model.ConvertToOnnx(loaded, data, onnx);
        Require(onnx.ToArray().IndexOf("Membership.output"u8) >= 0, $"The export of {path}.zip has no memberships.");
    }
}

UseTables(iris, folder, isTraining: args[2] == "train");
Console.WriteLine($"{args[2]}: {trainers.Length} models on ML.NET {version}.");

IEnumerable<string> Degrees(ITransformer model) => model.Transform(data).GetColumn<float[]>("Degrees").Select(row => string.Join(' ', row));

static void Require(bool holds, string problem)
{
    if (!holds)
        throw new InvalidOperationException(problem);
}

internal static partial class Program
{
    // Tables.cs has the body. It is left out of the build against release 0.1.0, which lacks that API.
    static partial void UseTables(string iris, string folder, bool isTraining);
}
