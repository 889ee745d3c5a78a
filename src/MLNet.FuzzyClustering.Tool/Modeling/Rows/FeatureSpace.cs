using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Columns;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;

namespace MLNet.FuzzyClustering.Tool.Modeling.Rows;

/// <summary>
/// Maps a table's columns to the vectors that are clustered. It offers that mapping as a view to train on, and as stages to save with the
/// model. A feature is one slot of those vectors, and is either in the file's units or in the model's, which the trainer receives.
/// </summary>
internal abstract class FeatureSpace(Table table, ColumnChoice choice)
{
    protected const string VectorName = "Features";

    protected static readonly string[] KnotNames = ["SupportLower", "CoreLower", "CoreUpper", "SupportUpper"];

    public Table Table { get; } = table;

    public ColumnChoice Choice { get; } = choice;

    public ExtraColumns Extras { get; } = new(table, choice.Weight);

    /// <summary>The columns that the saved model takes.</summary>
    public IReadOnlyList<Column> Inputs =>
        [.. Choice.Features.SelectMany(feature => feature.Columns).Distinct().OrderBy(column => column.Index)];

    /// <summary>The name of each feature.</summary>
    public abstract IReadOnlyList<string> Names { get; }

    /// <summary>The vectors and the <see cref="Extras"/>.</summary>
    public abstract RowView View { get; }

    /// <summary>The names of the vector columns: one for precise data, or one for each of the four knots of imprecise values.</summary>
    public virtual string[] VectorNames => [VectorName];

    /// <summary>
    /// The name of the vector that the library treats as the feature column. For imprecise values, that vector holds the lower ends of
    /// the cores.
    /// </summary>
    public virtual string FeatureColumnName => VectorNames[Choice.IsImprecise ? 1 : 0];

    /// <summary>What a distance between vectors is measured in, or null if that is the file's own units.</summary>
    public abstract string? DistanceUnit { get; }

    /// <summary>The weighted mean and standard deviation of each feature, in the model's units.</summary>
    public abstract IReadOnlyList<Spread> ModelSpreads { get; }

    /// <summary>The stages to save after the clustering.</summary>
    protected virtual ITransformer[] LaterStages => [];

    /// <summary>Returns the columns from which a feature comes.</summary>
    public abstract IReadOnlyList<Column> ColumnsOf(int feature);

    /// <summary>Returns the number in the file from which a row's feature comes, or NaN if there is none.</summary>
    public abstract double FileValue(int row, int feature);

    /// <summary>Returns a row's features in the model's units. An imprecise value is represented by one point.</summary>
    public abstract double[] ModelValues(int row);

    /// <summary>Converts a point from the model's units to the file's.</summary>
    public abstract double[] ToFileUnits(IReadOnlyList<double> point);

    /// <summary>Converts one feature's value from the model's units to the file's.</summary>
    public double ToFileUnits(int feature, double value) => ToFileUnits([.. Names.Select((_, j) => j == feature ? value : 0)])[feature];

    /// <summary>Returns the training rows that have every feature or, if missing values are allowed, at least one.</summary>
    public int[] FindUsableRows(bool allowsMissing)
    {
        bool isComplete = Inputs.All(column => column.Missing.Count == 0);
        int maxMissing = allowsMissing ? Names.Count - 1 : 0;
        return [.. TrainingRows().Where(row => isComplete || CountMissing(row) <= maxMissing)];
    }

    /// <summary>Draws a uniform sample of the rows that take part in training.</summary>
    public int[] SampleRows(int size, int seed) => RowSampler.Draw(TrainingRows(), size, seed);

    /// <summary>Returns the plan with the names of the columns that the trainer has to be told of.</summary>
    public virtual TrainerPlan WithColumnNames(TrainerPlan plan) =>
        plan.With(nameof(FuzzyClusteringOptions.ExampleWeightColumnName), Extras.WeightName)
            .With(FitRequest.KnownOption, Extras.KnownName);

    /// <summary>Fits a trainer to the rows.</summary>
    public virtual FuzzyClusteringTransformer Fit(IEstimator<FuzzyClusteringTransformer> trainer) => trainer.Fit(View);

    /// <summary>
    /// Saves a pipeline that takes <see cref="Inputs"/> by name: text as such, and numbers as <c>Double</c> or <c>Single</c>. It records
    /// the plan of the fit.
    /// </summary>
    public void Save(MLContext ml, FuzzyClusteringTransformer stage, TrainerPlan plan, Stream destination)
    {
        var input = CreateInput();
        var schema = InputAnnotations.AddTo(input.Schema, Table, SavedSettings.Write(plan, Choice.Weight?.Name, Table.Known?.Column.Name));
        ml.Model.Save(new TransformerChain<ITransformer>([.. CreateStages(ml, input), stage, .. LaterStages]), schema, destination);
    }

    /// <summary>Returns the plan with the <see cref="VectorNames"/> as the columns of the four knots.</summary>
    protected TrainerPlan WithKnotNames(TrainerPlan plan) =>
        KnotNames.Zip(VectorNames).Aggregate(plan, (connected, knot) => connected.With($"{knot.First}ColumnName", knot.Second));

    /// <summary>Returns the input of the saved pipeline, without rows.</summary>
    protected virtual IDataView CreateInput() =>
        new RowView(Inputs.Select(column => ViewColumn.Of(column) with { Annotations = InputAnnotations.Of(column) }), count: 0);

    /// <summary>Returns the number of a row's features that are missing.</summary>
    protected abstract int CountMissing(int row);

    /// <summary>Returns the stages that make the vectors from the columns of <paramref name="input"/>, which has no rows.</summary>
    protected abstract IEnumerable<ITransformer> CreateStages(MLContext ml, IDataView input);

    private IEnumerable<int> TrainingRows() => Enumerable.Range(0, Table.RowCount).Where(Choice.IsTrainingRow);
}
