using MLNet.FuzzyClustering.Fitting.Sources;

namespace MLNet.FuzzyClustering.Pipeline.Training;

/// <summary>A trainer of any model, for callers that bring their own source of rows.</summary>
internal interface ISourceTrainer
{
    /// <param name="open">Gives the rows, from the options of this fit.</param>
    /// <param name="cancellation">Stops the fit, as the options' own token does.</param>
    FuzzyClusteringTransformer Fit(Func<FuzzyClusteringOptions, TrainingLog, IRowSource> open, CancellationToken cancellation);
}
