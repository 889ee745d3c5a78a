using Microsoft.ML;
using MLNet.FuzzyClustering.Selection.Shapes;
using MLNet.FuzzyClustering.Selection.Views;

namespace MLNet.FuzzyClustering;

/// <summary>One number of clusters in a sweep. It is a <see cref="CompletedClusterTrial"/> unless it has an <see cref="Error"/>.</summary>
public class ClusterTrial
{
    internal ClusterTrial(int count, Exception? error) => (NumberOfClusters, Error) = (count, error);

    /// <summary>The number that the estimator was made for.</summary>
    public int NumberOfClusters { get; }

    /// <summary>The estimator, fitted on the sweep's rows. Null if the trial failed.</summary>
    public virtual ITransformer? Model => null;

    /// <summary>The indices on the training rows. Null if the trial failed.</summary>
    public virtual FuzzyClusteringMetrics? Metrics => null;

    /// <summary>The bootstrap stability. Null unless the options asked for it and the trial completed.</summary>
    public StabilityMetrics? Stability { get; internal init; }

    /// <summary>What making, fitting or evaluating the estimator threw. Null if the trial completed.</summary>
    public Exception? Error { get; }

    /// <summary>
    /// Why the fit has fewer clusters in effect than in name, as when its centers coincide, or null. Such a trial is chosen only if
    /// all are like it.
    /// </summary>
    public string? Defect { get; internal init; }

    /// <summary>How long the trial took.</summary>
    public TimeSpan Duration { get; internal init; }
}

/// <summary>A trial that has a model and its metrics.</summary>
public sealed class CompletedClusterTrial : ClusterTrial
{
    internal CompletedClusterTrial(int count, ITransformer model, FuzzyClusteringMetrics metrics, PartitionShape? shape)
        : base(count, error: null) => (Model, Metrics, Shape) = (model, metrics, shape);

    /// <summary>The estimator, fitted on the sweep's rows.</summary>
    public override ITransformer Model { get; }

    /// <summary>The indices on the training rows.</summary>
    public override FuzzyClusteringMetrics Metrics { get; }

    /// <summary>The clusters of the last fuzzy clustering stage in <see cref="Model"/>. Null if it has no such stage.</summary>
    public FuzzyClusteringModel? ClusteringModel => FittedStages.Of(Model).OfType<FuzzyClusteringTransformer>().LastOrDefault()?.Model;

    /// <summary>Null if there are no features, or all rows are alike.</summary>
    internal PartitionShape? Shape { get; }

    /// <inheritdoc cref="Evaluation.Validity.MembershipSums.OutlierClusters"/>
    internal int OutlierClusters { get; init; }

    internal IInformationCriteria? InformationCriteria => FittedStages.Of(Model)
        .Select(stage => stage is FuzzyClusteringTransformer fuzzy ? fuzzy.Model : (object)stage)
        .OfType<IInformationCriteria>().LastOrDefault();
}
