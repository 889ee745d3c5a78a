using MLNet.FuzzyClustering.Fitting.Sources;

namespace MLNet.FuzzyClustering.Pipeline.Training;

/// <summary>A trainer of any kind of model, for callers that supply their own source of rows, as training on shards does.</summary>
internal interface ISourceTrainer
{
    /// <summary>Trains on the rows of a source.</summary>
    /// <param name="open">Opens the source, given the options and the log of this fit.</param>
    /// <param name="cancellation">Stops the fit, as the options' own token does.</param>
    FuzzyClusteringTransformer Fit(Func<FuzzyClusteringOptions, TrainingLog, IRowSource> open, CancellationToken cancellation);
}
