using MLNet.FuzzyClustering.Numerics.Linear;

namespace MLNet.FuzzyClustering.Pipeline.Models;

/// <summary>
/// Reads, validates and writes the fields of a saved model. Each count that is read is checked against the bytes that remain, so a damaged
/// file cannot cause a huge allocation.
/// </summary>
internal static class BinaryFields
{
    /// <summary>Throws for an invalid field. The problem is a clause that follows "The saved fuzzy clustering stage is damaged:".</summary>
    public static void Require(bool isValid, string problem)
    {
        if (!isValid)
            throw new InvalidDataException(problem);
    }

    /// <summary>
    /// Reads a number of items, and checks that the remaining bytes can hold them at <paramref name="bytesEach"/> or more each.
    /// </summary>
    public static int ReadCount(this ModelReader reader, long bytesEach, int minimum)
    {
        int count = reader.ReadInt32();
        long remaining = reader.BaseStream.Length - reader.BaseStream.Position;
        Require(count >= minimum && count <= remaining / bytesEach, $"it has an impossible count, {count}");
        return count;
    }

    public static void ReadDoubles(this ModelReader reader, Span<double> values)
    {
        foreach (ref double value in values)
            value = reader.ReadDouble();
    }

    public static void WriteDoubles(this BinaryWriter writer, ReadOnlySpan<double> values)
    {
        foreach (double value in values)
            writer.Write(value);
    }

    /// <summary>Reads a known number of doubles, each of which must pass the test.</summary>
    public static double[] ReadDoubles(this ModelReader reader, long count, Predicate<double> isValid, string name)
    {
        Require(count <= (reader.BaseStream.Length - reader.BaseStream.Position) / sizeof(double), $"it ends within its {name}");
        double[] values = new double[count];
        reader.ReadDoubles(values);
        Require(Array.TrueForAll(values, isValid), $"it has an impossible value for its {name}");
        return values;
    }

    public static double ReadDouble(this ModelReader reader, Predicate<double> isValid, string name) =>
        reader.ReadDoubles(1, isValid, name)[0];

    public static double ReadFuzzifier(this ModelReader reader) =>
        reader.ReadDouble(value => value > 1 && double.IsFinite(value), "fuzzifier");

    public static T ReadEnum<T>(this ModelReader reader, string name) where T : struct, Enum
    {
        var value = (T)Enum.ToObject(typeof(T), reader.ReadByte());
        Require(Enum.IsDefined(value), $"its {name} is unknown");
        return value;
    }

    /// <summary>
    /// Reads the exponent of the power of two that is a model's unit of length. Models keep such a unit because squared lengths in the
    /// user's units may not fit a double.
    /// </summary>
    public static int ReadLengthExponent(this ModelReader reader)
    {
        // Within this limit, the unit and its inverse are both normal doubles.
        const int Largest = 1022;
        int exponent = reader.ReadInt32();
        Require(exponent is >= -Largest and <= Largest, "its unit of length is impossible");
        return exponent;
    }

    /// <summary>Reads a nonempty map from numbers of clusters to values, sorted by the number of clusters.</summary>
    public static IReadOnlyDictionary<int, double> ReadValuesByCount(this ModelReader reader)
    {
        SortedDictionary<int, double> values = [];
        for (int left = reader.ReadCount(sizeof(int) + sizeof(double), minimum: 1); left > 0; left--)
            values[reader.ReadInt32()] = reader.ReadDouble();
        return values.AsReadOnly();
    }

    public static void WriteValuesByCount(this BinaryWriter writer, IReadOnlyDictionary<int, double> values)
    {
        writer.Write(values.Count);
        foreach (var (count, value) in values)
        {
            writer.Write(count);
            writer.Write(value);
        }
    }

    /// <summary>Reads a count, and that many items, each of which takes at least one byte.</summary>
    public static T[] ReadArray<T>(this ModelReader reader, Func<ModelReader, T> readItem, int minimum = 0)
    {
        var items = new T[reader.ReadCount(bytesEach: 1, minimum)];
        for (int i = 0; i < items.Length; i++)
            items[i] = readItem(reader);
        return items;
    }

    public static void WriteArray<T>(this BinaryWriter writer, IReadOnlyCollection<T> items, Action<T> writeItem)
    {
        writer.Write(items.Count);
        foreach (var item in items)
            writeItem(item);
    }

    public static Matrix ReadMatrix(this ModelReader reader)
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
