using System.Buffers.Binary;
using System.Security.Cryptography;
using MLNet.FuzzyClustering.Pipeline.Persistence;

namespace MLNet.FuzzyClustering.Tests.Pipeline;

public sealed class DamagedFileTests
{
    // ML.NET's header comes before the payload, and holds the version written and the version needed after the signature.
    private const int HeaderBytes = 256;

    private readonly FuzzyClusteringTransformer<FuzzyCMeansModel> _stage;
    private readonly byte[] _file;
    private readonly byte[] _payload;

    public DamagedFileTests()
    {
        var data = DataSets.Iris.AsSingles();
        _stage = Train.Stage(data, new() { NumberOfClusters = 2, MaximumNumberOfIterations = 2 });
        _file = SavedModels.Save(_stage, data);
        _payload = ModelPayload.Write(_stage.Model, new Options().Columns);
    }

    [Fact]
    public void AChangeToAnyByteOfThePayloadIsNoticed()
    {
        for (int at = HeaderBytes; at < HeaderBytes + _payload.Length; at++)
            Expect.Mentions(LoadError(SavedModels.EditStage(_file, bytes => Flip(bytes, at))), "is damaged", "checksum", "Restore");
    }

    [Fact]
    public void AChangeToTheHeaderIsAnErrorOrLeavesTheModelAsItWas()
    {
        for (int at = 0; at < HeaderBytes; at++)
        {
            ITransformer? loaded = null;
            var error = Record.Exception(() => loaded = SavedModels.Load(SavedModels.EditStage(_file, bytes => Flip(bytes, at))));
            if (error?.GetBaseException() is { } cause)
                Assert.True(cause is InvalidDataException or FormatException or InvalidOperationException, error.ToString());
            else
                Expect.SameModel(_stage.Model, ((FuzzyClusteringTransformer<FuzzyCMeansModel>)loaded!).Model);
        }
    }

    [Theory]
    [InlineData(0.0)]
    [InlineData(0.5)]
    [InlineData(0.99)]
    public void ATruncatedFileOrStageIsRefusedByMLNetItself(double share)
    {
        byte[] Cut(byte[] bytes) => bytes[..(int)(share * bytes.Length)];

        Expect.Error<FormatException>(() => SavedModels.Load(Cut(_file)), "Failed to open a zip archive");
        Assert.Throws<FormatException>(() => SavedModels.Load(SavedModels.EditStage(_file, Cut)));
    }

    [Fact]
    public void ANewerFormatAsksForANewerPackage()
    {
        byte[] newer = SavedModels.EditStage(_file, bytes =>
        {
            var versions = bytes.AsSpan(bytes.IndexOf("FUZZYCLU"u8) + 8);
            BinaryPrimitives.WriteInt32LittleEndian(versions, 77);
            BinaryPrimitives.WriteInt32LittleEndian(versions[4..], 77);
            return bytes;
        });

        Expect.Mentions(LoadError(newer), "version 77", "newer", "MLNet.FuzzyClustering", "Update");
    }

    [Fact]
    public void AnUnknownKindOfModelAsksForANewerPackage() =>
        Expect.Error<InvalidDataException>(() => ModelPayload.Read(Resealed(body => Flip(body, 1))), "uzzyCMeans' model", "Update");

    [Fact]
    public void FieldsAreCheckedEvenUnderARightChecksum()
    {
        // After the last column's name, a flag says that there is no neighborhood column.
        int lastName = _payload.IndexOf("Score"u8), centers = lastName + 6;
        using var history = new BinaryWriter(new MemoryStream());
        _stage.Model.Summary.WriteHistory(history);
        int end = _payload.Length - SHA256.HashSizeInBytes - (int)history.BaseStream.Length;
        void Check(Func<byte[], byte[]> edit, string problem) =>
            Expect.Error<InvalidDataException>(() => ModelPayload.Read(Resealed(edit)), "is damaged", problem);

        Check(body => [.. body[..centers], .. BitConverter.GetBytes(int.MaxValue), .. body[(centers + 4)..]], "impossible count");
        Check(body => [.. body[..(centers + 8)], .. BitConverter.GetBytes(double.NaN), .. body[(centers + 16)..]], "not finite");
        Check(body => [.. body[..(end - 12)], 200, .. body[(end - 11)..]], "missing values");
        Check(body => [.. body[..(end - 11)], .. BitConverter.GetBytes(1.0), .. body[(end - 3)..]], "fuzzifier");
        Check(body => [.. body[..(end - 3)], 200, .. body[(end - 2)..]], "distance");
        Check(body => [.. body[..(end - 2)], 1, .. BitConverter.GetBytes(-1.0), .. body[(end - 1)..]], "noise distance");
        Check(body => [.. body[..(end - 1)], 1, .. BitConverter.GetBytes(-1.0), .. body[end..]], "spatial weight");
        Check(body => [.. body[..(end - 1)], 1, .. BitConverter.GetBytes(4.0), .. body[end..]], "inputs do not match");
        Check(body => [.. body[..(end + 17)], .. BitConverter.GetBytes(-1.0), .. body[(end + 25)..]], "sums for an update");
        Check(body => [.. body[..^8], .. BitConverter.GetBytes(0.0)], "summary for drift");
        Check(body => [.. body[..(lastName - 2)], 200, .. body[(lastName - 1)..]], "kind of column");
        Check(body => body[..(end - 1)], "cannot be read");
        Check(body => [.. body, 0], "after its last field");
    }

    private static byte[] Flip(byte[] bytes, int at) => [.. bytes[..at], (byte)(bytes[at] ^ 0x10), .. bytes[(at + 1)..]];

    /// <summary>ML.NET wraps what a loader throws.</summary>
    private static string LoadError(byte[] file) =>
        Assert.IsType<InvalidDataException>(Assert.ThrowsAny<Exception>(() => SavedModels.Load(file)).GetBaseException()).Message;

    private byte[] Resealed(Func<byte[], byte[]> edit)
    {
        byte[] body = edit(_payload[..^SHA256.HashSizeInBytes]);
        return [.. body, .. SHA256.HashData(body)];
    }
}
