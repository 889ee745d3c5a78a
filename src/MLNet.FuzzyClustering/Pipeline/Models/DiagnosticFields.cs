using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>Reads and writes the warnings of a saved model.</summary>
internal static class DiagnosticFields
{
    /// <summary>
    /// Reads one warning. Format version 1 saved only the text, so its warnings get the code <see cref="DiagnosticCode.Unclassified"/>.
    /// </summary>
    public static ClusteringDiagnostic ReadDiagnostic(this ModelReader reader)
    {
        if (reader.FormatVersion == 1)
            return new(DiagnosticCode.Unclassified, reader.ReadString());

        // A code that this version lacks is kept as its number, so that a later release can add codes without a new format.
        var code = (DiagnosticCode)reader.ReadInt32();
        // A part takes at least 15 bytes: 1 each for its kind, its advice flag and the length of its text, 4 for the number of its indices,
        // and 8 for its value.
        var parts = new DiagnosticPart[reader.ReadCount(bytesEach: 15, minimum: 0)];
        foreach (ref var part in parts.AsSpan())
        {
            var (kind, isAdvice, text) = ((DiagnosticPartKind)reader.ReadByte(), reader.ReadBoolean(), reader.ReadString());
            int[] indices = new int[reader.ReadCount(sizeof(int), minimum: 0)];
            foreach (ref int index in indices.AsSpan())
                index = reader.ReadInt32();
            part = new(kind, text, indices, reader.ReadDouble(), isAdvice);
        }

        return new(code, new MessageText(parts));
    }

    /// <summary>Writes one warning in the current format: its code, and then the parts of its message.</summary>
    public static void WriteDiagnostic(this BinaryWriter writer, ClusteringDiagnostic diagnostic)
    {
        writer.Write((int)diagnostic.Code);
        writer.Write(diagnostic.Parts.Count);
        foreach (var part in diagnostic.Parts)
        {
            writer.Write((byte)part.Kind);
            writer.Write(part.IsAdvice);
            writer.Write(part.Text);
            writer.Write(part.Indices.Count);
            foreach (int index in part.Indices)
                writer.Write(index);
            writer.Write(part.Value);
        }
    }
}
