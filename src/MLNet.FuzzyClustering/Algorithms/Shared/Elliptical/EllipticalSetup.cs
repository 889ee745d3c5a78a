using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>
/// The steps that all elliptical trainers share. Before the algorithm runs, it prepares the covariance estimator and the initial clusters.
/// Afterward, it reports warnings and collects the result.
/// </summary>
internal sealed class EllipticalSetup
{
    private readonly EllipticalClusteringOptions _options;
    private readonly TrainingLog _log;

    public EllipticalSetup(IRowSource input, EllipticalClusteringOptions options, TrainingLog log)
        : this(FitPreparation.CreateContext(input, options, log), pointContext: null, options, log)
    {
    }

    /// <param name="context">The fit in progress.</param>
    /// <param name="pointContext">
    /// If the rows are imprecise values, such as fuzzy EM's intervals, a context with points that represent them, from which the scale and
    /// the starts are computed. It is null if the rows are points.
    /// </param>
    /// <param name="options">The trainer's options.</param>
    /// <param name="log">Receives the warnings.</param>
    /// <param name="isPrecise">
    /// Tells whether a feature's values are exact numbers, or is null if all are. Only such a feature gets a variance floor, because an
    /// interval already has a width.
    /// </param>
    public EllipticalSetup(
        FitContext context, FitContext? pointContext, EllipticalClusteringOptions options, TrainingLog log,
        Func<int, bool>? isPrecise = null)
    {
        (_options, _log, Context) = (options, log, context);
        var points = pointContext ?? context;
        if (options.Previous?.Model is EllipticalClusteringModel model && model.CovarianceType == options.CovarianceTypeInUse)
            Previous = new(model, Units, context.Settings.Previous!.Memory);

        // The variance floor is off in two cases. From the user's initial centers, training takes the textbook steps, as other libraries
        // do. And if there are only as many distinct rows as clusters, each cluster is meant to be one of those rows.
        int clusters = context.Settings.Clusters;
        bool hasFloor = options.InitialCenters is null && !context.Settings.IsUpdate
            && context.Sample.FindDistinct(clusters + 1, context.Runner.Cancellation).Count > clusters;
        Estimator = context.Settings.IsUpdate
            ? new(context, options.CovarianceTypeInUse, options.Regularization, Previous!.Pool())
            : new(points, options.CovarianceTypeInUse, options.Regularization, feature => hasFloor && isPrecise?.Invoke(feature) != false);
        InitialClusters = new(points, Estimator);
    }

    public FitContext Context { get; }

    public CovarianceEstimator Estimator { get; }

    public InitialClusters InitialClusters { get; }

    /// <summary>The clusters of the previous model, or null if there is none with this type of covariance.</summary>
    public PreviousClusters? Previous { get; }

    public WorkingUnits Units => Context.Data.Units;

    /// <summary>Logs the warnings about a solution, and returns its clusters in label order, with any noise cluster last.</summary>
    public EllipticalFit Finish(Solution<EllipticalClusters> solution, Func<string> adviceForCoincidence, string? adviceForEmpty = null)
    {
        int[] collapsed = WarnOfSingularClusters(solution);
        var summary = FitReport.Summarize(Context, solution, _log, adviceForCoincidence, adviceForEmpty);
        var (clusters, proportions) = (solution.Parameters.Clusters, solution.Parameters.GetProportions());

        // The solution's order has no noise cluster, so the index of one is appended.
        int[] order = [.. solution.Order, .. Enumerable.Range(0, clusters.Length).Skip(solution.Order.Length)];
        double[]? noiseCenter = order.Length > solution.Order.Length
            ? Units.ToUserUnits(Matrix.FromRows([clusters[^1].Ellipsoid.Center])).Values
            : null;
        var shapes = new ClusterShapes(Estimator.Type, Units.LengthExponent, [.. order.Select(c => clusters[c].Covariance)], noiseCenter);
        return new(solution.GetCenters(Units), summary, shapes, [.. order.Select(c => proportions[c])], collapsed);
    }

    /// <summary>
    /// Returns the clusters whose likelihood only the ridge bounds, as far as the parameters tell it without a pass over the rows.
    /// </summary>
    public int[] FindCollapsed(EllipticalClusters parameters)
    {
        double[] proportions = parameters.GetProportions();
        return [.. Enumerable.Range(0, Context.Settings.Clusters).Where(c => proportions[c] * Estimator.RowCount < Estimator.TooFewRows + 1
            || (parameters.Clusters[c].SingularSlot is not null && Estimator.WholeData.SingularSlot is null))];
    }

    /// <summary>Warns of clusters that have too few rows for a covariance, and of other clusters whose covariance is singular.</summary>
    /// <returns>The clusters warned of, except those that may be singular only because the data as a whole is.</returns>
    private int[] WarnOfSingularClusters(Solution<EllipticalClusters> solution)
    {
        var clusters = solution.Parameters.Clusters;
        double[] proportions = solution.Parameters.GetProportions();

        // The nearest rows of an update are only the new ones.
        double RowsOf(int c) => Math.Round(Estimator.RowCount
            * (Context.Settings.IsUpdate ? proportions[c] : solution.NearestRows.Weight(c) / Estimator.WholeData.Weight));
        int? SlotOf(int c) => clusters[c].SingularSlot;

        // A mixture component can have partial memberships from many rows while few rows get its label, so its proportion is checked too.
        int[] used = [.. solution.Order.Where(c => solution.NearestRows.Weight(c) > 0)];
        int[] small = [.. used.Where(c => Estimator.Type != CovarianceType.Tied && RowsOf(c) <= Estimator.TooFewRows
            && (SlotOf(c) is not null || proportions[c] * Estimator.RowCount < Estimator.TooFewRows + 1))];
        if (small.Length > 0)
        {
            _log.Warn(
                DiagnosticCode.TooFewRowsInCluster,
                $"There are too few rows for a covariance in {solution.MentionClusters(small)}: "
                + $"{MessageFormat.Count((long)small.Max(RowsOf), "row")} at most, where it takes {Estimator.TooFewRows + 1}. "
                + $"The data does not determine its shape, so the objective and the scores of new rows mean little.",
                (Estimator.TooFewRows > 1 ? $"{_options.TooManyFeaturesAdvice} Or ask" : "Ask")
                + " for fewer clusters, or remove the outliers.");
        }

        int[] singular = [.. used.Except(small).Where(c => SlotOf(c) is not null)];
        if (singular.Length > 0)
        {
            // The message names one slot. If the clusters differ in theirs, it says whose slot that is.
            int example = singular.MinBy(SlotOf);
            var slot = Mention.Slots([SlotOf(example)!.Value]);
            MessageText place = "there";
            if (Estimator.Type != CovarianceType.Spherical && singular.Any(c => SlotOf(c) != SlotOf(example)))
                place = $"in {solution.MentionClusters([example])}, for example";
            MessageText fault = Estimator.Type switch
            {
                CovarianceType.Spherical => "the rows are all alike",
                CovarianceType.Diagonal => slot + " is constant",
                _ => slot + " is constant, or follows from earlier slots",
            };
            _log.Warn(
                DiagnosticCode.SingularCovariance,
                $"The covariance of {solution.MentionClusters(singular)} is singular, or nearly so: {place}, {fault}. "
                + $"Regularization keeps it usable, but a new row that differs even a little is far from the cluster.",
                "Leave out constant and collinear features, or ask for fewer clusters.");
        }

        return Estimator.WholeData.SingularSlot is null ? [.. small, .. singular] : small;
    }
}

/// <summary>The result of an elliptical fit, from which a model is built.</summary>
/// <param name="Centers">The centers (clusters x features) in label order, in the user's units.</param>
/// <param name="Summary">The summary of the training.</param>
/// <param name="Shapes">The covariances.</param>
/// <param name="Proportions">The clusters' proportions in label order. That of a noise cluster comes last.</param>
/// <param name="Collapsed">
/// The clusters that have collapsed onto a few rows, or onto rows that share a value. These are indices into the run's parameters, not
/// labels.
/// </param>
internal sealed record EllipticalFit(Matrix Centers, TrainingSummary Summary, ClusterShapes Shapes, double[] Proportions, int[] Collapsed);
