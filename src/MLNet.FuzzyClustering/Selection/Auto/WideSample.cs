using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Selection.Auto;

/// <summary>
/// A sample of large, wide, dense data, in the coordinates in which counts are compared: its principal subspace, stretched so that the
/// clusters are round. Without the stretch, the few directions in which embeddings vary most hide the clusters from every criterion.
/// </summary>
internal sealed class WideSample
{
    // The shape of the clusters is estimated from so many groups, by so many iterations of k-means.
    private const int Groups = 32, Iterations = 6;

    // The final fit sees the features as they are, so a direction that hardly counts there must not decide the count.
    private const double LeastVarianceShare = 1.0 / 30;

    private readonly HeldRows _original;
    private readonly PassRunner _runner;

    private WideSample(HeldRows original, HeldRows rows, PassRunner runner) => (_original, Rows, _runner) = (original, rows, runner);

    public HeldRows Rows { get; }

    /// <summary>Returns null if rounding may have hidden directions, or the rows span too few.</summary>
    public static WideSample? TryCreate(HeldRows sample, Random random, PassRunner runner)
    {
        var subspace = new Subspace(sample, Groups, isRobust: false, random, runner);
        if (!subspace.IsWellConditioned)
            return null;
        var projected = subspace.Project(sample, runner);

        // Groups that begin in the plain subspace keep any clear gaps there. Once it is whitened, they give up their cuts across long axes.
        var whitened = Whitening.Apply(projected, runner);
        int[] labels = FindGroups(projected, new GreedySeeder(projected, Groups, runner).Seed(random), runner);
        labels = FindGroups(whitened, LabeledMeans.Of(whitened, labels, Groups, runner), runner);
        return new(sample, Whitening.ApplyWithin(projected, labels, LeastVarianceShare, runner), runner);
    }

    /// <summary>Returns the means, in all the features, of the clusters that some centers have among <see cref="Rows"/>.</summary>
    public Matrix Lift(Matrix centers) =>
        LabeledMeans.Of(_original, NearestCenterStatistics.AssignLabels(centers, Rows, _runner.Cancellation), centers.Rows, _runner);

    private static int[] FindGroups(HeldRows rows, Matrix centers, PassRunner runner)
    {
        for (int i = 0; i < Iterations; i++)
            centers = NearestCenterStatistics.MoveToMeans(centers, rows, runner);
        return NearestCenterStatistics.AssignLabels(centers, rows, runner.Cancellation);
    }
}
