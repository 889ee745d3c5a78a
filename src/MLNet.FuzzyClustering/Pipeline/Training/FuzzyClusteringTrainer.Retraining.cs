using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data.Reading;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Drift;
using MLNet.FuzzyClustering.Pipeline.Models;
using MLNet.FuzzyClustering.Pipeline.Options;
using MLNet.FuzzyClustering.Pipeline.Scoring;

namespace MLNet.FuzzyClustering;

[SuppressMessage("ApiDesign", "RS0026", Justification = "The overloads of Update differ only in a required parameter.")]
public abstract partial class FuzzyClusteringTrainer<TModel>
{
    /// <summary>
    /// Retrains a model on new data, and keeps its cluster numbers. A trainer with a given count starts from all the previous parameters.
    /// One that finds its count, and the graph trainer, search again and match what they find to the previous clusters.
    /// <see cref="TrainingSummary.Changes"/> says what became of each.
    /// </summary>
    /// <remarks>
    /// An option that is left to be chosen from the data, such as the fuzzifier, takes the previous model's value. Initial centers are not
    /// used. The rows have to be prepared as the previous model's were, by the same fitted stages.
    /// </remarks>
    /// <param name="input">All the rows to train on.</param>
    /// <param name="previousModel">A model of this trainer's kind. It is not changed.</param>
    /// <returns>The stage that scores rows against the new clusters.</returns>
    /// <exception cref="ArgumentException">
    /// The previous model is of another kind or width, an option contradicts it, or a column is missing or has the wrong type.
    /// </exception>
    /// <exception cref="InvalidOperationException">The rows cannot be trained on. The message says why.</exception>
    /// <exception cref="OperationCanceledException">The fit was canceled.</exception>
    [OverloadResolutionPriority(1)]
    public FuzzyClusteringTransformer<TModel> Fit(IDataView input, FuzzyClusteringModel previousModel) =>
        Continue(input, previousModel, retained: null);

    /// <inheritdoc cref="Fit(IDataView, FuzzyClusteringModel)"/>
    public FuzzyClusteringTransformer<TModel> Fit(IDataView input, FuzzyClusteringTransformer previousModel) =>
        Fit(input, GetModel(previousModel));

    /// <summary>
    /// Retrains the clustering stage of a fitted or loaded pipeline, as <see cref="Fit(IDataView, FuzzyClusteringModel)"/> does, and keeps
    /// its other stages as they are.
    /// </summary>
    /// <param name="input">All the rows to train on, as the pipeline takes them.</param>
    /// <param name="previousModel">A pipeline whose last fuzzy clustering stage is of this trainer's kind. It is not changed.</param>
    /// <returns>The pipeline with the new stage in place of that one.</returns>
    /// <inheritdoc cref="Fit(IDataView, FuzzyClusteringModel)" path="/exception"/>
    public TransformerChain<ITransformer> Fit(IDataView input, ITransformer previousModel) => Replace(previousModel, input, Fit);

    /// <summary>
    /// Takes new rows into a model without the earlier ones, at a cost that depends only on the new rows. The earlier rows keep the
    /// memberships that they had, and the count, the cluster numbers and settings such as the fuzzifier stay the same.
    /// </summary>
    /// <param name="previousModel">A model of this trainer's kind. It is not changed.</param>
    /// <param name="newRows">The rows to add. One is enough.</param>
    /// <param name="forgetting">
    /// The share of the earlier rows' weight that is dropped before the new ones are added, from 0 to 1. At 0 all rows count alike. At 0.2
    /// the model remembers about five updates, and so follows clusters that move.
    /// </param>
    /// <returns>The stage that scores rows against the updated clusters.</returns>
    /// <exception cref="ArgumentException">
    /// The previous model is of another kind or width, an option contradicts it, or a column is missing or has the wrong type.
    /// </exception>
    /// <exception cref="InvalidOperationException">No row is usable, or the model was saved in format 1 and has to be refitted.</exception>
    /// <exception cref="NotSupportedException">
    /// The model is a Bayesian or graph model, or has the Manhattan distance, or the trainer is competitive agglomeration.
    /// </exception>
    /// <exception cref="OperationCanceledException">The update was canceled.</exception>
    [OverloadResolutionPriority(1)]
    public FuzzyClusteringTransformer<TModel> Update(FuzzyClusteringModel previousModel, IDataView newRows, double forgetting = 0)
    {
        OptionCheck.Require(
            forgetting is >= 0 and <= 1, nameof(forgetting), forgetting, "Set it to a share from 0, which forgets nothing, to 1.");
        ArgumentNullException.ThrowIfNull(newRows);
        return Continue(newRows, previousModel, retained: 1 - forgetting);
    }

    /// <inheritdoc cref="Update(FuzzyClusteringModel, IDataView, double)"/>
    public FuzzyClusteringTransformer<TModel> Update(FuzzyClusteringTransformer previousModel, IDataView newRows, double forgetting = 0) =>
        Update(GetModel(previousModel), newRows, forgetting);

    /// <summary>
    /// Updates the clustering stage of a fitted or loaded pipeline, as <see cref="Update(FuzzyClusteringModel, IDataView, double)"/> does,
    /// and keeps its other stages as they are.
    /// </summary>
    /// <param name="previousModel">A pipeline whose last fuzzy clustering stage is of this trainer's kind. It is not changed.</param>
    /// <param name="newRows">The rows to add, as the pipeline takes them.</param>
    /// <param name="forgetting">The share of the earlier rows' weight that is dropped, from 0 to 1.</param>
    /// <returns>The pipeline with the new stage in place of that one.</returns>
    /// <inheritdoc cref="Update(FuzzyClusteringModel, IDataView, double)" path="/exception"/>
    public TransformerChain<ITransformer> Update(ITransformer previousModel, IDataView newRows, double forgetting = 0) =>
        Replace(previousModel, newRows, (prepared, stage) => Update(stage, prepared, forgetting));

    private TransformerChain<ITransformer> Replace(
        ITransformer pipeline, IDataView input, Func<IDataView, FuzzyClusteringTransformer, FuzzyClusteringTransformer> fit)
    {
        ArgumentNullException.ThrowIfNull(input);
        var parts = PipelineParts.Of(pipeline, PreviousModel.Parameter);

        // Later stages and the pipeline's users read the outputs by name, so the new stage has those of the previous one.
        var model = (TModel)fit(parts.Prepare(input), parts.Stage).Model;
        return new(
            [.. parts.Before, new FuzzyClusteringTransformer<TModel>(_host, model, KeepOutputs(parts.Stage)), .. parts.After],
            PipelineParts.GetScopes(pipeline));
    }

    private StageColumns KeepOutputs(FuzzyClusteringTransformer previous) => previous.Columns with
    {
        Outputs = [.. previous.Columns.Outputs.UnionBy(CheckedOptions.Columns.Outputs, output => output.Kind)],
    };

    /// <summary>Returns a stage's model, after a check that this trainer reads the columns that the stage does.</summary>
    private FuzzyClusteringModel GetModel(FuzzyClusteringTransformer previousModel)
    {
        ArgumentNullException.ThrowIfNull(previousModel);
        CheckKind(previousModel.Model);
        var (own, previous) = (CheckedOptions.Columns.Inputs, previousModel.Columns.Inputs);
        string Quote(string[] names) => MessageFormat.List([.. names.Distinct().Select(name => $"'{name}'")]);
        return own.SequenceEqual(previous) ? previousModel.Model : throw PreviousModel.Mismatch(
            $"The previous stage reads {Quote(previous)}, but this trainer reads {Quote(own)}.",
            "Give the trainer the same columns or, if only the names have changed, pass the stage's Model.");
    }

    /// <summary>Throws unless the model is one that this trainer makes, or a special case of such a model.</summary>
    private void CheckKind(FuzzyClusteringModel model)
    {
        if ((model is not TModel && model.Unwrapped is not TModel)
            || model is IFeatureSubstituteModel != CheckedOptions.RowRules.FeatureSubstitute is not null)
        {
            string[] kinds = [.. new[] { model, model.Unwrapped }.Distinct().Select(each => each.GetType().Name[..^"Model".Length])];
            throw PreviousModel.Mismatch(
                $"The previous model is one of {string.Join(", which chose ", kinds)}, but this trainer is "
                + $"{GetType().Name[..^"Trainer".Length]}.",
                $"Use the trainer {string.Join(" or ", kinds)}, or fit without the previous model.");
        }
    }

    private FuzzyClusteringTransformer<TModel> Continue(IDataView input, FuzzyClusteringModel previousModel, double? retained)
    {
        ArgumentNullException.ThrowIfNull(input);
        ArgumentNullException.ThrowIfNull(previousModel);
        CheckKind(previousModel);
        var previous =
            new PreviousModel(previousModel, IsStart: retained is not null || CheckedOptions is FixedCountClusteringOptions, retained);
        var trainer = With(options => options.ContinueFrom(previous));
        if (previous.IsUpdate && previousModel.Summary is not { Memory: not null, Baseline: not null })
            throw BaselineBuilder.LacksSummary("an update");
        if (previous.IsUpdate)
            trainer.CheckedOptions.ExampleWeightColumnName ??= previous.FindWeightColumn(input.Schema);

        var features = CheckedOptions.Columns.Substitute?.FindInputs(input.Schema)[0]
            ?? InputColumns.Features(input.Schema, CheckedOptions.FeatureColumnName);
        return InputColumns.FeatureCount(features) == previousModel.NumberOfFeatures ? trainer.Fit(input) : throw PreviousModel.Mismatch(
            $"{Mention.FeatureColumn(features.Name, "The")} has {MessageFormat.Count(InputColumns.FeatureCount(features), "feature")}, but "
            + $"the previous model has {previousModel.NumberOfFeatures}.",
            "Prepare the rows with the previous model's own fitted stages, or fit without it.");
    }
}
