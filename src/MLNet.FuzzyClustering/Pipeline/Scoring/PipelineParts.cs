using Microsoft.ML;
using Microsoft.ML.Data;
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

    /// <summary>Returns the scope of each stage that <see cref="Flatten"/> gives.</summary>
    public static IEnumerable<TransformerScope> GetScopes(ITransformer model)
    {
        if (model is not IEnumerable<ITransformer> chain)
            return [TransformerScope.Everything];

        // A chain shows its scopes only through this method, and is generic in the type of its last stage.
        var select = model.GetType().GetMethod(nameof(TransformerChain<>.GetModelFor), [typeof(TransformerScope)]);
        bool IsIn(ITransformer stage, TransformerScope scope) =>
            select?.Invoke(model, [scope]) is not IEnumerable<ITransformer> stages || stages.Contains(stage);
        TransformerScope[] scopes = [TransformerScope.Training, TransformerScope.Testing, TransformerScope.Scoring];
        return chain.SelectMany(stage => GetScopes(stage)
            .Select(inner => inner & scopes.Where(scope => IsIn(stage, scope)).Aggregate(TransformerScope.None, (all, one) => all | one)));
    }
}
