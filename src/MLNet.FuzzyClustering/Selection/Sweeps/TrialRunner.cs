using System.Diagnostics;
using Microsoft.ML;
using Microsoft.ML.Data;
using MLNet.FuzzyClustering.Data;
using MLNet.FuzzyClustering.Evaluation.Validity;
using MLNet.FuzzyClustering.Selection.Shapes;
using MLNet.FuzzyClustering.Selection.Stability;

namespace MLNet.FuzzyClustering.Selection.Sweeps;

/// <summary>Fits and measures one number of clusters. It is immutable, so that any number of threads can run trials.</summary>
internal sealed class TrialRunner(IDataView data, long rows, int shapeRows, ClusterSweepOptions options)
{
    private readonly Bootstrap? _bootstrap = options.NeedsStability ? new(data, rows, options.NumberOfBootstrapSamples, options) : null;

    /// <summary>Makes the estimator now, and gives the rest of the trial to be run later. Neither throws.</summary>
    public Func<ClusterTrial> Prepare(int count, Func<int, IEstimator<ITransformer>> createEstimator)
    {
        try
        {
            var estimator = createEstimator(count)
                ?? throw new InvalidOperationException("The function that makes the estimator gave null.");
            return () => Run(count, estimator);
        }
        catch (Exception exception)
        {
            return () => new(count, exception);
        }
    }

    /// <summary>The rows that a trial's shape was judged on. They are read again, so that no trial has to hold them.</summary>
    public ShapeSample ReadSample(CompletedClusterTrial trial) =>
        ShapeSample.Read(CreateEvaluator(trial.Model).Rows, shapeRows, options.Seed);

    private ClusterTrial Run(int count, IEstimator<ITransformer> estimator)
    {
        long began = Stopwatch.GetTimestamp();
        try
        {
            var model = estimator.Fit(data);
            var evaluator = CreateEvaluator(model);
            string column = evaluator.Rows.Partition.Name;
            if (evaluator.Rows.Clusters != count)
            {
                throw new InvalidOperationException($"The estimator for {Text.Count(count, "cluster")} gave {evaluator.Rows.Clusters} in "
                    + $"the column '{column}'. Pass the function's argument to the trainer, as its number of clusters.");
            }

            var metrics = evaluator.Evaluate();
            var sample = evaluator.Rows.Features is null ? null : ShapeSample.Read(evaluator.Rows, shapeRows, options.Seed);
            bool hasSpread = sample is not null && sample.Rows.Values.Any(value => value != 0);
            return new CompletedClusterTrial(count, model, metrics, hasSpread ? new(sample!, count, options.CancellationToken) : null)
            {
                Defect = evaluator.Memberships.WhyDegenerate,
                OutlierClusters = evaluator.Memberships.OutlierClusters,
                Stability = _bootstrap?.Evaluate(estimator, model, column, progress: null),
                Duration = Stopwatch.GetElapsedTime(began),
            };
        }
        catch (Exception exception)
        {
            return new(count, exception) { Duration = Stopwatch.GetElapsedTime(began) };
        }
    }

    private ValidityEvaluator CreateEvaluator(ITransformer model)
    {
        var (scored, evaluation) = (model.Transform(data), options.Evaluation);
        string column = options.MembershipColumnName ?? FittedStages.FindPartition(data.Schema, scored.Schema);
        evaluation.MembershipColumnName = column;
        FittedStages.CheckAdded(data.Schema, scored.Schema, column);
        if (scored.Schema.GetColumnOrNull(column)?.Type is KeyDataViewType)
            evaluation.FeatureColumnName ??= FittedStages.FindFeatures(model);
        return new(scored, evaluation);
    }
}
