using Microsoft.ML;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Pipeline.Scoring;

/// <summary>A fitted pipeline, divided at its last fuzzy clustering stage.</summary>
/// <param name="Before">The stages that prepare the rows.</param>
/// <param name="Stage">The clustering stage.</param>
/// <param name="After">The stages that use its output.</param>
internal sealed record PipelineParts(ITransformer[] Before, FuzzyClusteringTransformer Stage, ITransformer[] After)
{
    /// <summary>Divides a pipeline, or throws for the named parameter if it has no such stage.</summary>
    public static PipelineParts Of(ITransformer pipeline, string parameter)
    {
        ArgumentNullException.ThrowIfNull(pipeline, parameter);
        ITransformer[] stages = [.. Flatten(pipeline)];
        int last = Array.FindLastIndex(stages, stage => stage is FuzzyClusteringTransformer);
        if (last >= 0)
            return new(stages[..last], (FuzzyClusteringTransformer)stages[last], stages[(last + 1)..]);
        string kinds = stages is [] ? "an empty chain" : MessageFormat.List([.. stages.Select(stage => stage.GetType().Name)]);
        throw Errors.Argument(
            DiagnosticCode.UnsuitableModel,
            MessageText.Join(
                $"The pipeline has no fuzzy clustering stage, only: {kinds}.",
                "Pass a pipeline that was fitted with one of this library's trainers."),
            parameter);
    }

    /// <summary>Lists the stages of a transformer in their order, with those of any nested chains.</summary>
    public static IEnumerable<ITransformer> Flatten(ITransformer model) =>
        model is IEnumerable<ITransformer> chain ? chain.SelectMany(Flatten) : [model];

    public IDataView Prepare(IDataView data) => Before.Aggregate(data, (rows, stage) => stage.Transform(rows));
}
