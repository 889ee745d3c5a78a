using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Numerics.Distances;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.BayesianPossibilistic;

/// <summary>
/// The EM algorithm of Bayesian possibilistic c-means. A row's vector of degrees u is one of a finite set of such vectors, called atoms,
/// and p(x | u) ∝ exp(−λ Σ u d), where d is the squared distance to a center. <see cref="LearnedPriorAlgorithm"/> and
/// <see cref="FixedPriorAlgorithm"/> differ in how that is normalized, and in the M step. The objective is −ln L.
/// </summary>
internal abstract class AtomAlgorithm(AtomSet atoms) : IClusteringAlgorithm<AtomMixture>
{
    public AtomSet Atoms => atoms;

    public double LeastContrast => FuzzyMemberships.LeastContrast(2);

    /// <summary>
    /// Whether seeds are also placed among rows beyond the noise distance. Without that, no seed falls on noise, but none falls on a small
    /// cluster either.
    /// </summary>
    public bool SeedsOutlyingRows { get; init; }

    /// <summary>
    /// The squared distance in working units beyond which a row counts as noise and attracts no seed, or null for no limit.
    /// </summary>
    protected virtual double? NoiseDistanceSquared => null;

    /// <summary>
    /// Creates the start strategy. With <see cref="SeedsOutlyingRows"/>, the restarts alternate between seeding within four times the noise
    /// distance (16 times its square) and seeding without a limit.
    /// </summary>
    public IStartStrategy<AtomMixture> CreateStarts(RowSet rows) => new EuclideanStarts<AtomMixture>(
        this, StartFromCenters, _ => SeedsOutlyingRows ? [16 * NoiseDistanceSquared, null] : [NoiseDistanceSquared]);

    public abstract AtomMixture StartFromCenters(Matrix centers);

    public Matrix GetCenters(AtomMixture parameters) => parameters.Centers;

    public Dissimilarities CreateDissimilarities(AtomMixture parameters) =>
        new CenterDistances<Squared>(parameters.Centers, NoiseDistanceSquared);

    public Pass CreatePass(AtomMixture parameters, RowSet rows) =>
        new ExpectationPass(new(atoms, parameters.Centers, parameters.Lambda, GetOffsets(parameters, rows)), new(atoms.Clusters, rows));

    /// <summary>
    /// Runs the M step on the statistics of an <see cref="ExpectationPass"/>. The reported change is the largest of the centers' movement
    /// relative to the clusters' radius, and the changes in λ and the priors by <see cref="AtomMixture.ChangeTo"/>.
    /// </summary>
    public Update<AtomMixture> Update(AtomMixture parameters, RowSet rows, double[] statistics)
    {
        var (means, sums) = (new WeightedMeans(atoms.Clusters, rows), WeighingPass.GetSums(statistics));
        var expectation = new Expectation(
            means.ComputeMeans(statistics, parameters.Centers),
            [.. Enumerable.Range(0, atoms.Clusters).Select(c => means.Weight(statistics, c, 0))],
            statistics[means.Length..(means.Length + atoms.Count)], statistics[means.Length + atoms.Count]);
        var next = Maximize(parameters, expectation);

        double radius =
            Math.Sqrt(Math.Max(expectation.Scatter / expectation.Weights.Sum(), WorkingUnits.ShortestLength * WorkingUnits.ShortestLength));
        double change = Math.Max(
            CenterMovement.Relative(parameters.Centers, next.Centers, double.IsFinite(radius) ? radius : 1), parameters.ChangeTo(next));
        return new(sums.Objective + (LogUnitVolume * sums.Weight), rows.Dimensions * sums.Weight, next, change);
    }

    public double ToUserUnits(double objective, WorkingUnits units) => units.WeightToUserUnits(objective);

    /// <summary>The constant that is added to −ln p(x) to convert it from working units to the user's units.</summary>
    public virtual double LogUnitVolume => 0;

    /// <summary>Returns each atom's offset: the part of −ln p(x, u) other than λ Σ u d, which is the same for every row.</summary>
    public abstract double[] GetOffsets(AtomMixture parameters, RowSet rows);

    /// <summary>The M step, which returns the next parameters.</summary>
    protected abstract AtomMixture Maximize(AtomMixture parameters, Expectation expectation);

    /// <summary>The sums of the E step, in working units.</summary>
    /// <param name="Means">The mean of the rows for each cluster, weighted by E[u] (clusters x features).</param>
    /// <param name="Weights">Each cluster's Σ E[u] over the rows, with each row counted by its row weight.</param>
    /// <param name="Masses">
    /// Each atom's posterior probability, summed over the rows with their row weights. This sum is called its mass.
    /// </param>
    /// <param name="Scatter">Σ E[u] d, over all rows and clusters.</param>
    protected sealed record Expectation(Matrix Means, double[] Weights, double[] Masses, double Scatter);
}

/// <summary>The parameters that an <see cref="AtomAlgorithm"/> fits.</summary>
/// <param name="Centers">The centers (clusters x features), in working units.</param>
/// <param name="Lambda">λ, in 1 / squared working units.</param>
/// <param name="Priors">Each atom's prior probability.</param>
internal sealed record AtomMixture(Matrix Centers, double Lambda, double[] Priors)
{
    // A smaller change counts as 0. The rounding of the sums in float moves the parameters by about a tenth of this.
    private const double Rounding = 1e-6;

    /// <summary>The larger of the relative change in a cluster's radius and the change in any prior, or 0 within rounding.</summary>
    public double ChangeTo(AtomMixture next) =>
        Priors.Zip(next.Priors, (a, b) => Math.Abs(a - b)).Append(Math.Abs(Math.Log(next.Lambda / Lambda)) / 2)
            .Max() is > Rounding and var change
            ? change
            : 0;
}
