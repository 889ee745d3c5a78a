using System.Security.Cryptography;
using MLNet.FuzzyClustering.Pipeline.Persistence;
using MLNet.FuzzyClustering.Tests.Conformance;

namespace MLNet.FuzzyClustering.Tests.Pipeline;

/// <summary>Random damage to each layer of a fixture gives an error or a model that scores, with no hang and little memory.</summary>
public sealed class MutatedFileTests
{
    private const long MostBytes = 16 << 20;

    private static readonly TimeSpan Hang = TimeSpan.FromMinutes(3);

    private static readonly byte[][] AwkwardValues =
    [
        .. new[] { 0, 1, -1, 1022, 65_536, 100_000_000, int.MaxValue, int.MinValue }.Select(BitConverter.GetBytes),
        .. new[] { 0, -1, 1e-320, 1e-300, 1e300, double.MaxValue, double.NaN, double.PositiveInfinity }.Select(BitConverter.GetBytes),

        // The length of a string of 2 GB.
        [0xff, 0xff, 0xff, 0xff, 0x07],
    ];

    public static TheoryData<string> Fixtures => ModelFixture.Names;

    [Theory]
    [MemberData(nameof(Fixtures))]
    public Task TheFieldsUnderARightChecksum(string name)
    {
        byte[] payload = [];
        uint version = new ModelFixture(name).FormatVersion;
        SavedModels.EditStage(new ModelFixture(name).File, entry =>
        {
            // ML.NET's header gives the payload's place and length.
            payload = entry.AsSpan(BitConverter.ToInt32(entry, 16), BitConverter.ToInt32(entry, 24)).ToArray();
            return entry;
        });
        Assert.NotNull(ModelPayload.Read(payload, version).Model);

        return Check(name, cases: 500, error => error is InvalidDataException, random =>
        {
            byte[] body = Mutate(payload[..^SHA256.HashSizeInBytes], random);
            var model = ModelPayload.Read([.. body, .. SHA256.HashData(body)], version).Model;
            return () =>
            {
                float[] degrees = new float[model.NumberOfClusters];
                model.GetMemberships([.. Enumerable.Repeat(3.0, model.NumberOfFeatures)], degrees);
                Assert.True(degrees.All(float.IsNaN) || degrees.All(degree => degree is >= 0 and <= 1), string.Join(", ", degrees));
                Assert.NotEmpty(Conforms.Contents(model));
            };
        });
    }

    [Theory]
    [MemberData(nameof(Fixtures))]
    [Trait("Duration", "Long")]
    public Task TheStagesEntry(string name) =>
        CheckFile(name, (file, random) => SavedModels.EditStage(file, entry => Mutate(entry, random)));

    [Theory]
    [MemberData(nameof(Fixtures))]
    public Task TheWholeFile(string name) => CheckFile(name, Mutate);

    /// <summary>Here the checksum holds, so a stage that loads is the one that was saved.</summary>
    private static Task CheckFile(string name, Func<byte[], Random, byte[]> mutate)
    {
        static object Contents(byte[] file) => Conforms.Contents(((FuzzyClusteringTransformer)SavedModels.Load(file)).Model);
        byte[] file = new ModelFixture(name).File;
        object expected = Contents(file);
        return Check(name, cases: 50, IsClear, random =>
        {
            object actual = Contents(mutate(file, random));
            return () => Assert.Equal(expected, actual);
        });
    }

    /// <summary>
    /// ML.NET reads the zip, the schema and the stage's header before it calls the library, and refuses them with errors of many types.
    /// </summary>
    private static bool IsClear(Exception error) => error.GetBaseException() switch
    {
        OutOfMemoryException => false,
        { StackTrace: { } trace } cause when trace.Contains(typeof(ModelFile).FullName!, StringComparison.Ordinal) =>
            cause is InvalidDataException && cause.Message.StartsWith("The saved fuzzy clustering stage", StringComparison.Ordinal),
        _ => true,
    };

    /// <summary>The function loads a damaged copy, and gives the assertions on the result.</summary>
    private static Task Check(string name, int cases, Func<Exception, bool> isClear, Func<Random, Action> load) => Task.Run(() =>
    {
        var random = new Random(name.Sum(letter => letter));
        for (int i = 0; i < cases; i++)
        {
            Action? assert = null;
            long before = GC.GetAllocatedBytesForCurrentThread();
            var error = Record.Exception(() => assert = load(random));
            Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, MostBytes);
            Assert.True(error is null || isClear(error), $"Case {i}: {error}");
            assert?.Invoke();
        }
    }).WaitAsync(Hang);

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        for (int left = random.Next(1, 4); left > 0 && bytes.Length > 0; left--)
        {
            int at = random.Next(bytes.Length);
            byte[] value = AwkwardValues[random.Next(AwkwardValues.Length)];
            byte[] after = bytes[Math.Min(at + value.Length, bytes.Length)..];
            bytes = random.Next(10) switch
            {
                0 => bytes[..at],
                1 => [.. bytes[..at], .. after],
                2 => [.. bytes[..at], .. value, .. bytes[at..]],
                < 6 => [.. bytes[..at], (byte)(bytes[at] ^ (1 << random.Next(8))), .. bytes[(at + 1)..]],
                _ => [.. bytes[..at], .. value, .. after],
            };
        }

        return bytes;
    }
}
