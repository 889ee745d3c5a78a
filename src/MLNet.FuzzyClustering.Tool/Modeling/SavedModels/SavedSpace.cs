using System.Numerics;
using System.Reflection;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Columns;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;

namespace MLNet.FuzzyClustering.Tool.Modeling.SavedModels;

/// <summary>The features that a saved model's own stages make of a table. They are held in memory, and sparse ones stay sparse.</summary>
internal sealed class SavedSpace : FeatureSpace
{
    private readonly ModelInput _input;
    private readonly Func<IReadOnlyList<double>, double[]>? _inverse;
    private readonly Dictionary<string, Func<int, double[]>> _readers = [];

    public SavedSpace(SavedModel model, ModelInput input, Table table, Column? weight, CancellationToken token)
        : base(table, new(table, FindFeatures(model, input), weight))
    {
        (Model, _input, _inverse) = (model, input, model.FindInverse());
        var prepared = model.Stages[..^1].Aggregate((IDataView)input.View, (rows, stage) => stage.Transform(rows));
        var vectors = VectorNames.Distinct().Select(name => prepared.Schema[name]).Select(column =>
            ((VectorDataViewType)column.Type).ItemType == NumberDataViewType.Single
                ? Hold<float>(prepared, column, token)
                : Hold<double>(prepared, column, token));
        View = new([.. vectors, .. Extras.Columns], table.RowCount);
    }

    public SavedModel Model { get; }

    /// <summary>The warnings about the table's cells, as <c>predict</c> would give them.</summary>
    public IEnumerable<string> Warnings => _inverse is null ? _input.Warnings.Append(SavedModel.CentersInOwnUnits) : _input.Warnings;

    public override IReadOnlyList<string> Names => Model.Features;

    public override RowView View { get; }

    public override string[] VectorNames => Model.VectorNames;

    public override string FeatureColumnName => Model.FeatureColumnName;

    public override string DistanceUnit => "the model's units";

    public override IReadOnlyList<Spread> ModelSpreads
    {
        get
        {
            // Each row is made dense once. The spreads only scale the report's charts, so a sample will do.
            const int MostRows = 2000;
            double[][] rows = field is null ? Array.ConvertAll(SampleRows(MostRows, seed: 1), ModelValues) : [];
            return field ??= [.. Names.Select((_, j) => Spread.Of(row => rows[row][j], null, rows.Length))];
        }
    }

    protected override ITransformer[] LaterStages => Model.LaterStages;

    public override IReadOnlyList<Column> ColumnsOf(int feature) =>
        [.. (Model.Bounds.ElementAtOrDefault(feature) ?? [Model.FindSource(feature)]).Distinct()
            .Select(_input.Matches.GetValueOrDefault).OfType<Column>()];

    /// <summary>Returns the table's columns that fill an input of the model.</summary>
    public IEnumerable<Column> ColumnsOf(DataViewSchema.Column input) =>
        ModelInput.NamesIn(Model, input).Select(name => _input.Matches[name]);

    public override double FileValue(int row, int feature) => ToFileUnits(ModelValues(row))[feature];

    public override double[] ModelValues(int row) => VectorNames is [_, var lower, var upper, _]
        ? [.. _readers[lower](row).Zip(_readers[upper](row), Feature.Middle)]
        : _readers[FeatureColumnName](row);

    public override double[] ToFileUnits(IReadOnlyList<double> point) => _inverse?.Invoke(point) ?? [.. point];

    public override TrainerPlan WithColumnNames(TrainerPlan plan) => VectorNames is [var only]
        ? base.WithColumnNames(plan).With(nameof(FuzzyClusteringOptions.FeatureColumnName), only)
        : WithKnotNames(base.WithColumnNames(plan));

    /// <summary>
    /// Retrains the saved stage. The overload for pipelines keeps the names of its outputs. It belongs to a generic class, which the tool
    /// knows only as an estimator.
    /// </summary>
    public override FuzzyClusteringTransformer Fit(IEstimator<FuzzyClusteringTransformer> trainer) =>
        ((ITransformer)trainer.GetType().GetMethod(nameof(trainer.Fit), [typeof(IDataView), typeof(ITransformer)])!
            .Invoke(trainer, BindingFlags.DoNotWrapExceptions, null, [View, Model.Stage], null)!).GetClusteringStage();

    protected override int CountMissing(int row) => ModelValues(row).Count(double.IsNaN);

    protected override IDataView CreateInput() => new RowView(Model.Input.Select(column => _input.View[column.Name]), count: 0);

    protected override IEnumerable<ITransformer> CreateStages(MLContext ml, IDataView input) => Model.Stages[..^1];

    private static IEnumerable<Feature> FindFeatures(SavedModel model, ModelInput input) =>
        model.Bounds is [_, ..] && model.Bounds.All(bounds => bounds.All(input.Matches.ContainsKey))
            ? model.Bounds.Select(bounds => new Feature([.. bounds.Distinct().Select(name => input.Matches[name])]))
            : input.Matches.Values.Select(column => new Feature(column));

    private ViewColumn Hold<T>(IDataView prepared, DataViewSchema.Column column, CancellationToken token) where T : INumber<T>
    {
        var rows = new VBuffer<T>[Table.RowCount];
        using var cursor = prepared.GetRowCursor([column]);
        var get = cursor.GetGetter<VBuffer<T>>(column);
        int count = 0;
        for (; cursor.MoveNext(); count++)
        {
            token.ThrowIfCancellationRequested();
            get(ref rows[count]);
        }

        if (count != rows.Length)
            throw new ToolException($"{Model.Name} has a stage that drops rows, so its results cannot be matched to the file's.");
        _readers[column.Name] = row => [.. rows[row].DenseValues().Select(double.CreateTruncating)];
        return new(
            column.Name, column.Type, at => new ValueGetter<VBuffer<T>>((ref value) => rows[at.Row].CopyTo(ref value)), column.Annotations);
    }
}
