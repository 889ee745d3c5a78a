using System.Reflection;
using System.Security.Cryptography;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Models;

namespace MLNet.FuzzyClustering.Pipeline.Persistence;

/// <summary>
/// Writes and reads the bytes of a saved stage: its kind, its fields, and a SHA-256 hash of those. The fields of a clustering stage are
/// its column names and its model.
/// </summary>
/// <remarks>The hash is there because .NET does not verify a zip entry's checksum, and a changed center would load unnoticed.</remarks>
internal static class ModelPayload
{
    /// <summary>
    /// The format version that is written. Increase it whenever the saved bytes change for a kind of model that has been released.
    /// </summary>
    public const uint FormatVersion = 2;

    private const BindingFlags InternalConstructor = BindingFlags.Instance | BindingFlags.NonPublic | BindingFlags.DoNotWrapExceptions;

    public static byte[] Write(FuzzyClusteringModel model, StageColumns columns) => Write(model.GetType(), writer =>
    {
        columns.Write(writer);
        model.Write(writer);
        model.Summary.WriteHistory(writer);
    });

    /// <summary>Writes a stage of any kind, whose type has a <see cref="SavedAsAttribute"/>.</summary>
    public static byte[] Write(Type type, Action<BinaryWriter> writeFields)
    {
        using var stream = new MemoryStream();
        using var writer = new BinaryWriter(stream);
        writer.Write(type.GetCustomAttribute<SavedAsAttribute>()!.Kind);
        writeFields(writer);
        writer.Write(SHA256.HashData(stream.GetBuffer().AsSpan(0, (int)stream.Length)));
        return stream.ToArray();
    }

    /// <summary>Verifies the hash, and reads the model and its column names.</summary>
    /// <exception cref="InvalidDataException">The bytes are damaged, or hold a kind of model that this version lacks.</exception>
    public static (FuzzyClusteringModel Model, StageColumns Columns) Read(byte[] payload, uint formatVersion = FormatVersion) =>
        Read(payload, formatVersion, ReadClusteringStage);

    /// <summary>Verifies the hash, and has <paramref name="readFields"/> read a stage of the type that the saved kind stands for.</summary>
    /// <exception cref="InvalidDataException">The bytes are damaged, or hold a kind of stage that this version lacks.</exception>
    public static T Read<T>(byte[] payload, uint formatVersion, Func<ModelReader, Type, T> readFields)
    {
        int length = payload.Length - SHA256.HashSizeInBytes;
        if (length < 0 || !payload.AsSpan(length).SequenceEqual(SHA256.HashData(payload.AsSpan(0, length))))
            throw Damaged("its checksum does not match its contents");

        using var reader = new ModelReader(new MemoryStream(payload, 0, length), formatVersion);
        string kind;
        try
        {
            kind = reader.ReadString();
            if (FindType(kind) is { } type)
            {
                var stage = readFields(reader, type);
                BinaryFields.Require(reader.BaseStream.Position == reader.BaseStream.Length, "it has bytes after its last field");
                return stage;
            }
        }
        catch (Exception exception) when (exception is IOException or FormatException or InvalidDataException)
        {
            throw Damaged(exception is InvalidDataException ? exception.Message : "its fields cannot be read");
        }

        throw TooNew($"holds a '{kind}' model, which this version of MLNet.FuzzyClustering does not have. "
            + "Update the package to the version that saved the model, or a newer one.");
    }

    /// <summary>Reads the fields of a clustering stage whose model has the given type.</summary>
    public static (FuzzyClusteringModel Model, StageColumns Columns) ReadClusteringStage(ModelReader reader, Type type)
    {
        BinaryFields.Require(type.IsAssignableTo(typeof(FuzzyClusteringModel)), "it holds no clustering model");
        var columns = StageColumns.Read(reader, type.GetCustomAttribute<SavedAsAttribute>()!.FeatureSubstitute);
        var model = (FuzzyClusteringModel)Construct(type, reader);
        if (reader.FormatVersion > 1)
            model.Summary.ReadHistory(reader, model);
        BinaryFields.Require(
            model is IFeatureSubstituteModel || columns.Outputs.All(output => output.Kind != OutputKind.ExpectedValue),
            "it has a column that its model does not give");
        bool needsNeighbors = model is INeighborhoodModel { SpatialWeight: not null }, hasNeighbors = columns.Neighbors is not null;
        BinaryFields.Require(hasNeighbors == needsNeighbors, "its inputs do not match its model");
        return (model, columns);
    }

    /// <summary>Calls the internal constructor of a type that takes these arguments.</summary>
    public static object Construct(Type type, params object[] arguments) =>
        Activator.CreateInstance(type, InternalConstructor, null, arguments, null)!;

    /// <summary>Creates the error for a damaged stage. The problem is a clause such as "its header is not valid".</summary>
    public static InvalidDataException Damaged(string problem) => CannotLoad(
        DiagnosticCode.DamagedModel, $"is damaged: {problem}. Restore the model file from a copy, or train and save it again.");

    /// <summary>Creates the error for a stage that was saved by a later release.</summary>
    /// <param name="problem">The rest of a sentence whose subject is the saved stage.</param>
    public static InvalidDataException TooNew(string problem) => CannotLoad(DiagnosticCode.ModelTooNew, problem);

    private static InvalidDataException CannotLoad(DiagnosticCode code, string problem) =>
        Errors.Create(code, $"The saved fuzzy clustering stage {problem}", text => new InvalidDataException(text));

    private static Type? FindType(string kind) => typeof(ModelPayload).Assembly.GetExportedTypes()
        .FirstOrDefault(type => type.GetCustomAttribute<SavedAsAttribute>()?.Kind == kind);
}
