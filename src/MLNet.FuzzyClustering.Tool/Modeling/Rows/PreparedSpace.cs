using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Columns;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Messages;
using MLNet.FuzzyClustering.Tool.Modeling.Results;

namespace MLNet.FuzzyClustering.Tool.Modeling.Rows;

/// <summary>The features of <c>auto</c> and <c>fit --prepare</c>, which <c>FeaturizeTable</c> makes. They are held in memory.</summary>
internal sealed class PreparedSpace : FeatureSpace
{
    private const string TooManyValues = "text with too many values";

    // Each chunk of this many rows has its own array (rows x features), because one array could not hold a large table.
    private const int ChunkRows = 1 << 12;

    private readonly float[][] _chunks;
    private readonly Column[] _columnOfFeature;

    /// <summary>Fits the stage, tells <paramref name="choice"/> of the columns that it leaves out, and computes the features.</summary>
    public PreparedSpace(Table table, ColumnChoice choice, Preparation preparation, bool fillsBlanks, Job job)
        : base(table, choice)
    {
        job.ShowStatus("Preparing the columns");
        TextCells.Read(table, Inputs.Where(choice.IsText), job.Token);
        choice.LeaveOut(
            [.. Inputs.Where(column => choice.IsText(column) && column.Texts is null).Select(column => (column, TooManyValues))]);
        Column[] textByDefault = [.. Inputs.Where(column => choice.IsText(column) && !choice.Treatments.ContainsKey(column))];
        var caseChanges = textByDefault.ToDictionary(column => column, column => column.Texts!.UnifyCase());
        Options = new()
        {
            Treatments = choice.Treatments.ToDictionary(entry => entry.Key.Name, entry => entry.Value),
            ColumnWeights = FindWeights(preparation),
            StandardizeRows = preparation.ScalesRows,
            MissingValues = fillsBlanks ? TableMissingValueHandling.FillAll : TableMissingValueHandling.KeepAll,
            LeaveOutSuspectColumns = !choice.AreNamed,
            ExampleWeightColumnName = Extras.WeightName,
            CancellationToken = job.Token,
        };

        var byName = Inputs.ToDictionary(column => column.Name);
        var input = new RowView(Inputs.Select(ViewColumn.Of).Concat(Extras.Columns), table.RowCount);
        Stage =
            TableMessages.Guard(table, () => new MLContext().Transforms.FeaturizeTable(VectorName, Options, [.. byName.Keys]).Fit(input));
        var isUsed = Stage.Columns.ToLookup(column => column.Treatment != ColumnTreatment.LeftOut);
        choice.LeaveOut(isUsed[false].Select(column => (byName[column.Name], column.Reason)));
        Columns = [.. isUsed[true]];
        foreach (var column in textByDefault.Intersect(Inputs))
            WarnOfCategories(column, caseChanges[column]);
        _columnOfFeature = [.. Columns.SelectMany(column => Enumerable.Repeat(byName[column.Name], column.NumberOfSlots))];

        _chunks = new float[(table.RowCount + ChunkRows - 1) / ChunkRows][];
        Parallel.For(0, _chunks.Length, new() { CancellationToken = job.Token }, chunk =>
            _chunks[chunk] = Featurize(input.Slice(chunk * ChunkRows, Math.Min(ChunkRows, table.RowCount - (chunk * ChunkRows)))));
        var output = Stage.GetOutputSchema(input.Schema)[VectorName];
        var vector = ViewColumn.Vector<float>(VectorName, (VectorDataViewType)output.Type, (row, values) => FeaturesOf(row).CopyTo(values));
        View = new([vector with { Annotations = output.Annotations }, .. Extras.Columns], table.RowCount);
    }

    public TableFeaturizingOptions Options { get; }

    public TableFeaturizingTransformer Stage { get; }

    /// <summary>What is done with each column that is used.</summary>
    public IReadOnlyList<FeaturizedColumn> Columns { get; }

    /// <summary>Whether missing values are filled in, because the algorithm would skip their rows.</summary>
    public bool FillsBlanks => Options.MissingValues == TableMissingValueHandling.FillAll;

    /// <summary>The inputs in which a blank is a missing value, as it is not in a tick box.</summary>
    public IEnumerable<Column> InputsWithoutTickBoxes => Inputs.ExceptBy(
        Columns.Where(column => column.Treatment == ColumnTreatment.TickBox).Select(tick => tick.Name), input => input.Name);

    public override IReadOnlyList<string> Names => Stage.SlotNames;

    public override RowView View { get; }

    public override string DistanceUnit => "the units of the prepared features";

    public override IReadOnlyList<Spread> ModelSpreads =>
        field ??= [.. Names.Select((_, j) => Spread.Of(row => FeaturesOf(row)[j], Choice.Weight, Table.RowCount))];

    public override IReadOnlyList<Column> ColumnsOf(int feature) => [_columnOfFeature[feature]];

    public override double FileValue(int row, int feature) => _columnOfFeature[feature][row];

    public override double[] ModelValues(int row) => Array.ConvertAll(FeaturesOf(row).ToArray(), value => (double)value);

    public override double[] ToFileUnits(IReadOnlyList<double> point) => Stage.ToInputUnits(point);

    protected override int CountMissing(int row) => FeaturesOf(row).Count(float.NaN);

    protected override IEnumerable<ITransformer> CreateStages(MLContext ml, IDataView input) => [Stage];

    private ReadOnlySpan<float> FeaturesOf(int row) => _chunks[row / ChunkRows].AsSpan(row % ChunkRows * Names.Count, Names.Count);

    private void WarnOfCategories(Column column, (string From, string To)? caseChange)
    {
        Choice.WarnIfCategoriesAreAmounts(column);
        if (caseChange is var (from, to))
        {
            string name = Words.Quote(column.Name);
            Choice.Warnings.Add($"The column {name} has values that differ only in case, so that {Words.Quote(from)} is taken as "
                + $"{Words.Quote(to)}. To keep them apart, give --categorical {name}.");
        }
    }

    /// <summary>Looks up the columns of <c>--column-weight</c>, and throws for one that is not used.</summary>
    private Dictionary<string, double> FindWeights(Preparation preparation)
    {
        Dictionary<string, double> weights = [];
        foreach (var (name, weight) in preparation.Weights)
        {
            var column = Table.Columns.Get(name, Preparation.WeightFlag);
            weights[column.Name] = Inputs.Contains(column) ? weight : throw new ToolException(
                $"{Table.Name}: {Preparation.WeightFlag} names {Words.Quote(column.Name)}, which is left out. To use it, also name it with "
                + "--numeric or --categorical.");
        }

        return weights;
    }

    private float[] Featurize(RowView rows)
    {
        float[] features = new float[rows.Count * Names.Count];
        var prepared = Stage.Transform(rows);
        using var cursor = prepared.GetRowCursor([prepared.Schema[VectorName]]);
        var get = cursor.GetGetter<VBuffer<float>>(prepared.Schema[VectorName]);
        VBuffer<float> vector = default;
        for (int start = 0; cursor.MoveNext(); start += Names.Count)
        {
            get(ref vector);
            vector.CopyTo(features.AsSpan(start, Names.Count));
        }

        return features;
    }
}
