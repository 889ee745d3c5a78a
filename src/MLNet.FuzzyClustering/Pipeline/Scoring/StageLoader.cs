using System.Reflection;
using Microsoft.ML;
using Microsoft.ML.Runtime;
using MLNet.FuzzyClustering;
using MLNet.FuzzyClustering.Pipeline.Persistence;
using MLNet.FuzzyClustering.Pipeline.Scoring;

[assembly: LoadableClass(
    typeof(FuzzyClusteringTransformer), typeof(StageLoader), null, typeof(SignatureLoadModel), "Fuzzy clustering",
    ModelFile.LoaderSignature)]

namespace MLNet.FuzzyClustering.Pipeline.Scoring;

/// <summary>The entry point through which <c>MLContext.Model.Load</c> restores a saved stage.</summary>
internal static class StageLoader
{
    /// <summary>Loads the stage. ML.NET finds this method by its name and signature.</summary>
    internal static FuzzyClusteringTransformer Create(IHostEnvironment environment, ModelLoadContext context)
    {
        var (model, columns) = ModelFile.Load(context);
        return (FuzzyClusteringTransformer)Activator.CreateInstance(
            typeof(FuzzyClusteringTransformer<>).MakeGenericType(model.GetType()), BindingFlags.Instance | BindingFlags.NonPublic,
            null, [environment, model, columns], null)!;
    }
}
