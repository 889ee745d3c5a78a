using System.Runtime.CompilerServices;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Tool.Columns;
using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;

namespace MLNet.FuzzyClustering.Tool.Modeling.Rows;

/// <summary>
/// Maps a table's columns to the vectors that are clustered, and standardizes them if asked to. It offers that mapping as a view to train
/// on, and as built-in ML.NET stages to save with the model.
/// </summary>
/// <remarks>
/// ML.NET's normalizers do not support weights, and would scale each bound of an imprecise value differently. So the saved min-max
/// normalizer is fitted to two artificial rows, the mean and the mean plus the standard deviation, which it maps to 0 and 1.
/// <see cref="View"/> does the same arithmetic, faster.
/// </remarks>
internal sealed class FeatureSpace
{
    private static readonly string[] KnotNames = ["SupportLower", "CoreLower", "CoreUpper", "SupportUpper"];

    private readonly double[] _offsets, _scales;

    /// <summary>
    /// Measures each feature's mean and standard deviation, and builds the view. It throws if a feature is too large or too small to
    /// standardize.
    /// </summary>
    public FeatureSpace(Table table, ColumnChoice choice, bool isScaled)
    {
        (Table, Choice, IsScaled) = (table, choice, isScaled);
        var spreads = new Spread[Features.Count];
        Parallel.For(0, spreads.Length, j => spreads[j] = Spread.Of(Features[j], choice.Weight, table.RowCount));
        Spreads = spreads;
        _offsets = Array.ConvertAll(spreads, spread => isScaled ? spread.Mean : 0);

        // Adding and subtracting the mean rounds the deviation as the saved normalizer does, which takes the difference of its two rows.
        _scales = Array.ConvertAll(spreads, spread => isScaled ? 1 / (spread.Mean + spread.Deviation - spread.Mean) : 1);
        if (Array.FindIndex(_scales, scale => !double.IsNormal(scale)) is >= 0 and int extreme)
        {
            throw new ToolException(
                $"{table.Name}: {Words.Quote(Features[extreme].Name)} is too large or too small to standardize. Rescale it.");
        }

        Inputs = [.. Features.SelectMany(feature => feature.Columns).Distinct().OrderBy(column => column.Index)];

        // The saved pipeline adds the vectors one after another, so a vector's name must not hide a column that a later vector needs.
        VectorNames = choice.IsImprecise ? Array.ConvertAll(KnotNames, UnusedName) : ["Features"];
        Extras = new(table, choice.Weight);
        View = new(VectorNames.Select(CreateVector).Concat(Extras.Columns), table.RowCount);
    }

    public Table Table { get; }

    public ColumnChoice Choice { get; }

    public IReadOnlyList<Feature> Features => Choice.Features;

    public bool IsScaled { get; }

    /// <summary>The weighted mean and standard deviation of each feature, in the file's units.</summary>
    public IReadOnlyList<Spread> Spreads { get; }

    /// <summary>The columns that the saved model takes.</summary>
    public IReadOnlyList<Column> Inputs { get; }

    /// <summary>The names of the vector columns: one for precise data, or one for each of the four knots of imprecise values.</summary>
    public string[] VectorNames { get; }

    /// <summary>
    /// The name of the vector that the library treats as the feature column. For imprecise values, that vector holds the lower ends of
    /// the cores.
    /// </summary>
    public string FeatureColumnName => VectorNames[Choice.IsImprecise ? 1 : 0];

    public ExtraColumns Extras { get; }

    public RowView View { get; }

    private VectorDataViewType VectorType => new(NumberDataViewType.Double, Features.Count);

    /// <summary>
    /// Converts a value from the file's units to those that the trainer receives, which are standardized if <see cref="IsScaled"/> is
    /// true.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double ToModelUnits(int feature, double value) => (value - _offsets[feature]) * _scales[feature];

    /// <summary>
    /// Converts a value from the units that the trainer receives back to the file's units, in which the data file has its numbers.
    /// </summary>
    public double ToFileUnits(int feature, double value) => (value / _scales[feature]) + _offsets[feature];

    /// <summary>Draws a uniform sample of the rows that take part in training.</summary>
    public int[] SampleRows(int size, int seed) =>
        RowSampler.Draw(Enumerable.Range(0, Table.RowCount).Where(Choice.IsTrainingRow), size, seed);

    /// <summary>Returns the plan with the names of the weight column and of any knots' columns set.</summary>
    public TrainerPlan WithColumnNames(TrainerPlan plan) => KnotNames.Zip(VectorNames).Where(_ => Choice.IsImprecise)
        .Aggregate(plan, (connected, knot) => connected.With($"{knot.First}ColumnName", knot.Second))
        .With(nameof(FuzzyClusteringOptions.ExampleWeightColumnName), Extras.WeightName);

    /// <summary>Saves a pipeline that takes <see cref="Inputs"/> by name, as <c>Double</c> or as <c>Single</c>.</summary>
    public void Save(MLContext ml, FuzzyClusteringTransformer stage, Stream destination)
    {
        var input = new RowView(Inputs.Select(column => ViewColumn.Scalar(column.Name, NumberDataViewType.Double, _ => 0.0)), count: 0);
        var join = VectorNames.Index().Aggregate(new EstimatorChain<ITransformer>(), (chain, vector) => chain.Append<ITransformer>(
            ml.Transforms.Concatenate(vector.Item, [.. Features.Select(feature => feature.Knot(vector.Index).Name)])));
        var pairs = Array.ConvertAll(VectorNames, name => new InputOutputColumnPair(name));
        List<ITransformer> stages = [.. join.Append(ml.Transforms.Conversion.ConvertType(pairs, DataKind.Double)).Fit(input)];
        if (IsScaled)
        {
            var anchors = new RowView(VectorNames.Select(name => ViewColumn.Vector<double>(name, VectorType, (row, values) =>
            {
                for (int j = 0; j < values.Length; j++)
                    values[j] = Spreads[j].Mean + (row * Spreads[j].Deviation);
            })), count: 2);
            stages.Add(ml.Transforms.NormalizeMinMax(pairs, fixZero: false).Fit(anchors));
        }

        ml.Model.Save(new TransformerChain<ITransformer>([.. stages, stage]), input.Schema, destination);
    }

    /// <summary>Appends underscores to a name until no column of the table has it.</summary>
    private string UnusedName(string name) => Table.Columns.Any(column => column.Name == name) ? UnusedName(name + "_") : name;

    private ViewColumn CreateVector(string name, int knot)
    {
        Column[] columns = [.. Features.Select(feature => feature.Knot(knot))];
        return ViewColumn.Vector<double>(name, VectorType, (row, values) =>
        {
            for (int j = 0; j < columns.Length; j++)
                values[j] = ToModelUnits(j, columns[j][row]);
        });
    }
}
