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

/// <summary>Fits and measures one number of clusters. Any number of threads can run trials.</summary>
internal sealed class TrialRunner(IDataView data, long rows, ShapeSampler sampler, ClusterSweepOptions options)
{
    private readonly Bootstrap? _bootstrap = options.NeedsStability ? new(data, rows, options.NumberOfBootstrapSamples, options) : null;

    /// <summary>Makes the estimator now, and gives the rest of the trial to be run later. Neither throws.</summary>
    /// <param name="count">The number of clusters.</param>
    /// <param name="createEstimator">The user's function.</param>
    /// <param name="stoppable">The data, as a view that stops with the trial.</param>
    /// <param name="scope">For the trial's trainers.</param>
    public Func<ClusterTrial> Prepare(int count, Func<int, IEstimator<ITransformer>> createEstimator, IDataView stoppable, TrialScope scope)
    {
        try
        {
            var estimator = createEstimator(count)
                ?? throw Errors.InvalidOperation(
                    DiagnosticCode.UnsuitableEstimator,
                    "The function that makes the estimator gave null.");
            return () => Run(count, estimator, stoppable, scope);
        }
        catch (Exception exception)
        {
            return () => new(count, exception);
        }
    }

    /// <summary>The rows that a trial's shape was judged on, and its labels. It reads the data, so that no trial holds them.</summary>
    public (ShapeSample Sample, int[] Labels) ReadSample(CompletedClusterTrial trial) =>
        sampler.Read(CreateEvaluator(trial.Model, options.CancellationToken).Rows, options.CancellationToken);

    private ClusterTrial Run(int count, IEstimator<ITransformer> estimator, IDataView stoppable, TrialScope scope)
    {
        long began = Stopwatch.GetTimestamp();
        try
        {
            var model = scope.Run(() => estimator.Fit(stoppable));
            var evaluator = CreateEvaluator(model, scope.Cancellation);
            string column = evaluator.Rows.Partition.Name;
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
                Duration = Stopwatch.GetElapsedTime(began),
            };
        }
        catch (Exception exception)
        {
            return new(count, exception) { Duration = Stopwatch.GetElapsedTime(began) };
        }
    }

    private ValidityEvaluator CreateEvaluator(ITransformer model, CancellationToken cancellation)
    {
        var (scored, evaluation) = (model.Transform(data), options.Evaluation);
        string column = options.MembershipColumnName ?? FittedStages.FindPartition(data.Schema, scored.Schema);
        (evaluation.MembershipColumnName, evaluation.CancellationToken) = (column, cancellation);
        FittedStages.CheckAdded(data.Schema, scored.Schema, column);
        if (scored.Schema.GetColumnOrNull(column)?.Type is KeyDataViewType)
            evaluation.FeatureColumnName ??= FittedStages.FindFeatures(model);
        return new(scored, evaluation);
    }
}
