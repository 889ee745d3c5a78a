using System.Numerics;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Scoring;

namespace MLNet.FuzzyClustering.Tables.Columns;

/// <summary>
/// Reads the fields of one <see cref="TableColumn"/> from a cursor, as text or else as doubles. A Boolean is 0 or 1, and a key is its
/// number from 1. A missing number or key is NaN. An empty vector, which is what a null array becomes, is missing in every field.
/// </summary>
internal abstract class CellReader
{
    /// <summary>The values that were last read, one for each field. It is empty for text.</summary>
    public double[] Numbers { get; private protected init; } = [];

    /// <summary>The texts that were last read, one for each field. It is empty unless the column holds text.</summary>
    public ReadOnlyMemory<char>[] Texts { get; private protected init; } = [];

    public static CellReader Open(DataViewRow row, TableColumn column)
    {
        var item = (column.Column.Type as VectorDataViewType)?.ItemType ?? column.Column.Type;
        return Type.GetTypeCode(item.RawType) switch
        {
            TypeCode.Single => OpenNumbers<float>(),
            TypeCode.Double => OpenNumbers<double>(),
            TypeCode.SByte => OpenNumbers<sbyte>(),
            TypeCode.Byte => OpenNumbers<byte>(),
            TypeCode.Int16 => OpenNumbers<short>(),
            TypeCode.UInt16 => OpenNumbers<ushort>(),
            TypeCode.Int32 => OpenNumbers<int>(),
            TypeCode.UInt32 => OpenNumbers<uint>(),
            TypeCode.Int64 => OpenNumbers<long>(),
            TypeCode.UInt64 => OpenNumbers<ulong>(),
            TypeCode.Boolean => Open<bool>(value => value ? 1 : 0),
            _ when column.IsVector => new TextVectorReader(row, column),
            _ => new TextReader(row.GetGetter<ReadOnlyMemory<char>>(column.Column)),
        };

        CellReader OpenNumbers<T>() where T : INumber<T> =>
            column.Type == CellType.Key ? Open<T>(key => T.IsZero(key) ? double.NaN : double.CreateTruncating(key))
            : column.IsVector ? Open<T>(double.CreateTruncating)
            : new NumberReader<T>(row.GetGetter<T>(column.Column));

        CellReader Open<T>(Func<T, double> convert) => new ConvertingReader<T>(row, column, convert);
    }

    /// <summary>Whether a text cell is missing, because it is empty or has only white space.</summary>
    public static bool IsBlank(ReadOnlySpan<char> text) => text is not [> ' ' and <= '~', ..] && text.IsWhiteSpace();

    /// <summary>Reads the cursor's current row into <see cref="Numbers"/> or <see cref="Texts"/>.</summary>
    public abstract void Read();

    /// <summary>
    /// Reads the numbers of the current row without filling in the zeros of a sparse vector. The result is valid until the next call.
    /// </summary>
    public virtual FeatureRow ReadStored()
    {
        Read();
        return (ReadOnlySpan<double>)Numbers;
    }

    /// <summary>
    /// The reader of a scalar number. Such columns and those of text are the commonest, and so have short paths of their own.
    /// </summary>
    private sealed class NumberReader<T> : CellReader where T : INumber<T>
    {
        private readonly ValueGetter<T> _get;
        private T _value = T.Zero;

        public NumberReader(ValueGetter<T> get) => (_get, Numbers) = (get, new double[1]);

        public override void Read()
        {
            _get(ref _value);
            Numbers[0] = double.CreateTruncating(_value);
        }
    }

    private sealed class TextReader : CellReader
    {
        private readonly ValueGetter<ReadOnlyMemory<char>> _get;

        public TextReader(ValueGetter<ReadOnlyMemory<char>> get) => (_get, Texts) = (get, new ReadOnlyMemory<char>[1]);

        public override void Read() => _get(ref Texts[0]);
    }

    /// <summary>Gets the cells of a scalar or a vector column in their own type.</summary>
    private abstract class TypedReader<T>(DataViewRow row, TableColumn column) : CellReader
    {
        private readonly ValueGetter<T>? _getScalar = column.IsVector ? null : row.GetGetter<T>(column.Column);
        private readonly ValueGetter<VBuffer<T>>? _getVector = column.IsVector ? row.GetGetter<VBuffer<T>>(column.Column) : null;
        private readonly int _width = column.Width;
        private T _scalar = default!;
        private VBuffer<T> _vector;

        /// <summary>Returns the stored cells of the current row, and their slots if the row is sparse.</summary>
        /// <param name="slots">The slot of each stored cell. It is empty for a dense row.</param>
        /// <param name="isMissing">Whether the row has no vector at all.</param>
        protected ReadOnlySpan<T> Get(out ReadOnlySpan<int> slots, out bool isMissing)
        {
            if (_getVector is null)
            {
                _getScalar!(ref _scalar);
                slots = [];
                isMissing = false;
                return new(ref _scalar);
            }

            _getVector(ref _vector);
            isMissing = _vector.Length == 0;
            if (!isMissing && _vector.Length != _width)
                throw VectorReader.WrongLength(RowScorer.DescribeRow(row), _vector.Length, TableColumn.Role, column.Column);
            slots = _vector.GetIndices();
            return _vector.GetValues();
        }
    }

    private sealed class ConvertingReader<T> : TypedReader<T>
    {
        private readonly Func<T, double> _convert;

        public ConvertingReader(DataViewRow row, TableColumn column, Func<T, double> convert)
            : base(row, column) => (_convert, Numbers) = (convert, new double[column.Width]);

        public override void Read()
        {
            var cells = Get(out var slots, out bool isMissing);
            bool isDense = cells.Length == Numbers.Length;
            if (!isDense)
                Array.Fill(Numbers, isMissing ? double.NaN : _convert(default!));
            for (int k = 0; k < cells.Length; k++)
                Numbers[isDense ? k : slots[k]] = _convert(cells[k]);
        }

        public override FeatureRow ReadStored()
        {
            var cells = Get(out var slots, out bool isMissing);
            if (isMissing)
                Array.Fill(Numbers, double.NaN);
            for (int k = 0; k < cells.Length; k++)
                Numbers[k] = _convert(cells[k]);
            return new(isMissing ? Numbers : Numbers.AsSpan(0, cells.Length), slots, Numbers.Length);
        }
    }

    private sealed class TextVectorReader : TypedReader<ReadOnlyMemory<char>>
    {
        public TextVectorReader(DataViewRow row, TableColumn column)
            : base(row, column) => Texts = new ReadOnlyMemory<char>[column.Width];

        public override void Read()
        {
            var cells = Get(out var slots, out _);
            bool isDense = cells.Length == Texts.Length;
            if (!isDense)
                Array.Clear(Texts);
            for (int k = 0; k < cells.Length; k++)
                Texts[isDense ? k : slots[k]] = cells[k];
        }
    }
}
