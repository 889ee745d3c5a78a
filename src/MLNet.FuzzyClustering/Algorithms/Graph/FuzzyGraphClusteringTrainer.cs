using System.Numerics.Tensors;
using Microsoft.ML;
using MLNet.FuzzyClustering.Algorithms.Graph;
using MLNet.FuzzyClustering.Fitting.Sources;
using MLNet.FuzzyClustering.Messages;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Pipeline.Training;

namespace MLNet.FuzzyClustering;

/// <summary>
/// Finds clusters of any shape, such as rings, spirals and bands, by cutting the graph that ties each row to its nearest neighbors. It can
/// find their number too. Memberships are near 1 inside a cluster, and shared on a bridge between two.
/// </summary>
/// <remarks>
/// <list type="table">
/// <listheader><term>Column</term><description>Contents</description></listheader>
/// <item><term>Features (input)</term><description>A known-size vector of <see cref="float"/> or <see cref="double"/>.</description></item>
/// <item><term>Membership</term><description>
/// The row's degree of membership in each cluster, from 0 to 1. The degrees sum to 1, together with Noise if there is a noise cluster.
/// </description></item>
/// <item><term>PredictedLabel</term><description>
/// The key of the cluster with the largest membership, counted from 1. It is 0 if the row cannot be scored.
/// </description></item>
/// <item><term>Score</term><description>
/// A dissimilarity to each cluster, which grows as the membership falls and as the rows around become sparser. It is no distance.
/// </description></item>
/// <item><term>Noise</term><description>Only with a noise cluster: the degree to which the row belongs to no cluster.</description></item>
/// </list>
/// Normalize the features first if they are in different units. The model keeps a bounded number of the training rows.
/// </remarks>
public sealed partial class FuzzyGraphClusteringTrainer : FuzzyClusteringTrainer<FuzzyGraphClusteringModel>
{
    // The model drops a landmark's memberships below this, which is less than an even share of the most clusters.
    private const double LeastKeptMembership = 1e-5;

    // A given count is warned of if a cluster lacks more evidence for a valley than this. A near miss is common for true, small clusters.
    private const double LargestQuietShortfall = 1;

    internal FuzzyGraphClusteringTrainer(ClusteringCatalog.ClusteringTrainers catalog, Options options)
        : base(catalog, options)
    {
    }

    private protected override FuzzyGraphClusteringModel Train(IRowSource input, TrainingLog log)
    {
        var options = (Options)CheckedOptions;
        return Train(FitPreparation.Load(input, options, rowsAlwaysHeld: options.GetLandmarkLimit(input.Dimensions), log), options, log);
    }

    /// <summary>Trains on rows that are already loaded.</summary>
    internal static FuzzyGraphClusteringModel Train(TrainingData data, Options options, TrainingLog log)
    {
        int limit = options.GetLandmarkLimit(data.Rows.Dimensions), fewest = options.FewestClusters;
        var distinct = data.Rows.FindDistinct(fewest, options.CancellationToken);
        if (distinct.Count < fewest)
            throw FitPreparation.TooFewRows(options.FewestClustersOption, fewest, distinct.Count, data, options);

        var random = new Random(options.Seed!.Value);
        var landmarks = Landmarks.Choose(data, limit, distinct, random, FitPreparation.CreateRunner(options));
        log.Info($"The graph has {MessageFormat.Count(landmarks.Count, "landmark")}.");
        var search = new GraphSearch(landmarks, options, random);
        var partition = options.NumberOfClusters is { } clusters ? search.Partition(clusters) : FindInRange(search, options, log);

        double[] reaches = search.Neighborhoods.GetReaches(search.Neighbors);
        var cores = ClusterCore.Of(partition, landmarks.Points, reaches);

        // The remote landmarks count here, because a sparse bridge may consist of them.
        var graph = NeighborGraph.Build(search.Neighborhoods, search.Weights.All, partition.Neighbors);
        var smoothing = new MembershipSmoothing(graph, partition.Labels, cores, reaches);
        var (history, converged) = Smooth(smoothing, options, run: search.Runs + 1, log);
        int[] order = OrderBySize(smoothing.Memberships, landmarks.Weights);
        WarnOfClusters(partition, order, search.Weights, options, log);

        var points = data.Units.ToUserUnits(landmarks.Points);
        double logUnit = Math.Log(search.Neighborhoods.Unit) + (data.Units.LengthExponent * Math.Log(2));
        return new(
            points.SelectRows([.. order.Select(c => cores[c].Representative)]),
            new(converged, history, data.SkippedRows, [.. log.Warnings]), options, search.Neighbors, points,
            [.. Enumerable.Range(0, landmarks.Count).Select(i => order.Select((c, label) => (label, (float)smoothing.Memberships[i][c]))
                .Where(((int, float Degree) membership) => membership.Degree >= LeastKeptMembership).ToArray())],
            [.. order.Select(c => Math.Log(cores[c].Reach) + logUnit)], [.. order.Select(c => cores[c].NoiseMargin)]);
    }

    /// <summary>Finds the clusters, and cuts the graph into the nearest allowed number if theirs is outside the range.</summary>
    private static GraphPartition FindInRange(GraphSearch search, Options options, TrainingLog log)
    {
        var found = search.FindClusters();
        if (found.Clusters > options.MaximumNumberOfClusters)
        {
            log.Warn(
                DiagnosticCode.CountAtMaximum,
                $"Found {found.Clusters} separate clusters, and joined them into {options.MaximumNumberOfClusters.Value}.",
                "Raise MaximumNumberOfClusters.");
        }

        int allowed = Math.Clamp(found.Clusters, options.MinimumNumberOfClusters, options.MaximumNumberOfClusters ?? int.MaxValue);
        return allowed == found.Clusters ? found : search.Partition(allowed);
    }

    /// <summary>Iterates until the memberships settle, and returns the objective after each iteration.</summary>
    private static (double[] History, bool Converged) Smooth(MembershipSmoothing smoothing, Options options, int run, TrainingLog log)
    {
        List<double> history = [];
        double change, tolerance = options.OptimizationTolerance;
        do
        {
            options.CancellationToken.ThrowIfCancellationRequested();
            change = smoothing.Iterate();
            history.Add(smoothing.GetObjective());
            options.Progress?.Report(new(TrainingStage.Finishing, smoothing.Memberships.Columns, run, history.Count, history[^1]));
        }
        while (history.Count < options.MaximumNumberOfIterations && (tolerance == 0 || change > tolerance));

        if (change > tolerance)
        {
            log.Warn(
                DiagnosticCode.NotConverged,
                $"Training did not converge in {MessageFormat.Count(history.Count, "iteration")}: in the last, a membership changed by "
                + $"{MessageFormat.Number(change, digits: 2)}. OptimizationTolerance is {MessageFormat.Number(tolerance)}.",
                "Raise MaximumNumberOfIterations or OptimizationTolerance.");
        }

        return ([.. history], change <= tolerance);
    }

    /// <summary>Returns the clusters by the decreasing weight of the landmarks that have their largest membership in each.</summary>
    private static int[] OrderBySize(Matrix memberships, double[] weights)
    {
        double[] sizes = new double[memberships.Columns];
        foreach (var (i, weight) in weights.Index())
            sizes[TensorPrimitives.IndexOfMax<double>(memberships[i])] += weight;
        return [.. Enumerable.Range(0, sizes.Length).OrderByDescending(c => sizes[c])];
    }

    private static void WarnOfClusters(GraphPartition partition, int[] order, LandmarkWeights weights, Options options, TrainingLog log)
    {
        const string Overlapping = "For clusters that overlap, use FuzzyCMeans or GaussianMixture.";
        if (options is { NumberOfClusters: null, MaximumNumberOfClusters: not 1 } && partition.Clusters == 1)
            log.Warn(DiagnosticCode.OneCluster, "Found only one cluster: no clear gap, dip or neck divides the rows.", Overlapping);

        HashSet<int> substantial = [.. partition.Labels.Where((_, i) => !weights.IsRemote[i])];
        var doubtful = Enumerable.Range(1, order.Length).Where(label => partition.Shortfalls[order[label - 1]] > LargestQuietShortfall)
            .ToLookup(label => substantial.Contains(order[label - 1]));
        if (doubtful[true].Any())
        {
            log.Warn(
                DiagnosticCode.ClustersOverlap,
                $"No clear gap, dip or neck surrounds {Mention.Clusters([.. doubtful[true]])}, so the borders may be arbitrary.",
                $"Ask for fewer clusters. {Overlapping}");
        }

        if (doubtful[false].Any())
        {
            log.Warn(
                DiagnosticCode.OutlierCluster, $"Only a few outlying rows are in {Mention.Clusters([.. doubtful[false]])}.",
                "Ask for fewer clusters, and set NoiseCluster to tell the outliers.");
        }
    }
}
