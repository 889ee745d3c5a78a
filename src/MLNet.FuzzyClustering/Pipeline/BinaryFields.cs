using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Pipeline;

/// <summary>The fields of a saved model. No count that is read can ask for more memory than the bytes that follow it.</summary>
internal static class BinaryFields
{
    public static void Require(bool isValid, string problem)
    {
        if (!isValid)
            throw new InvalidDataException(problem);
    }

    public static int ReadCount(this BinaryReader reader, long bytesEach, int minimum)
    {
        int count = reader.ReadInt32();
        long remaining = reader.BaseStream.Length - reader.BaseStream.Position;
        Require(count >= minimum && count <= remaining / bytesEach, $"it has an impossible count, {count}");
        return count;
    }

    public static void ReadDoubles(this BinaryReader reader, Span<double> values)
    {
        foreach (ref double value in values)
            value = reader.ReadDouble();
    }

    public static void WriteDoubles(this BinaryWriter writer, ReadOnlySpan<double> values)
    {
        foreach (double value in values)
            writer.Write(value);
    }

    public static Matrix ReadMatrix(this BinaryReader reader)
    {
        int rows = reader.ReadCount(sizeof(double), minimum: 1);
        var matrix = new Matrix(rows, reader.ReadCount((long)rows * sizeof(double), minimum: 1));
        reader.ReadDoubles(matrix.Values);
        Require(matrix.Values.All(double.IsFinite), "it has a parameter that is not finite");
        return matrix;
    }

    public static void WriteMatrix(this BinaryWriter writer, Matrix matrix)
    {
        writer.Write(matrix.Rows);
        writer.Write(matrix.Columns);
        writer.WriteDoubles(matrix.Values);
    }
}
