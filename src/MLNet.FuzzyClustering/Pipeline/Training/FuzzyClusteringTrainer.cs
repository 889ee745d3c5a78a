using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Pipeline.Scoring;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The base class of every trainer, which is an ML.NET estimator. Fitting does not change it, so it can be fitted many times, also
/// concurrently.
/// </summary>
/// <typeparam name="TModel">The kind of model that it trains.</typeparam>
public abstract partial class FuzzyClusteringTrainer<TModel> : IEstimator<FuzzyClusteringTransformer<TModel>>, ISourceTrainer
    where TModel : FuzzyClusteringModel
{
    private readonly IHost _host;

    private protected FuzzyClusteringTrainer(ClusteringCatalog.ClusteringTrainers catalog, FuzzyClusteringOptions options)
    {
        ArgumentNullException.ThrowIfNull(catalog);
        ArgumentNullException.ThrowIfNull(options);
        CheckedOptions = options.Copy();
        CheckedOptions.Check();
        _host = CatalogUtils.GetEnvironment(catalog).Register(GetType().Name);
        CheckedOptions.Seed ??= _host.Rand.Next();
    }

    /// <summary>The trainer's own validated copy of its options, in which the seed is always set.</summary>
    private protected FuzzyClusteringOptions CheckedOptions { get; private set; }

    /// <summary>Finds the clusters of the data.</summary>
    /// <param name="input">The rows to train on.</param>
    /// <returns>The stage that scores rows against the clusters.</returns>
    /// <exception cref="ArgumentException">
    /// A column is missing or has the wrong type, or the initial centers do not fit the data.
    /// </exception>
    /// <exception cref="InvalidOperationException">The rows cannot be trained on. The message says why.</exception>
    /// <exception cref="OperationCanceledException">
    /// <see cref="FuzzyClusteringOptions.CancellationToken"/> was canceled, or the <c>MLContext</c> was.
    /// </exception>
    public FuzzyClusteringTransformer<TModel> Fit(IDataView input)
    {
        ArgumentNullException.ThrowIfNull(input);
        bool keepsBlanks = input.Schema.GetColumnOrNull(CheckedOptions.FeatureColumnName) is { } features
            && features.GetAnnotation<bool>(PreparedColumn.KeepsBlanksAnnotation) == true;
        var trainer = keepsBlanks ? With(options => options.PreferAvailableValues()) : this;
        try
        {
            return trainer.Fit((options, log) => FitPreparation.OpenSource(input, options, log), CancellationToken.None);
        }
        catch (Exception error) when (WholeImageError.Explains(error, input, CheckedOptions.FeatureColumnName))
        {
            throw WholeImageError.Create(error, input, CheckedOptions.FeatureColumnName);
        }
    }

    FuzzyClusteringTransformer ISourceTrainer.Fit(
        Func<FuzzyClusteringOptions, TrainingLog, IRowSource> open, CancellationToken cancellation) => Fit(open, cancellation);

    /// <summary>Returns the columns that the fitted stage will produce for an input with the given columns.</summary>
    /// <param name="inputSchema">The input's columns.</param>
    /// <exception cref="ArgumentException">A column is missing or has the wrong type.</exception>
    public SchemaShape GetOutputSchema(SchemaShape inputSchema)
    {
        ArgumentNullException.ThrowIfNull(inputSchema);
        foreach (var (index, input) in CheckedOptions.Columns.Inputs.Index())
        {
            string role = index > 0 && CheckedOptions.Columns.Neighbors is not null ? Neighborhood.Role : InputColumns.FeatureRole;
            var features = inputSchema.Find(input, role);
            InputColumns.CheckFeatureType(
                features.Name, features.DescribeType(), features.IsKey ? null : features.ItemType,
                isVector: features.Kind != SchemaShape.Column.VectorKind.Scalar,
                isKnownSize: features.Kind == SchemaShape.Column.VectorKind.Vector,
                CheckedOptions.RowRules.Wording.ScalarColumnAdvice,
                role);
        }

        inputSchema.CheckWeights(CheckedOptions.ExampleWeightColumnName);
        inputSchema.CheckKnownLabels(CheckedOptions.KnownLabels);
        return inputSchema.With(OutputColumns.Shapes(CheckedOptions.Columns));
    }

    /// <summary>Loads the rows, fits the trainer's algorithm and builds the model. Warnings go to the log.</summary>
    private protected abstract TModel Train(IRowSource input, TrainingLog log);

    private FuzzyClusteringTransformer<TModel> Fit(
        Func<FuzzyClusteringOptions, TrainingLog, IRowSource> open, CancellationToken cancellation) => ContextCancellation.Run(
            _host,
            token => With(options => options.CancellationToken = token).OpenAndTrain(open),
            [cancellation, CheckedOptions.CancellationToken, TrialScope.Current?.Cancellation ?? default]);

    private FuzzyClusteringTransformer<TModel> OpenAndTrain(Func<FuzzyClusteringOptions, TrainingLog, IRowSource> open)
    {
        using var channel = _host.Start("Training");
        var log = new TrainingLog(channel);
        var source = open(CheckedOptions, log);
        using (source as IDisposable)
        {
            var recorded = new RecordedSource(source);
            var model = Train(recorded, log);
            FitCompletion.Complete(model, recorded.Loaded!, CheckedOptions, log);
            return new(_host, model, CheckedOptions.Columns);
        }
    }

    /// <summary>Returns a copy of this trainer for one fit, with a changed copy of its options.</summary>
    private FuzzyClusteringTrainer<TModel> With(Action<FuzzyClusteringOptions> change)
    {
        var trainer = (FuzzyClusteringTrainer<TModel>)MemberwiseClone();
        trainer.CheckedOptions = CheckedOptions.Copy();
        change(trainer.CheckedOptions);
        return trainer;
    }
}
