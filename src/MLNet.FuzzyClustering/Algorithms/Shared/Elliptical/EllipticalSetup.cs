using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering.Algorithms.Shared.Elliptical;

/// <summary>What every elliptical trainer does before its algorithm runs, and after.</summary>
internal sealed class EllipticalSetup
{
    private readonly EllipticalClusteringOptions _options;
    private readonly TrainingLog _log;

    public EllipticalSetup(IRowSource input, EllipticalClusteringOptions options, TrainingLog log)
        : this(FitPreparation.CreateContext(input, options, log), standIns: null, options, log)
    {
    }

    /// <param name="context">The fit in progress.</param>
    /// <param name="standIns">For rows that are not points, a loop over points on which to find the scale and the starts.</param>
    /// <param name="options">The trainer's.</param>
    /// <param name="log">Takes the warnings.</param>
    /// <param name="isPrecise">Whether a feature's values are points; null if all are. An interval states its own width.</param>
    public EllipticalSetup(
        FitContext context, FitContext? standIns, EllipticalClusteringOptions options, TrainingLog log, Func<int, bool>? isPrecise = null)
    {
        (_options, _log, Context) = (options, log, context);
        var points = standIns ?? context;

        // From the user's own start, training takes the textbook steps, as other libraries do. And if there are only as many
        // distinct rows as clusters, each cluster is meant to be one of them.
        int clusters = context.Settings.Clusters;
        bool hasFloor = options.InitialCenters is null
            && context.Sample.FindDistinct(clusters + 1, context.Runner.Cancellation).Count > clusters;
        Estimator = new(points, options.Shape, options.Regularization, feature => hasFloor && isPrecise?.Invoke(feature) != false);
        InitialClusters = new(points, Estimator);
    }

    public FitContext Context { get; }

    public CovarianceEstimator Estimator { get; }

    public InitialClusters InitialClusters { get; }

    public WorkingUnits Units => Context.Data.Units;

    /// <summary>Warns of what is wrong with a solution, and gives it by label, with any noise cluster last.</summary>
    public EllipticalFit Finish(Solution<EllipticalClusters> solution, Func<string> cureForCoincidence, string? cureForEmpty = null)
    {
        int[] collapsed = WarnOfSingularClusters(solution);
        var summary = FitReport.Summarize(Context, solution, _log, cureForCoincidence, cureForEmpty);
        var (clusters, proportions) = (solution.Parameters.Clusters, solution.Parameters.GetProportions());
        int[] order = [.. solution.Order, .. Enumerable.Range(0, clusters.Length).Skip(solution.Order.Length)];
        double[]? noiseCenter = order.Length > solution.Order.Length
            ? Units.ToOriginal(Matrix.FromRows([clusters[^1].Ellipsoid.Center])).Values
            : null;
        var shapes = new ClusterShapes(Estimator.Type, Units.LengthExponent, [.. order.Select(c => clusters[c].Covariance)], noiseCenter);
        return new(solution.GetCenters(Units), summary, shapes, [.. order.Select(c => proportions[c])], collapsed);
    }

    /// <returns>The clusters that are singular by their own doing, and not because all the data is.</returns>
    private int[] WarnOfSingularClusters(Solution<EllipticalClusters> solution)
    {
        var clusters = solution.Parameters.Clusters;
        double RowsOf(int c) => Math.Round(Estimator.Rows * solution.NearestRows.Weight(c) / Estimator.Whole.Weight);
        int? SlotOf(int c) => clusters[c].SingularSlot;

        // A mixture's cluster can share many rows with others and still be the first choice of few.
        double[] proportions = solution.Parameters.GetProportions();
        int[] used = [.. solution.Order.Where(c => solution.NearestRows.Weight(c) > 0)];
        int[] small = [.. used.Where(c => RowsOf(c) <= Estimator.TooFewRows
            && (SlotOf(c) is not null || proportions[c] * Estimator.Rows < Estimator.TooFewRows + 1))];
        if (small.Length > 0)
        {
            _log.Warn(
                DiagnosticCode.TooFewRowsInCluster,
                $"There are too few rows for a covariance in {solution.Name(small)}: "
                + $"{MessageFormat.Count((long)small.Max(RowsOf), "row")} at most, where it takes {Estimator.TooFewRows + 1}. "
                + $"The data does not determine its shape, so the objective and the scores of new rows mean little.",
                (Estimator.TooFewRows > 1 ? $"{_options.CureForWidth} Or ask" : "Ask") + " for fewer clusters, or remove the outliers.");
        }

        int[] flat = [.. used.Except(small).Where(c => SlotOf(c) is not null)];
        if (flat.Length > 0)
        {
            var slot = Mention.Slots([flat.Min(SlotOf)!.Value]);
            MessageText fault = Estimator.Type switch
            {
                CovarianceType.Full => slot + " is constant, or follows from earlier slots",
                CovarianceType.Diagonal => slot + " is constant",
                _ => "the rows are all alike",
            };
            _log.Warn(
                DiagnosticCode.SingularCovariance,
                $"The covariance of {solution.Name(flat)} is singular, or nearly so: there, {fault}. Regularization keeps it usable, "
                + $"but a new row that differs even a little is far from the cluster.",
                "Leave out constant and collinear features, or ask for fewer clusters.");
        }

        return Estimator.Whole.SingularSlot is null ? [.. small, .. flat] : small;
    }
}

/// <param name="Centers">By label, in the user's units.</param>
/// <param name="Summary">How training went.</param>
/// <param name="Shapes">The covariances.</param>
/// <param name="Proportions">By label, and then of any noise cluster.</param>
/// <param name="Collapsed">The run's clusters that have closed in on a few rows, or on rows that share a value.</param>
internal sealed record EllipticalFit(Matrix Centers, TrainingSummary Summary, ClusterShapes Shapes, double[] Proportions, int[] Collapsed);
