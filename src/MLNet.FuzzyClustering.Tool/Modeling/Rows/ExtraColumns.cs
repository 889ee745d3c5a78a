using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Modeling.Rows;

/// <summary>The row weights and the labels as columns of a <see cref="RowView"/>, under names that no model uses.</summary>
internal sealed class ExtraColumns
{
    public ExtraColumns(Table table, Column? weights)
    {
        if (weights is not null)
            Columns.Add(ViewColumn.Scalar(WeightName = "fuzzyclust weight", NumberDataViewType.Double, row => weights[row]));
        if (table.Labels is not { } labels)
            return;
        if (labels.Names.Count == 0)
            throw new ToolException($"{table.Name}: the column {Words.Quote(labels.Column.Name)}, which --label names, is empty.");
        Columns.Add(
            ViewColumn.Scalar(LabelName = "fuzzyclust label", new KeyDataViewType(typeof(uint), labels.Names.Count), row => labels[row]));
    }

    public string? WeightName { get; }

    public string? LabelName { get; }

    public List<ViewColumn> Columns { get; } = [];
}
