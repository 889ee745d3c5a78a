using System.Diagnostics;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Evaluation.Validity;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Training;
using MLNet.FuzzyClustering.Selection.Shapes;
using MLNet.FuzzyClustering.Selection.Stability;
using MLNet.FuzzyClustering.Selection.Views;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>
/// Runs single trials for a <see cref="Sweep"/>. A trial fits one number of clusters, and computes its validity indices, its
/// <see cref="PartitionShape"/> and, if needed, its stability. Several threads can run trials at once.
/// </summary>
internal sealed class TrialRunner(SweepSample rows, ShapeSampler sampler, ClusterSweepOptions options)
{
    private readonly Bootstrap? _bootstrap =
        options.NeedsStability ? new(rows.Rows, rows.Count, options.NumberOfBootstrapSamples, options) : null;

    /// <summary>
    /// Creates the estimator now, and returns a function that runs the rest of the trial later. Neither step throws: an exception becomes
    /// the trial's <see cref="ClusterTrial.Error"/>.
    /// </summary>
    /// <param name="count">The number of clusters.</param>
    /// <param name="createEstimator">The user's function that creates the estimator for a count.</param>
    /// <param name="cancelableData">The data, as a view whose cursors throw once the trial is canceled.</param>
    /// <param name="scope">The shared rows and the cancellation token for the trial's trainers.</param>
    public Func<ClusterTrial> Prepare(
        int count, Func<int, IEstimator<ITransformer>> createEstimator, IDataView cancelableData, TrialScope scope)
    {
        try
        {
            var estimator = createEstimator(count)
                ?? throw Errors.InvalidOperation(
                    DiagnosticCode.UnsuitableEstimator,
                    "The function that makes the estimator gave null.");
            return () => Run(count, estimator, cancelableData, scope);
        }
        catch (Exception exception)
        {
            return () => new(count, exception);
        }
    }

    /// <summary>
    /// Returns the sample on which a trial's shape was measured, and the trial's label for each row of it. It reads the data again, so that
    /// the trials need not keep these in memory.
    /// </summary>
    public (ShapeSample Sample, int[] Labels) ReadSample(CompletedClusterTrial trial) =>
        sampler.Read(CreateEvaluator(trial.Model, options.CancellationToken).Rows, options.CancellationToken);

    /// <summary>
    /// Fits and evaluates one count. It never throws: any exception, including a cancellation, becomes the trial's
    /// <see cref="ClusterTrial.Error"/>.
    /// </summary>
    private ClusterTrial Run(int count, IEstimator<ITransformer> estimator, IDataView cancelableData, TrialScope scope)
    {
        long startTime = Stopwatch.GetTimestamp();
        try
        {
            var model = scope.Run(() => estimator.Fit(cancelableData));
            var evaluator = CreateEvaluator(model, scope.Cancellation);
            string column = evaluator.Rows.Partition.Name;
            rows.CheckWeightsAreOnlyWeights(model, column);
            if (evaluator.Rows.Clusters != count)
            {
                throw Errors.InvalidOperation(
                    DiagnosticCode.UnsuitableEstimator,
                    $"The estimator for {MessageFormat.Count(count, "cluster")} gave {evaluator.Rows.Clusters} in "
                    + $"the column '{column}'. Pass the function's argument to the trainer, as its number of clusters.");
            }

            var metrics = evaluator.Evaluate();
            var (sample, labels) = evaluator.Rows.Features is null ? default : sampler.Read(evaluator.Rows, scope.Cancellation);
            return new CompletedClusterTrial(count, model, metrics, sample?.Scatter > 0 ? new(sample, labels, count) : null)
            {
                Defect = evaluator.Memberships.WhyDegenerate,
                OutlierClusters = evaluator.Memberships.OutlierClusters,
                Stability = _bootstrap?.Evaluate(estimator, model, column, progress: null, scope.Cancellation),
                Duration = Stopwatch.GetElapsedTime(startTime),
            };
        }
        catch (Exception exception)
        {
            return new(count, exception) { Duration = Stopwatch.GetElapsedTime(startTime) };
        }
    }

    private ValidityEvaluator CreateEvaluator(ITransformer model, CancellationToken cancellation)
    {
        var (scored, evaluation) = (model.Transform(rows.Rows), options.Evaluation);
        string column = options.MembershipColumnName ?? FittedStages.FindPartitionColumn(rows.Rows.Schema, scored.Schema);
        (evaluation.MembershipColumnName, evaluation.CancellationToken) = (column, cancellation);
        FittedStages.CheckAdded(rows.Rows.Schema, scored.Schema, column);
        if (scored.Schema.GetColumnOrNull(column)?.Type is KeyDataViewType)
            evaluation.FeatureColumnName ??= FittedStages.FindFeatureColumn(model);
        return new(scored, evaluation);
    }
}
