using System.Collections.ObjectModel;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Evaluation.Shared;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Tables.Columns;

namespace MLNet.FuzzyClustering.Tables.Describing;

/// <summary>One call of <c>DescribeClusters</c>. It reads the scored rows once, and hands each to the describers of its fields.</summary>
internal sealed class ClusterDescriber
{
    private const int MostValuesOfAnExample = 100, CellsPerBatch = 1 << 15, FewestRowsPerBatch = 16;

    private readonly ClusterDescriptionOptions _options;
    private readonly PartitionColumn _partition;
    private readonly DescribedColumns _columns;
    private readonly MembershipSummary _memberships;
    private readonly RelativeTraits? _relative;

    // The describers of each described column's fields.
    private readonly FieldDescriber[][] _fields;

    public ClusterDescriber(IDataView data, ClusterDescriptionOptions options)
    {
        const string Memberships = FuzzyClusteringOptions.DefaultMembershipColumnName;
        const string Labels = FuzzyClusteringOptions.DefaultPredictedLabelColumnName;
        bool hasOnlyLabels = data.Schema.GetColumnOrNull(Memberships)?.Type is not VectorDataViewType
            && data.Schema.GetColumnOrNull(Labels) is not null;
        _partition = PartitionColumn.FindMemberships(data, options.MembershipColumnName ?? (hasOnlyLabels ? Labels : Memberships));
        (_options, _columns, _memberships) = (options, new(_partition, options), new(Clusters, options.CoreThreshold));

        int sampleSize = NumberSummary.SampleSizeFor(Clusters * _columns.Columns.Sum(column => IsWide(column) ? 0L : column.Column.Width));
        _fields = Array.ConvertAll(_columns.Columns, FieldDescriber[] (column) => IsWide(column)
            ? [new WideVectorDescriber(column, Clusters)]
            : [.. Enumerable.Range(0, column.Column.Width).Select(FieldDescriber (index) => column.Column.Type == CellType.Text
                ? new TextDescriber(column, index, Clusters)
                : new NumberDescriber(column, index, Clusters, sampleSize))]);
        _relative = RelativeTraits.Create(_partition, _columns.Features, _fields.SelectMany(fields => fields).Select(field => field.Name));
    }

    private int Clusters => _partition.Clusters;

    /// <exception cref="InvalidOperationException">No row has a cluster and a positive weight, or a value is out of range.</exception>
    public ClusterDescriptions Describe(CancellationToken cancellation)
    {
        var (examples, skipped) = ReadRows(cancellation);
        var sizes = _memberships.Sizes;
        double totalWeight = sizes.Sum(size => size.Weight);
        if (totalWeight == 0)
        {
            throw Errors.InvalidOperation(
                DiagnosticCode.NoRowsToEvaluate,
                $"No row has both a cluster in '{_partition.Name}' and a positive weight, so there is nothing to describe.");
        }

        var relative = _relative?.Find() ?? [];
        var fields = _fields.SelectMany(column => column).AsParallel().AsOrdered().WithCancellation(cancellation)
            .Select(field => field.Describe(sizes) is var own && relative.TryGetValue(field.Name, out var traits)
                ? own with { Traits = traits }
                : own)
            .ToList();
        IReadOnlyList<ClusterTrait> Traits(int c, bool isClusteredOn) => Array.AsReadOnly<ClusterTrait>(
        [
            .. fields.Where(field => field.Summaries[c].IsClusteredOn == isClusteredOn)
                .Select(field => field.Traits[c]).OfType<ClusterTrait>()
                .OrderByDescending(trait => Math.Round(trait.Strength, 9)).ThenBy(trait => trait.Kind == ClusterTraitKind.Medium),
        ]);

        double[][] overlaps = _memberships.FindOverlaps();
        var names = _columns.ClusterNames;
        ClusterDescription[] clusters = [.. sizes.Select((size, c) => new ClusterDescription(c + 1, names?.ElementAtOrDefault(c))
        {
            NumberOfRows = size.Rows,
            Share = size.Weight / totalWeight,
            FuzzySize = _memberships.FuzzySizes[c],
            NumberOfCoreRows = _memberships.Cores[c].Rows,
            CoreShare = size.Rows == 0 ? 0 : _memberships.Cores[c].Weight / size.Weight,
            Columns = fields.ConvertAll(field => field.Summaries[c]).AsReadOnly(),
            Traits = Traits(c, isClusteredOn: true),
            OtherTraits = Traits(c, isClusteredOn: false),
            TypicalRows = Array.AsReadOnly(examples.Typical(c)),
            AmbiguousRows = Array.AsReadOnly(examples.Ambiguous(c)),
            Overlaps = Array.AsReadOnly(overlaps[c]),
        })];
        return new(clusters, [.. fields.Select(field => field.Summaries[^1])], skipped, _options.CoreThreshold);
    }

    private static bool IsWide(DescribedColumn column) =>
        column.Column is { Type: not CellType.Text, Width: > TableColumn.MostFieldsSummarized };

    private static object? ValueOf(TableColumn column, CellReader reader) => column.Type switch
    {
        CellType.Text => CellReader.IsBlank(reader.Texts[0].Span) ? null : reader.Texts[0].ToString(),
        _ when double.IsNaN(reader.Numbers[0]) => null,
        CellType.Boolean => reader.Numbers[0] != 0,
        CellType.Key => column.NameOf(reader.Numbers[0]),
        _ => reader.Numbers[0],
    };

    /// <summary>Hands every row to the describers. It returns the example rows, and the number of rows that have no cluster.</summary>
    private (ExampleRows Examples, long Skipped) ReadRows(CancellationToken cancellation)
    {
        var (data, columns) = (_partition.Data, Array.ConvertAll(_columns.Columns, described => described.Column));
        var weights = _options.FindWeights(data);
        DataViewSchema.Column?[] others = [_partition.Column, _columns.Scores, weights, _relative?.Features.Column];
        using var cursor = data.GetRowCursor(columns.Select(column => column.Column).Concat(others.OfType<DataViewSchema.Column>()));
        var partition = new PartitionReader(_partition, cursor, keysAsMemberships: true);
        var readers = Array.ConvertAll(columns, column => CellReader.Open(cursor, column));
        var readScores = _columns.Scores is { } scores ? ColumnReaders.Features(cursor, scores) : () => [];
        var readWeight = weights is { } weightColumn ? ColumnReaders.Weights(cursor, weightColumn) : () => 1;
        var featureReader = _relative is null ? null : CellReader.Open(cursor, _relative.Features);
        bool[] isWide = Array.ConvertAll(_columns.Columns, IsWide);

        int[] scalars = [.. Enumerable.Range(0, columns.Length).Where(i => !columns[i].IsVector).Take(MostValuesOfAnExample)];
        ReadOnlyDictionary<string, object?> CopyValues() => new(new OrderedDictionary<string, object?>(
            scalars.Select(i => KeyValuePair.Create(columns[i].Name, ValueOf(columns[i], readers[i])))));
        var examples = new ExampleRows(Clusters, _options.NumberOfExampleRows, _partition.IsFuzzy, CopyValues);
        var random = new Random(_options.Seed);
        FieldDescriber[] all = [.. _fields.SelectMany(fields => fields), .. _relative?.Fields ?? []];
        void Flush() => Parallel.ForEach(all, field => field.Flush());
        long skipped = 0, added = 0, batchRows = Math.Max(CellsPerBatch / Math.Max(all.Length, 1), FewestRowsPerBatch);
        while (cursor.MoveNext())
        {
            cancellation.ThrowIfCancellationRequested();
            double weight = readWeight();
            if (weight == 0)
                continue;
            if (!partition.Read())
            {
                skipped++;
                continue;
            }

            var row = new AssignedRow(partition.Label, weight, Sampled.DrawPriority(weight, random));
            for (int i = 0; i < readers.Length; i++)
            {
                // The describer of a wide vector reads it itself, so that it stays sparse.
                if (!isWide[i])
                    readers[i].Read();
                foreach (var field in _fields[i])
                    field.Add(readers[i], row);
            }

            _relative?.Add(featureReader!, row);
            _memberships.Add(partition.Memberships, row);
            examples.Add(cursor.Position, row.Cluster, partition.Memberships, readScores());
            if (++added % batchRows == 0)
                Flush();
        }

        Flush();
        return (examples, skipped);
    }
}
