using Microsoft.ML;
using Microsoft.ML.Runtime;
using MLNet.FuzzyClustering.Pipeline.Persistence;
using MLNet.FuzzyClustering.Pipeline.Scoring;

[assembly: LoadableClass(
    typeof(ITransformer), typeof(StageLoader), null, typeof(SignatureLoadModel), "Fuzzy clustering", ModelFile.LoaderSignature)]

namespace MLNet.FuzzyClustering.Pipeline.Scoring;

/// <summary>The entry point through which <c>MLContext.Model.Load</c> restores a saved stage.</summary>
internal static class StageLoader
{
    /// <summary>Loads the stage. ML.NET finds this method by its name and signature.</summary>
    internal static ITransformer Create(IHostEnvironment environment, ModelLoadContext context)
    {
        var (payload, formatVersion) = ModelFile.Load(context);
        return (ITransformer)ModelPayload.Read(payload, formatVersion, (reader, type) =>
        {
            // A stage that has no clustering model is saved under its own type.
            if (type.IsAssignableTo(typeof(ITransformer)))
                return ModelPayload.Construct(type, environment, reader);
            var (model, columns) = ModelPayload.ReadClusteringStage(reader, type);
            return ModelPayload.Construct(typeof(FuzzyClusteringTransformer<>).MakeGenericType(type), environment, model, columns);
        });
    }
}
