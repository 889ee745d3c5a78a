using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Selection.Views;

/// <summary>
/// A view of selected rows of a source, in the source's order, with new values in the weight column. <see cref="Sweeps.SweepSample"/> uses
/// it for its sample.
/// </summary>
/// <param name="source">The data, which must give the same rows each time it is read.</param>
/// <param name="rows">The position of each row in the source, in ascending order, and its new weight. A position may be repeated.</param>
/// <param name="weightColumn">
/// The source's weight column, which in this view is of doubles, unless it is of floats as ML.NET's own trainers require.
/// If it is null, the new weights are not used.
/// </param>
internal sealed class ChosenRows(IDataView source, (long Position, double Weight)[] rows, DataViewSchema.Column? weightColumn)
    : SequentialView(WithFractionalWeights(source.Schema, weightColumn), rows.Length)
{
    public override DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new SkippingCursor(
            Schema, source.GetRowCursor(columnsNeeded.Select(column => source.Schema[column.Index])), rows, weightColumn?.Index);

    private static DataViewSchema WithFractionalWeights(DataViewSchema schema, DataViewSchema.Column? replaced)
    {
        var builder = new DataViewSchema.Builder();
        foreach (var column in schema)
        {
            bool isWidened = column.Index == replaced?.Index && column.Type != NumberDataViewType.Single;
            builder.AddColumn(column.Name, isWidened ? NumberDataViewType.Double : column.Type, column.Annotations);
        }

        return builder.ToSchema();
    }

    private sealed class SkippingCursor(
        DataViewSchema schema, DataViewRowCursor inner, (long Position, double Weight)[] rows, int? weightIndex)
        : Cursor(schema)
    {
        public override bool IsColumnActive(DataViewSchema.Column column) => inner.IsColumnActive(inner.Schema[column.Index]);

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            column.Index != weightIndex ? inner.GetGetter<TValue>(inner.Schema[column.Index])
            : (ValueGetter<TValue>)(typeof(TValue) == typeof(float)
                ? new ValueGetter<float>((ref float weight) => weight = (float)rows[Position].Weight)
                : (Delegate)new ValueGetter<double>((ref double weight) => weight = rows[Position].Weight));

        protected override bool Advance()
        {
            if (Position + 1 == rows.Length)
                return false;
            while (inner.Position < rows[Position + 1].Position)
            {
                if (!inner.MoveNext())
                {
                    throw Errors.InvalidOperation(
                        DiagnosticCode.SourceChanged,
                        "The data had fewer rows on a later reading than on the first. It is read more than once: use a source that gives "
                        + "the same rows each time, such as Data.Cache.");
                }
            }

            return true;
        }

        protected override void Dispose(bool disposing)
        {
            if (disposing)
                inner.Dispose();
            base.Dispose(disposing);
        }
    }
}
