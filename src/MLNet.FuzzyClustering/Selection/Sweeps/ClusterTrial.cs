using Microsoft.ML;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Pipeline.Scoring;
using MLNet.FuzzyClustering.Selection.Shapes;

namespace MLNet.FuzzyClustering;

/// <summary>
/// The outcome of fitting one number of clusters in a sweep. It is a <see cref="CompletedClusterTrial"/> unless it has an
/// <see cref="Error"/>.
/// </summary>
public class ClusterTrial
{
    internal ClusterTrial(int count, Exception? error) => (NumberOfClusters, Error) = (count, error);

    /// <summary>The number of clusters that the estimator was created for.</summary>
    public int NumberOfClusters { get; }

    /// <summary>The estimator, fitted on the sweep's rows. It is null if the trial failed.</summary>
    public virtual ITransformer? Model => null;

    /// <summary>The validity indices, computed on the training rows. They are null if the trial failed.</summary>
    public virtual FuzzyClusteringMetrics? Metrics => null;

    /// <summary>The bootstrap stability. It is null unless the options asked for it and the trial completed.</summary>
    public StabilityMetrics? Stability { get; internal init; }

    /// <summary>The exception thrown while creating, fitting or evaluating the estimator. It is null if the trial completed.</summary>
    public Exception? Error { get; }

    /// <summary>
    /// The reason that the fit has fewer effective clusters than were asked for, for example that two centers coincide, or null if it has
    /// them all. A trial with a defect is chosen only if every trial has one.
    /// </summary>
    public string? Defect { get; internal init; }

    /// <summary>How long the trial took.</summary>
    public TimeSpan Duration { get; internal init; }

    /// <summary>Returns the number of clusters, and the error or the defect if there is one.</summary>
    public override string ToString() => $"Trial of {MessageFormat.Count(NumberOfClusters, "cluster")}"
        + (Error is not null ? $", which failed: {Error.Message}" : Defect is not null ? $": {Defect}" : "");
}

/// <summary>A trial that has a model and its metrics.</summary>
public sealed class CompletedClusterTrial : ClusterTrial
{
    internal CompletedClusterTrial(int count, ITransformer model, FuzzyClusteringMetrics metrics, PartitionShape? shape)
        : base(count, error: null) => (Model, Metrics, Shape) = (model, metrics, shape);

    /// <summary>The estimator, fitted on the sweep's rows.</summary>
    public override ITransformer Model { get; }

    /// <summary>The validity indices, computed on the training rows.</summary>
    public override FuzzyClusteringMetrics Metrics { get; }

    /// <summary>The model of the last fuzzy clustering stage in <see cref="Model"/>, or null if there is no such stage.</summary>
    public FuzzyClusteringModel? ClusteringModel =>
        PipelineParts.Flatten(Model).OfType<FuzzyClusteringTransformer>().LastOrDefault()?.Model;

    /// <summary>
    /// The geometric measures of the trial's labels, which the consensus and the spherical BIC use. It is null if there is no feature
    /// column, or if all rows are equal.
    /// </summary>
    internal PartitionShape? Shape { get; }

    /// <inheritdoc cref="Evaluation.Validity.MembershipSums.OutlierClusters"/>
    internal int OutlierClusters { get; init; }

    /// <summary>The BIC and AIC of the last stage in <see cref="Model"/> that has them, or null if none does.</summary>
    internal IInformationCriteria? InformationCriteria => PipelineParts.Flatten(Model)
        .Select(stage => stage is FuzzyClusteringTransformer fuzzy ? fuzzy.Model : (object)stage)
        .OfType<IInformationCriteria>().LastOrDefault();
}
