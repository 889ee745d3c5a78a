using Microsoft.ML;
using MLNet.FuzzyClustering.Pipeline.Scoring;

namespace MLNet.FuzzyClustering;

/// <summary>Finds the fuzzy clustering stage of a fitted or loaded pipeline.</summary>
public static class PipelineExtensions
{
    /// <summary>Returns the last fuzzy clustering stage of a pipeline, also from within a nested chain.</summary>
    /// <param name="pipeline">A chain of stages, or a clustering stage alone.</param>
    /// <exception cref="ArgumentException">The pipeline has no such stage.</exception>
    public static FuzzyClusteringTransformer GetClusteringStage(this ITransformer pipeline) =>
        PipelineParts.Of(pipeline, nameof(pipeline)).Stage;
}
