using Microsoft.ML;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering.Pipeline.Persistence;

/// <summary>Saves a stage's <see cref="ModelPayload"/> into ML.NET's model file, and loads it from there.</summary>
internal static class ModelFile
{
    public const string LoaderSignature = "FuzzyClustering";

    // The simple name of the assembly lets ML.NET find this loader with no registration, whatever its version number.
    private static VersionInfo Version => new(
        modelSignature: "FUZZYCLU", verWrittenCur: ModelPayload.FormatVersion, verReadableCur: ModelPayload.FormatVersion,
        verWeCanReadBack: 1, loaderAssemblyName: "MLNet.FuzzyClustering", loaderSignature: LoaderSignature);

    public static void Save(ModelSaveContext context, FuzzyClusteringModel model, StageColumns columns)
    {
        context.CheckAtModel();
        context.SetVersionInfo(Version);
        context.Writer.Write(ModelPayload.Write(model, columns));
    }

    /// <summary>Checks the header, and reads the model and its column names.</summary>
    /// <exception cref="InvalidDataException">The stage is damaged, or was saved by a later release.</exception>
    public static (FuzzyClusteringModel Model, StageColumns Columns) Load(ModelLoadContext context)
    {
        // The version is checked here first, because ML.NET's own message would tell the user to update ML.NET.
        uint version = Math.Max(context.Header.ModelVerWritten, context.Header.ModelVerReadable);
        if (version > ModelPayload.FormatVersion)
        {
            throw ModelPayload.TooNew($"has format version {version}, which is newer than version {ModelPayload.FormatVersion}, the latest "
                + "that this MLNet.FuzzyClustering reads. Update the package.");
        }

        if (context.Header.ModelVerReadable == 0 || context.Header.CbModel > Array.MaxLength || !HasOurHeader(context))
            throw ModelPayload.Damaged("its header is not valid");

        return ModelPayload.Read(context.Reader.ReadBytes((int)context.Header.CbModel), context.Header.ModelVerWritten);
    }

    private static bool HasOurHeader(ModelLoadContext context)
    {
        try
        {
            context.CheckAtModel(Version);
            return true;
        }
        catch (FormatException)
        {
            return false;
        }
    }
}
