using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Scoring;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Describing;

/// <summary>A column that is described.</summary>
/// <param name="Column">The column of the scored view, which a later one of the same name may hide.</param>
/// <param name="IsClusteredOn">Whether the memberships were computed from it.</param>
/// <param name="CategoryFields">The names of the fields, of any column, that were clustered on as categories only.</param>
internal sealed record DescribedColumn(TableColumn Column, bool IsClusteredOn, IReadOnlySet<string> CategoryFields)
{
    /// <summary>The fields that the features name, or null if they name none of this column, so that all count as used.</summary>
    public HashSet<string>? UsedFields { get; init; }

    public bool IsFieldClusteredOn(int index) => IsClusteredOn && UsedFields?.Contains(Column.FieldNames[index]) != false;
}

/// <summary>Works out which columns of a scored view are the input's own, and which of those the memberships were computed from.</summary>
/// <remarks>
/// It follows the view's stages back to their source. If the view is a cache or a file, all its columns count as the source's, and the slot
/// names of the feature column tell what was clustered on.
/// </remarks>
internal sealed class DescribedColumns
{
    // ML.NET marks the outputs of its own predictors with this annotation.
    private const string PredictorAnnotation = "ScoreColumnSetId";

    private readonly DataViewSchema _schema;
    private readonly PartitionColumn _partition;
    private readonly ViewHistory _history;
    private readonly OutputColumn[] _outputs;

    public DescribedColumns(PartitionColumn partition, ClusterDescriptionOptions options)
    {
        (_schema, _partition, _history) = (partition.Data.Schema, partition, new(partition.Data));
        var stage = partition.ReadStage();
        (_outputs, ClusterNames) = (stage?.Columns.Outputs ?? [], stage?.Model.ClusterNames);
        Features = partition.FindFeatures(name: null);
        string? scoreName = partition.IsFuzzy ? Array.Find(_outputs, output => output.Kind == OutputKind.Score).Name : "Score";
        Scores = scoreName is not null && _schema.GetColumnOrNull(scoreName) is { } scores
            && scores.Type.Equals(new VectorDataViewType(NumberDataViewType.Single, partition.Clusters)) ? scores : null;

        string[] slots = Features?.GetTexts(OutputColumns.SlotNamesAnnotation) ?? [];
        var clusteredOn = FindClusteredOn(slots);
        HashSet<string> categories = [.. slots.SelectMany(slot => Prefixes(slot, '=')).Except(slots)];
        var columns = options.ColumnNames is { } names ? FindNamed(names)
            : FindAll([options.ExampleWeightColumnName, stage?.Columns.Neighbors], clusteredOn, slots);
        TableColumn.MakeFieldNamesDistinct(columns);

        // If no column is known to be clustered on, the link has been lost, and any of them may be.
        bool isKnown = _schema.Any(column => clusteredOn.Contains(column.Name) && !IsOutput(column));
        HashSet<string> named = [.. slots, .. categories];
        Columns = [.. columns.Select(column => new DescribedColumn(column, !isKnown || clusteredOn.Contains(column.Name), categories)
        {
            UsedFields = column.IsVector && column.FieldNames.Any(named.Contains) ? named : null,
        })];
    }

    public DescribedColumn[] Columns { get; }

    /// <summary>The names that the model gives its clusters, or null if the view does not tell the model.</summary>
    public IReadOnlyList<string>? ClusterNames { get; }

    /// <summary>The column that the model scored, or null if the view no longer has it.</summary>
    public DataViewSchema.Column? Features { get; }

    /// <summary>The column of dissimilarities that goes with the memberships, or null if the view does not have it.</summary>
    public DataViewSchema.Column? Scores { get; }

    private static IEnumerable<string> Prefixes(string text, params char[] separators) =>
        Enumerable.Range(0, text.Length).Where(end => separators.Contains(text[end])).Select(end => text[..end]);

    /// <summary>
    /// Returns the name of the column that a slot comes from, as "Plan=Free", "Plan.Free" and "Plan[2]" come from Plan. It is the longest
    /// such name that a column has, or null.
    /// </summary>
    private string? FindSource(string slot) =>
        Prefixes(slot, '=', '.', '[').Append(slot).LastOrDefault(name => name != "" && _schema.GetColumnOrNull(name) is not null);

    /// <summary>Returns the names of the feature column and of the source's columns that it was made from.</summary>
    private HashSet<string> FindClusteredOn(string[] slots)
    {
        HashSet<string> names = [.. _history.FindDependencies(_partition.Column).Select(column => column.Name)];
        if (Features is not { } features)
            return names;
        if (_history.FindOriginal(features) is not null || names.Contains(features.Name))
            names.UnionWith(slots.Select(FindSource).OfType<string>());
        names.Add(features.Name);
        return names;
    }

    private TableColumn[] FindNamed(IReadOnlyList<string> names)
    {
        InputColumns.RequireAll(names, _schema, "Name columns of the scored data, or leave ColumnNames null to describe them all.");
        var byName = _schema.ToLookup(column => column.Name);
        return [.. names.Select(
            name => TableColumn.Create(Earliest(byName[name].Where(column => !IsOutput(column)).DefaultIfEmpty(_schema[name]))))];
    }

    /// <summary>
    /// Finds the source's columns that are still in the view, or if there are none any that are no outputs of a model. It adds a computed
    /// scalar that was clustered on, such as an age from a date, unless that merely rescales one of those columns.
    /// </summary>
    private TableColumn[] FindAll(string?[] leftOut, HashSet<string> clusteredOn, string[] slots)
    {
        TableColumn[] all = [.. _schema.Where(column => !IsOutput(column) && !leftOut.Contains(column.Name)).GroupBy(column => column.Name)
            .Select(Earliest).Select(TableColumn.TryCreate).OfType<TableColumn>()
            .Where(column => column.Type != CellType.Text || column.Width <= TableColumn.MostFieldsSummarized)];
        HashSet<string> fromSource =
            [.. all.Select(column => column.Name).Where(name => _history.Source.GetColumnOrNull(name) is not null)];

        HashSet<string?> inFeatures = [.. slots.Select(FindSource)];
        string[] computed =
        [
            .. from column in all
               where !column.IsVector && inFeatures.Contains(column.Name) && !fromSource.Contains(column.Name)
               where !(_history.FindDependencies(column.Column) is [var only] && fromSource.Contains(only.Name))
               select column.Name,
        ];
        clusteredOn.UnionWith(computed);

        // A column with the features' name is described if the columns that those were made from are gone, or if it is one of them.
        bool hasInputs = fromSource.Concat(computed).Any(name => name != Features?.Name && clusteredOn.Contains(name));
        return Array.FindAll(all, column => column.Name == Features?.Name
            ? !hasInputs || (fromSource.Contains(column.Name) && column.Column.Index != Features.Value.Index)
            : fromSource.Count == 0 || fromSource.Contains(column.Name) || computed.Contains(column.Name));
    }

    /// <summary>
    /// Picks the first of the columns of one name, which later stages have hidden. Text that was then parsed is taken as the number.
    /// </summary>
    private static DataViewSchema.Column Earliest(IEnumerable<DataViewSchema.Column> sameName) =>
        sameName.ToList() is [{ Type: TextDataViewType }, { Type: NumberDataViewType } parsed, ..] ? parsed : sameName.First();

    /// <summary>Whether a column is an output of a clustering stage or of one of ML.NET's predictors.</summary>
    private bool IsOutput(DataViewSchema.Column column)
    {
        bool NamesClusters(string annotation) =>
            column.GetAnnotation<VBuffer<ReadOnlyMemory<char>>>(annotation) is { Length: > 0 } names
            && names.GetItemOrDefault(0).Span.SequenceEqual(FuzzyClusteringModel.UsualName(1));
        return column.Index == _partition.Column.Index || column.Annotations.Schema.GetColumnOrNull(PredictorAnnotation) is not null
            || NamesClusters(OutputColumns.SlotNamesAnnotation) || NamesClusters(ColumnAnnotations.KeyValues)
            || (!column.IsHidden && _outputs.Any(output => output.Name == column.Name && IsOfKind(output.Kind)));

        bool IsOfKind(OutputKind kind) => kind == OutputKind.PredictedLabel ? column.Type is KeyDataViewType
            : ((column.Type as VectorDataViewType)?.ItemType ?? column.Type) == NumberDataViewType.Single;
    }
}
