using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;
using MLNet.FuzzyClustering.Selection.Views;

namespace MLNet.FuzzyClustering.Selection.Auto;

/// <summary>
/// Presents rows that a trainer already holds in memory as an <see cref="IDataView"/> in the user's units, with a feature column and a
/// weight column. <see cref="AutoFuzzyCMeansTrainer"/> sweeps this view, so that it need not read the source again.
/// </summary>
internal sealed class SampleView : SequentialView
{
    public const string FeatureColumnName = FuzzyClusteringOptions.DefaultFeatureColumnName, WeightColumnName = "Weight";

    private readonly Matrix _rows;
    private readonly double[] _weights;

    /// <summary>Copies the rows and their weights, converting both from working units to the user's units.</summary>
    /// <param name="rows">The rows.</param>
    /// <param name="units">Their units.</param>
    /// <param name="hasMeanWeightOfOne">Whether the weights are instead scaled to sum to the number of rows.</param>
    public SampleView(HeldRows rows, WorkingUnits units, bool hasMeanWeightOfOne = false)
        : base(CreateSchema(rows.Dimensions), rows.Count)
    {
        var (working, weights) = MatrixRows.FromBlocks(rows);
        double mean = weights.Average();
        _weights = Array.ConvertAll(weights, weight => hasMeanWeightOfOne ? weight / mean : units.WeightToUserUnits(weight));

        // A trainer rejects a slot that is missing in every row, and the few rows that have a value may all be outside the sample. Such a
        // slot is therefore given a value in the first row.
        var all = Enumerable.Range(0, working.Rows);
        foreach (int slot in Enumerable.Range(0, working.Columns).Where(j => all.All(i => double.IsNaN(working[i][j]))))
            working[0][slot] = 0;
        _rows = units.ToUserUnits(working);
    }

    public double TotalWeight => _weights.Sum();

    public override DataViewRowCursor GetRowCursor(IEnumerable<DataViewSchema.Column> columnsNeeded, Random? rand = null) =>
        new RowCursor(this);

    private static DataViewSchema CreateSchema(int dimensions)
    {
        var builder = new DataViewSchema.Builder();
        builder.AddColumn(FeatureColumnName, new VectorDataViewType(NumberDataViewType.Double, dimensions));
        builder.AddColumn(WeightColumnName, NumberDataViewType.Double);
        return builder.ToSchema();
    }

    private sealed class RowCursor(SampleView view) : Cursor(view.Schema)
    {
        public override bool IsColumnActive(DataViewSchema.Column column) => true;

        public override ValueGetter<TValue> GetGetter<TValue>(DataViewSchema.Column column) =>
            (ValueGetter<TValue>)(column.Name == WeightColumnName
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
