using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Numerics;

namespace MLNet.FuzzyClustering.Selection.Auto;

/// <summary>Rows that a trainer already holds, as data in the user's units, so that a sweep need not read the source again.</summary>
internal sealed class SampleView : SequentialView
{
    public const string Features = FuzzyClusteringOptions.DefaultFeatureColumnName, Weight = "Weight";

    private readonly Matrix _rows;
    private readonly double[] _weights;

    public SampleView(RowSet rows, WorkingUnits units)
        : base(Describe(rows.Dimensions), rows.Count)
    {
        (var working, _weights) = (new Matrix((int)rows.Count, rows.Dimensions), new double[rows.Count]);
        Array.Fill(working.Values, double.NaN);
        int next = 0;
        foreach (var block in rows.Blocks)
        {
            for (int i = 0; i < block.Count; i++, next++)
            {
                block.CopyObserved(i, working[next]);
                _weights[next] = Math.ScaleB(block.Weights[i, 0], units.WeightExponent);
            }
        }

        _rows = units.ToOriginal(working);
    }

    public double TotalWeight => _weights.Sum();

    public override DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new RowCursor(this);

    private static DataViewSchema Describe(int dimensions)
    {
        var builder = new DataViewSchema.Builder();
        builder.AddColumn(Features, new VectorDataViewType(NumberDataViewType.Double, dimensions));
        builder.AddColumn(Weight, NumberDataViewType.Double);
        return builder.ToSchema();
    }

    private sealed class RowCursor(SampleView view) : Cursor(view.Schema)
    {
        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) => (ValueGetter<TValue>)(column.Name == Weight
            ? new ValueGetter<double>((ref double weight) => weight = view._weights[Position])
            : (Delegate)new ValueGetter<VBuffer<double>>(GetFeatures));

        protected override bool Advance() => Position + 1 < view._rows.Rows;

        private void GetFeatures(ref VBuffer<double> features)
        {
            var editor = VBufferEditor.Create(ref features, view._rows.Columns);
            view._rows[(int)Position].CopyTo(editor.Values);
            features = editor.Commit();
        }
    }
}
