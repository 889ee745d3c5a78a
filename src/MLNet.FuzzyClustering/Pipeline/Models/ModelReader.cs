namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>Reads the fields of a saved stage, and knows the format version in which they were written.</summary>
internal sealed class ModelReader(Stream stream, uint formatVersion) : BinaryReader(stream)
{
    public uint FormatVersion => formatVersion;
}
