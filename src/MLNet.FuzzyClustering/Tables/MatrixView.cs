using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Scoring;
using MLNet.FuzzyClustering.Selection.Views;

namespace MLNet.FuzzyClustering.Tables;

/// <summary>The view that <c>LoadFromMatrix</c> returns: rows in memory, as one vector column of floats or doubles.</summary>
internal sealed class MatrixView<T> : SequentialView
{
    private readonly int _count, _width;
    private readonly RowGetter _getRow;

    /// <summary>Checks that there are rows, and that they all have the same number of values.</summary>
    public MatrixView(int count, RowGetter getRow, string[] slotNames)
        : base(CreateSchema(FindWidth(count, getRow), slotNames), count) =>
        (_count, _width, _getRow) = (count, getRow(0).Length, getRow);

    public delegate ReadOnlySpan<T> RowGetter(int row);

    public override DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new RowCursor(this);

    private static int FindWidth(int count, RowGetter getRow)
    {
        int width = count == 0 ? 0 : getRow(0).Length;
        if (width == 0)
        {
            throw Errors.Argument(
                DiagnosticCode.NoUsableRows, $"The matrix has {(count == 0 ? "no rows" : "no values in its first row")}.", "rows");
        }

        for (int row = 1; row < count; row++)
        {
            if (getRow(row).Length != width)
                throw WrongLength(row, getRow(row).Length, width);
        }

        return width;
    }

    private static ArgumentException WrongLength(long row, int found, int width) => Errors.Argument(
        DiagnosticCode.WrongVectorLength,
        $"Row {row} (counted from 0) of the matrix has {MessageFormat.Count(found, "value")}, but the first has {width}. Give every row "
        + "all its values, with NaN for those that are missing.",
        "rows");

    private static DataViewSchema CreateSchema(int width, string[] slotNames)
    {
        ArgumentNullException.ThrowIfNull(slotNames);
        var annotations = new DataViewSchema.Annotations.Builder();
        if (slotNames.Length > 0)
        {
            if (slotNames.Length != width)
                throw OptionCheck.OptionError(nameof(slotNames), $"has {slotNames.Length} names, but a row has {width} values.");
            annotations.AddTexts(OutputColumns.SlotNamesAnnotation, [.. slotNames]);
        }

        var item = typeof(T) == typeof(float) ? NumberDataViewType.Single : NumberDataViewType.Double;
        var schema = new DataViewSchema.Builder();
        schema.AddColumn(FuzzyClusteringOptions.DefaultFeatureColumnName, new VectorDataViewType(item, width), annotations.ToAnnotations());
        return schema.ToSchema();
    }

    private sealed class RowCursor(MatrixView<T> view) : Cursor(view.Schema)
    {
        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            new ValueGetter<VBuffer<T>>(Get) as ValueGetter<TValue> ?? throw WrongType<TValue>(column);

        protected override bool Advance() => Position + 1 < view._count;

        private void Get(ref VBuffer<T> value)
        {
            // The caller may have replaced a row since the view was made.
            var row = view._getRow((int)Position);
            if (row.Length != view._width)
                throw WrongLength(Position, row.Length, view._width);
            Copy(row, ref value);
        }
    }
}
