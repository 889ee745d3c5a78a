using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Pipeline.Onnx;
using MLNet.FuzzyClustering.Pipeline.Scoring;

namespace MLNet.FuzzyClustering.Tables.Encoding;

/// <summary>Connects a <see cref="TableEncoding"/> to the schemas, cursors and ONNX graphs of a pipeline.</summary>
internal sealed class TableMapping : IColumnMapping
{
    private readonly TableEncoding _encoding;

    public TableMapping(TableEncoding encoding)
    {
        (_encoding, SlotNames) = (encoding, Array.AsReadOnly<string>([.. encoding.Columns.SelectMany(column => column.SlotNames)]));

        // A trainer that uses incomplete rows makes them dense, so it is not asked to for sparse output.
        Output = PreparedColumn.Describe(
            encoding.OutputName, encoding.ItemType, SlotNames, keepsBlanks: !encoding.IsSparse,
            Array.ConvertAll(encoding.Profile, column => column.FirstSlot));
    }

    public IReadOnlyList<string> SlotNames { get; }

    public DataViewSchema.DetachedColumn Output { get; }

    public DataViewSchema.Column[] FindInputs(DataViewSchema schema)
    {
        InputColumns.RequireAll(
            _encoding.UsedInputs.Select(input => input.Name), schema, "Give the data every column that FeaturizeTable has used.");
        return Array.ConvertAll(_encoding.UsedInputs, input => input.Find(schema));
    }

    public Delegate CreateGetter(DataViewRow row, DataViewSchema.Column[] inputs)
    {
        var encoder = new RowEncoder(_encoding, row, inputs);
        return _encoding.ItemType == NumberDataViewType.Single
            ? new ValueGetter<VBuffer<float>>(encoder.Get)
            : new ValueGetter<VBuffer<double>>(encoder.Get);
    }

    public Formula Export(Formula[] inputs) => TableFormula.Create(_encoding, inputs);
}
