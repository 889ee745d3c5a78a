using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Modeling.Rows;

/// <summary>
/// The row weights, the labels and the known classes as columns of a <see cref="RowView"/>, under names that no model uses.
/// </summary>
internal sealed class ExtraColumns
{
    public ExtraColumns(Table table, Column? weights)
    {
        if (weights is not null)
            Columns.Add(ViewColumn.Scalar(WeightName = "fuzzyclust weight", NumberDataViewType.Double, row => weights[row]));
        if (table.Known is { } known)
        {
            // The library's messages quote this name, so it is the file's own unless that would hide the features.
            KnownName = known.Column.Name == "Features" ? "fuzzyclust known" : known.Column.Name;
            Columns.Add(ViewColumn.Scalar(KnownName, TextDataViewType.Instance, row => known.NameOf(row).AsMemory()));
        }

        if (table.Labels is not { } labels)
            return;
        if (labels.Names.Count == 0)
            throw new ToolException($"{table.Name}: the column {Words.Quote(labels.Column.Name)}, which --label names, is empty.");
        Columns.Add(
            ViewColumn.Scalar(LabelName = "fuzzyclust label", new KeyDataViewType(typeof(uint), labels.Names.Count), row => labels[row]));
    }

    public string? WeightName { get; }

    public string? LabelName { get; }

    public string? KnownName { get; }

    public List<ViewColumn> Columns { get; } = [];
}
