using Microsoft.ML;

namespace MLNet.FuzzyClustering.Pipeline.Persistence;

/// <summary>Saves a stage's <see cref="ModelPayload"/> into ML.NET's model file, and loads it from there.</summary>
internal static class ModelFile
{
    public const string LoaderSignature = "FuzzyClustering";

    // The simple name of the assembly lets ML.NET find this loader with no registration, whatever its version number.
    private static VersionInfo Version => new(
        modelSignature: "FUZZYCLU", verWrittenCur: ModelPayload.FormatVersion, verReadableCur: ModelPayload.FormatVersion,
        verWeCanReadBack: 1, loaderAssemblyName: "MLNet.FuzzyClustering", loaderSignature: LoaderSignature);

    public static void Save(ModelSaveContext context, byte[] payload)
    {
        context.CheckAtModel();
        context.SetVersionInfo(Version);
        context.Writer.Write(payload);
    }

    /// <summary>Checks the header, and returns the payload with its format version.</summary>
    /// <exception cref="InvalidDataException">The stage is damaged, or was saved by a later release.</exception>
    public static (byte[] Payload, uint FormatVersion) Load(ModelLoadContext context)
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

        return (context.Reader.ReadBytes((int)context.Header.CbModel), context.Header.ModelVerWritten);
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
