using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Fitting.Seeding;

/// <summary>
/// A start strategy for large, wide, dense data such as embeddings. It finds hard clusters in the sample's principal
/// <see cref="Subspace"/>, which costs a small part of a search among all the features.
/// </summary>
/// <remarks>
/// The restarts take turns between two versions of the subspace. If the rows vary far more in a few directions than in the rest, k-means
/// lines its centers up along those, and finds the clusters only once the subspace is whitened. If instead those directions are the very
/// ones that part the clusters, whitening only adds noise. The algorithm's own objective decides between the two results.
/// </remarks>
/// <param name="usual">The algorithm's own strategy.</param>
/// <param name="hard">Hard c-means with the Euclidean distance.</param>
internal sealed class WideInitializer(SeededStarts<Matrix> usual, IClusteringAlgorithm<Matrix> hard) : IStartStrategy<Matrix>
{
    private const int IterationsInSubspace = 6, IterationsOnSample = 2;

    // Two searches in one space differ by up to about this share of the objective. In such a tie the whitened clusters are the truer ones,
    // since the others gain by cutting a large cluster across its longest axis.
    private const double LeastGainWithoutWhitening = 0.003;

    // A center gains the whole distance of any row that it is put on. So only a gain of this many rows' cost is a sign of a group.
    private const int LeastRowsGained = 3;

    // A cluster with so few rows of the sample shows that the data has groups too small for the subspace.
    private const int MostRowsOfTinyCluster = 6;

    public Matrix FromCenters(Matrix centers) => usual.FromCenters(centers);

    public OptimizationRun<Matrix> Search(FitContext context, RowSet nextRows)
    {
        var (sample, subspace, runner) = (context.Sample, context.GetSubspace(isRobust: false), context.Runner);
        if (!subspace.IsWellConditioned)
            return usual.Search(context, nextRows);

        var (projected, restarts) = (subspace.Project(sample, runner), context.Settings.Restarts);
        var best = Restart(context, Whitening.Apply(projected, runner), (restarts + 1) / 2);
        if (restarts > 1)
        {
            var plain = Restart(context, projected, restarts / 2);
            var (ofWhitened, ofPlain) = (Lift(context, best, iterations: 0), Lift(context, plain, iterations: 0));
            best = ofPlain.Objective < ofWhitened.Objective - (LeastGainWithoutWhitening * ofWhitened.Magnitude) ? plain : best;
        }

        var rows = (HeldRows)best.Rows;
        best = Relocation.MoveInBatches(best, centers => RunInSubspace(context, rows, centers), context);
        return ServeSmallGroups(context, Lift(context, best, IterationsOnSample));
    }

    private OptimizationRun<Matrix> Restart(FitContext context, HeldRows rows, int restarts)
    {
        // Seeding is a long chain of small steps, so the restarts share the threads in place of each step.
        var (seeds, starts) = (Enumerable.Range(0, restarts).Select(_ => context.Random.Next()).ToArray(), new Matrix[restarts]);
        context.Runner.ForEach(restarts, scratchColumns: 1, (restart, _) => starts[restart] =
            new GreedySeeder(rows, context.Settings.Clusters, new(threads: 1, context.Runner.Cancellation)).Seed(new(seeds[restart])));
        return starts.Select(centers => RunInSubspace(context, rows, centers)).MinBy(run => run.Objective)!;
    }

    private OptimizationRun<Matrix> RunInSubspace(FitContext context, HeldRows rows, Matrix centers) =>
        context.RunToRankingTolerance(hard, centers, rows, IterationsInSubspace);

    /// <summary>Starts the algorithm on the sample from the means of the clusters that a run in the subspace has found.</summary>
    private OptimizationRun<Matrix> Lift(FitContext context, OptimizationRun<Matrix> found, int iterations)
    {
        int[] labels = NearestCenterStatistics.AssignLabels(found.Parameters, (HeldRows)found.Rows, context.Runner.Cancellation);
        return RunOnSample(context, LabeledMeans.Of(context.Sample, labels, context.Settings.Clusters, context.Runner), iterations);
    }

    private OptimizationRun<Matrix> RunOnSample(FitContext context, Matrix centers, int iterations) =>
        context.RunToRankingTolerance(usual.Algorithm, FromCenters(centers), context.Sample, iterations);

    /// <summary>
    /// A few distant rows have too little scatter for an axis of the subspace. So if there are signs of such groups, centers are relocated
    /// among all the features too: many at once, and then one by one as in the usual search.
    /// </summary>
    private OptimizationRun<Matrix> ServeSmallGroups(FitContext context, OptimizationRun<Matrix> best)
    {
        var sample = context.Sample;
        var sizes = NearestCenterStatistics.AssignLabels(best.Parameters, sample, context.Runner.Cancellation).CountBy(label => label);
        var seeder = new GreedySeeder(sample, context.Settings.Clusters, context.Runner);
        bool hasTinyCluster = sizes.Any(size => size.Value <= MostRowsOfTinyCluster);
        if (!hasTinyCluster && !(seeder.FindGainAtDistantRows(best.Parameters) * sample.Count > LeastRowsGained))
            return best;
        best = Relocation.MoveInBatches(best, centers => RunOnSample(context, centers, IterationsOnSample), context);
        return new StartSearch<Matrix>(context, usual, sample).RunFrom(best.Parameters);
    }
}
