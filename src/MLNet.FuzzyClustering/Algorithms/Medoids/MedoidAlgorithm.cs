using MLNet.FuzzyClustering.Algorithms.Shared.CMeans;
using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Medoids;

/// <summary>
/// The iteration of fuzzy c-medoids (Krishnapuram et al., 2001), which minimizes Σ u^m d with rows as the centers. The pass of c-means
/// tells which rows are the most typical of each cluster, and each of those is tried in its medoid's place.
/// </summary>
/// <remarks>
/// The paper judges a candidate with the memberships held fixed. Those favor the present medoid, so that most starts stop short of the
/// optimum. Here a swap is judged with the memberships that follow from it, as in PAM (Kaufman and Rousseeuw, 1990). A solution that no
/// such swap improves is a fixed point of the paper's rule too, among the rows that were tried.
/// </remarks>
/// <param name="context">The fit in progress.</param>
/// <param name="space">The distances.</param>
/// <param name="fuzzifier">The exponent m.</param>
/// <param name="isRestart">Whether the run is one of many restarts, each of which tries fewer rows.</param>
internal sealed class MedoidAlgorithm(FitContext context, MedoidSpace space, double fuzzifier, bool isRestart = false)
    : IClusteringAlgorithm<MedoidSet>
{
    // A cluster tries as many rows as keep rows x clusters x candidates x (features + the cost of a soft minimum) within this work, which
    // takes a few milliseconds. In small data that is every row.
    private const double WorkOfIteration = 1e8, WorkInRestart = 1e7, SoftMinimumCost = 64;
    private const int FewestCandidates = 4, MostCandidates = 256;

    // A smaller share of the objective is within the rounding of its sums.
    private const double LeastGain = 1e-7;

    // The latest medoids that no swap improved. A run evaluates those once more before it stops.
    private (MedoidSet Medoids, RowSet Rows)? _settled;

    public double LeastContrast => FuzzyMemberships.LeastContrast(fuzzifier);

    private int Clusters => context.Settings.Clusters;

    /// <summary>Whether the rows are so few that even the fewest candidates keep an iteration within its work.</summary>
    public bool IsCheapOn(RowSet rows) => CountAffordableCandidates(rows) >= FewestCandidates;

    /// <summary>Returns the row that suits each of some points best (points x features), and another one if that is taken.</summary>
    public MedoidSet FindNearest(Matrix points, RowSet rows)
    {
        long[][] lists = new ShortlistPass(space.CreateRanking(points), FewestCandidates).Run(rows, context.Runner);
        var (found, chosen) = (MedoidSet.Fetch([.. lists.SelectMany(list => list)], rows, context.Runner), new List<int>());
        for (int first = 0; first < found.Numbers.Length; first += lists[0].Length)
        {
            chosen.Add(Enumerable.Range(first, lists[0].Length)
                .FirstOrDefault(k => !chosen.Exists(other => space.Coincide(found, other, found, k)), first));
        }

        return found.Select([.. chosen]);
    }

    public IStartStrategy<MedoidSet> CreateStarts(RowSet rows) =>
        new EuclideanStarts<MedoidSet>(this, points => FindNearest(points, context.Sample), _ => [null]);

    public Matrix GetCenters(MedoidSet parameters) => parameters.Points;

    public Dissimilarities CreateDissimilarities(MedoidSet parameters) => space.CreateDissimilarities(parameters);

    public Pass CreatePass(MedoidSet parameters, RowSet rows) => CreateCMeans(parameters).CreatePass(parameters.Points, rows);

    public Update<MedoidSet> Update(MedoidSet parameters, RowSet rows, double[] statistics)
    {
        double objective = WeighingPass.GetSums(statistics).Objective;
        var cMeans = CreateCMeans(parameters);
        var better = _settled == (parameters, rows) ? null
            : ProposeSwaps(parameters, cMeans.Update(parameters.Points, rows, statistics).Next, rows, objective / cMeans.WeightScale)
                .FirstOrDefault(swapped => AreDistinct(swapped, parameters) && GetObjective(swapped, rows) < objective);
        if (better is null)
        {
            _settled = (parameters, rows);
            return new(objective, objective, parameters, Change: 0);
        }

        double radius = cMeans.Geometry.ToLength(objective / new WeightedMeans(Clusters, rows).TotalWeight(statistics));
        return new(objective, objective, better, CenterMovement.Relative(parameters.Points, better.Points, radius));
    }

    public double ToUserUnits(double objective, WorkingUnits units) => CreateCMeans(new([], new(0, 0))).ToUserUnits(objective, units);

    private double CountAffordableCandidates(RowSet rows) =>
        (isRestart ? WorkInRestart : WorkOfIteration)
        / ((double)rows.Count * Clusters * (space.GetCost(rows.Dimensions) + SoftMinimumCost));

    private CenterAlgorithm CreateCMeans(MedoidSet medoids) => CenterAlgorithm.Fuzzy(space.GetGeometry(medoids), Clusters, fuzzifier);

    private double GetObjective(MedoidSet medoids, RowSet rows) =>
        WeighingPass.GetSums(rows.RunPass(CreatePass(medoids, rows), context.Runner)).Objective;

    /// <summary>Whether no medoid that has been swapped in coincides with another.</summary>
    private bool AreDistinct(MedoidSet swapped, MedoidSet before) => !Enumerable.Range(0, Clusters)
        .Where(c => swapped.Numbers[c] != before.Numbers[c])
        .Any(c => Enumerable.Range(0, Clusters).Any(other => other != c && space.Coincide(swapped, other, swapped, c)));

    /// <summary>
    /// Finds the best swap of each cluster. It proposes all those together, and then ever fewer of the best, since the swaps were judged
    /// one at a time.
    /// </summary>
    private IEnumerable<MedoidSet> ProposeSwaps(MedoidSet medoids, Matrix centers, RowSet rows, double objective)
    {
        int length = (int)Math.Min(Math.Clamp(CountAffordableCandidates(rows), FewestCandidates, MostCandidates), rows.Count);
        long[][] lists = new ShortlistPass(space.CreateRanking(centers), length).Run(rows, context.Runner);
        var candidates = space.FetchCandidates([.. lists.SelectMany(list => list)], rows, context.Runner);
        int[][] ofClusters = [.. Enumerable.Range(0, candidates.Numbers.Length).Chunk(length)];
        var pass = new SwapPass(
            CreateDissimilarities(medoids), Array.ConvertAll(ofClusters, own => CreateDissimilarities(candidates.Select(own))), fuzzifier);
        double[] changes = rows.RunPass(pass, context.Runner);

        bool IsFree(int k) => !Enumerable.Range(0, Clusters).Any(c => space.Coincide(medoids, c, candidates, k));
        int[] swaps =
        [
            .. ofClusters.SelectMany(own =>
                own.Where(k => changes[k] < -LeastGain * objective).OrderBy(k => changes[k]).Where(IsFree).Take(1))
                .OrderBy(k => changes[k]),
        ];
        for (int count = swaps.Length; count > 0; count /= 2)
        {
            long[] numbers = [.. medoids.Numbers];
            foreach (int k in swaps[..count])
                numbers[k / length] = candidates.Numbers[k];
            yield return MedoidSet.Fetch(numbers, rows, context.Runner);
        }
    }
}
