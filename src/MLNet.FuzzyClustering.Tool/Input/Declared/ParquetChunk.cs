using System.Globalization;
using System.Text;
using System.Text.Unicode;
using Parquet;
using Parquet.Schema;

namespace MLNet.FuzzyClustering.Tool.Input.Declared;

/// <summary>
/// The values of one field in one row group, which are taken out row by row as text. Parquet stores an entry for each value, missing value
/// and empty list. An entry's repetition level is 0 if it starts a row, and its definition level is the highest if it has a value.
/// </summary>
internal abstract class ParquetChunk(ParquetField field, int count)
{
    private int _entry, _value;

    protected ParquetField Field { get; } = field;

    protected int[] Definitions { get; } = new int[field.Data.MaxDefinitionLevel > 0 ? count : 0];

    protected int[] Repetitions { get; } = new int[field.IsList ? count : 0];

    public static ParquetChunk Read(ParquetRowGroupReader rows, ParquetField field)
    {
        long count = rows.GetMetadata(field.Data)?.MetaData?.NumValues ?? throw new InvalidDataException($"{field.Name} has no values.");
        var chunk =
            (ParquetChunk)Activator.CreateInstance(typeof(Typed<>).MakeGenericType(field.Data.ClrType), field, checked((int)count))!;
        chunk.Load(rows);
        return (field.IsList ? chunk.Repetitions.Count(level => level == 0) : count) == rows.RowCount
            ? chunk
            : throw new InvalidDataException($"{field.Name} does not have a value for each row.");
    }

    /// <summary>Returns the number of items in each row's list.</summary>
    public int[] CountListItems()
    {
        List<int> lengths = [];
        for (int entry = 0; entry < Repetitions.Length; entry++)
        {
            if (Repetitions[entry] == 0 || lengths is [])
                lengths.Add(0);
            lengths[^1] += Definitions[entry] >= Field.ItemLevel ? 1 : 0;
        }

        return [.. lengths];
    }

    /// <summary>Adds the text of the next row's value, or of each item of its list. A missing value is an empty text.</summary>
    public void TakeRow(List<string> texts)
    {
        do
        {
            int level = Definitions.Length > 0 ? Definitions[_entry] : 0;
            if (level == Field.Data.MaxDefinitionLevel)
                texts.Add(Format(_value++));
            else if (!Field.IsList || level >= Field.ItemLevel)
                texts.Add("");
        }
        while (++_entry < Repetitions.Length && Repetitions[_entry] > 0);
    }

    protected abstract void Load(ParquetRowGroupReader rows);

    protected abstract string Format(int value);

    private sealed class Typed<T>(ParquetField field, int count) : ParquetChunk(field, count) where T : struct
    {
        private readonly T[] _values = new T[count];

        protected override void Load(ParquetRowGroupReader rows) => rows.ReadRawAsync<T>(
            Field.Data, _values, Definitions is [] && _values is not [] ? default(Memory<int>?) : Definitions,
            Field.IsList ? Repetitions : default(Memory<int>?)).AsTask().GetAwaiter().GetResult();

        protected override string Format(int value) => _values[value] switch
        {
            ReadOnlyMemory<char> text => text.ToString(),
            ReadOnlyMemory<byte> bytes =>
                Utf8.IsValid(bytes.Span) ? Encoding.UTF8.GetString(bytes.Span) : $"0x{Convert.ToHexString(bytes.Span)}",
            bool flag => CellText.Boolean(flag),
            DateTime date => CellText.Date(date),
            IConvertible ticks when Field.Data is TimeDataField time => CellText.Time(TimeSpan.FromMilliseconds(ticks.ToDouble(null)
                / time.Precision switch { TimeUnitPrecision.Millis => 1, TimeUnitPrecision.Micros => 1e3, _ => 1e6 })),
            var other => Convert.ToString(other, CultureInfo.InvariantCulture) ?? "",
        };
    }
}
