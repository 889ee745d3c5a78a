using System.Runtime.CompilerServices;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Columns;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;

namespace MLNet.FuzzyClustering.Tool.Modeling.Rows;

/// <summary>
/// The features of a plain <c>fit</c>: one for each numeric column or imprecise value, standardized if that is asked for.
/// </summary>
/// <remarks>
/// All the bounds of an imprecise value need the same scale, and ML.NET's normalizers take no weights and do not export doubles to ONNX.
/// So the saved stages are those of <c>FeaturizeTable</c>, fitted to two artificial rows that lie one standard deviation either side of
/// the mean. <see cref="View"/> does the same arithmetic, faster.
/// </remarks>
internal sealed class NumericSpace : FeatureSpace
{
    private readonly IReadOnlyList<Feature> _features;
    private readonly TableFeaturizingTransformer[] _scalers = [];
    private readonly double[] _offsets, _scales;

    /// <summary>
    /// Measures each feature's mean and standard deviation, and builds the view. It throws if a feature is too large or too small to
    /// standardize.
    /// </summary>
    public NumericSpace(Table table, ColumnChoice choice, bool isScaled)
        : base(table, choice)
    {
        (_features, IsScaled, Names) = (choice.Features, isScaled, [.. choice.Features.Select(feature => feature.Name)]);
        var spreads = new Spread[_features.Count];
        Parallel.For(0, spreads.Length, j => spreads[j] = Spread.Of(_features[j].Representative, choice.Weight, table.RowCount));
        Spreads = spreads;

        // The saved pipeline adds the vectors one after another, so a vector's name must not hide a column that a later vector needs.
        VectorNames = choice.IsImprecise ? Array.ConvertAll(KnotNames, UnusedName) : [VectorName];
        if (isScaled)
            _scalers = [.. VectorNames.Select(FitScaler)];
        _offsets = [.. spreads.Select((_, j) => isScaled ? _scalers[0].Columns[j].Offset : 0)];
        _scales = [.. spreads.Select((_, j) => isScaled ? _scalers[0].Columns[j].Scale : 1)];
        ModelSpreads = [.. spreads.Select((spread, j) => new Spread(ToModelUnits(j, spread.Mean), spread.Deviation * _scales[j]))];
        View = new(VectorNames.Select(CreateVector).Concat(Extras.Columns), table.RowCount);
    }

    public bool IsScaled { get; }

    /// <summary>The weighted mean and standard deviation of each feature, in the file's units.</summary>
    public IReadOnlyList<Spread> Spreads { get; }

    public override IReadOnlyList<string> Names { get; }

    public override RowView View { get; }

    public override string[] VectorNames { get; }

    public override string? DistanceUnit => IsScaled ? "standard deviations" : null;

    public override IReadOnlyList<Spread> ModelSpreads { get; }

    private VectorDataViewType VectorType => new(NumberDataViewType.Double, _features.Count);

    public override IReadOnlyList<Column> ColumnsOf(int feature) => _features[feature].Columns;

    public override double FileValue(int row, int feature) => _features[feature].Representative(row);

    public override double[] ModelValues(int row) => [.. _features.Select((feature, j) => ToModelUnits(j, feature.Representative(row)))];

    public override double[] ToFileUnits(IReadOnlyList<double> point) =>
        [.. point.Select((value, j) => (value / _scales[j]) + _offsets[j])];

    /// <summary>Also names the columns of any knots.</summary>
    public override TrainerPlan WithColumnNames(TrainerPlan plan) =>
        Choice.IsImprecise ? WithKnotNames(base.WithColumnNames(plan)) : base.WithColumnNames(plan);

    protected override int CountMissing(int row) => _features.Count(feature => double.IsNaN(feature.Columns[0][row]));

    protected override IEnumerable<ITransformer> CreateStages(MLContext ml, IDataView input)
    {
        var join = VectorNames.Index().Aggregate(new EstimatorChain<ITransformer>(), (chain, vector) => chain.Append<ITransformer>(
            ml.Transforms.Concatenate(vector.Item, [.. _features.Select(feature => feature.Knot(vector.Index).Name)])));
        var pairs = Array.ConvertAll(VectorNames, name => new InputOutputColumnPair(name));
        return [.. join.Append(ml.Transforms.Conversion.ConvertType(pairs, DataKind.Double)).Fit(input), .. _scalers];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private double ToModelUnits(int feature, double value) => (value - _offsets[feature]) * _scales[feature];

    /// <summary>Appends underscores to a name until no column of the table has it.</summary>
    private string UnusedName(string name) => Table.Columns.Any(column => column.Name == name) ? UnusedName(name + "_") : name;

    /// <summary>Fits the stage that standardizes one knot's vector in place.</summary>
    private TableFeaturizingTransformer FitScaler(string name, int knot)
    {
        double Anchor(int row, int j) => Spreads[j].Mean + (row == 0 ? -Spreads[j].Deviation : Spreads[j].Deviation);
        if (_features.Where((_, j) => !double.IsNormal(2 / (Anchor(1, j) - Anchor(0, j)))).FirstOrDefault() is { } extreme)
            throw new ToolException($"{Table.Name}: {Words.Quote(extreme.Name)} is too large or too small to standardize. Rescale it.");

        var anchors = ViewColumn.Vector<double>(name, VectorType, (row, values) =>
        {
            for (int j = 0; j < values.Length; j++)
                values[j] = Anchor(row, j);
        });
        var options = new TableFeaturizingOptions { Treatments = { [name] = ColumnTreatment.Standardized }, OutputKind = DataKind.Double };
        var slotNames = ViewColumn.NameSlots([.. _features.Select(feature => feature.Knot(knot).Name)]);
        return new MLContext().Transforms.FeaturizeTable(name, options)
            .Fit(new RowView([anchors with { Annotations = slotNames }], count: 2));
    }

    private ViewColumn CreateVector(string name, int knot)
    {
        Column[] columns = [.. _features.Select(feature => feature.Knot(knot))];
        var vector = ViewColumn.Vector<double>(name, VectorType, (row, values) =>
        {
            for (int j = 0; j < columns.Length; j++)
                values[j] = ToModelUnits(j, columns[j][row]);
        });
        return vector with { Annotations = ViewColumn.NameSlots(Names) };
    }
}
