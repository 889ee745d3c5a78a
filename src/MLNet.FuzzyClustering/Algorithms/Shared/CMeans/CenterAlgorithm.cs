using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.CMeans;

/// <summary>The algorithms whose only parameters are centers. A rule weighs the rows, and each center moves to their middle.</summary>
/// <param name="Rule">Weighs the rows.</param>
/// <param name="Geometry">Says what a distance and a middle are.</param>
/// <param name="Clusters">The number of clusters, without the noise cluster.</param>
/// <param name="LeastContrast">As in <see cref="IClusteringAlgorithm{TParameters}"/>.</param>
/// <param name="NoiseLength">How far the noise cluster is from every row, or null for no such cluster.</param>
internal sealed record CenterAlgorithm(
    MembershipRule Rule, Geometry Geometry, int Clusters, double LeastContrast, double? NoiseLength = null)
    : IClusteringAlgorithm<Matrix>
{
    /// <summary>Hard c-means. Its centers never draw each other in, so they coincide only if they start so.</summary>
    public static CenterAlgorithm Hard(Geometry geometry, int clusters) => new(SoftMinimum.Hard, geometry, clusters, LeastContrast: 1e-6);

    /// <summary>Fuzzy c-means (Bezdek, 1981), which minimizes J = Σ u^m d.</summary>
    public static CenterAlgorithm Fuzzy(Geometry geometry, int clusters, double fuzzifier) =>
        new(new FuzzyMemberships(fuzzifier), geometry, clusters, FuzzyMemberships.LeastContrast(fuzzifier));

    /// <summary>Draws the centers toward the mean of the data; null for no such term.</summary>
    public CenterPrior? Prior { get; init; }

    /// <summary>Whether the finish may extrapolate.</summary>
    public bool IsAccelerated { get; init; }

    /// <summary>What the rule has multiplied the weights and the objective by.</summary>
    public double WeightScale => double.Exp2(Rule.WeightScaleExponent(Clusters + (NoiseLength is null ? 0 : 1)));

    public IStartStrategy<Matrix> Starts => new SparseInitializer(
        CreateEuclideanStarts(), (Hard(Geometry.Euclidean, Clusters) with { NoiseLength = NoiseLength }).CreateEuclideanStarts(),
        hasNoiseCluster: NoiseLength is not null);

    public IAccelerator<Matrix>? CreateAccelerator() => IsAccelerated ? new Squarem(Geometry.Place) : null;

    public Matrix GetCenters(Matrix parameters) => parameters;

    public Dissimilarities CreateDissimilarities(Matrix parameters) => Geometry.CreateDissimilarities(parameters, NoiseLength);

    public Pass CreatePass(Matrix parameters, RowSet rows) => new MeansPass(CreateDissimilarities(parameters), Rule, Clusters, new(Clusters, rows));

    public Update<Matrix> Update(Matrix parameters, RowSet rows, double[] statistics)
    {
        var means = new WeightedMeans(Clusters, rows);
        var (objective, scatter, _) = WeighingPass.GetSums(statistics);

        // The scatter holds the noise cluster's too, which says nothing of the size of the others.
        double radius = Math.Min(Geometry.ToLength(scatter / means.TotalWeight(statistics)), NoiseLength ?? double.MaxValue);
        var next = Geometry.Move(this, parameters, means.Divide(statistics, parameters), rows, radius);
        if (Prior is { } prior)
        {
            objective += WeightScale * prior.Strength * prior.Penalty(parameters);
            for (int c = 0; c < Clusters; c++)
                prior.Shrink(next[c], means.Weight(statistics, c, 0) / WeightScale);
        }

        return new(objective, scatter, next, CenterMovement.Relative(parameters, next, radius));
    }

    public double ToOriginalUnits(double objective, WorkingUnits units) => Geometry.ToOriginal(objective / WeightScale, units);

    private EuclideanStarts<Matrix> CreateEuclideanStarts() =>
        new(this, Geometry.Place, dimensions => [NoiseLength is { } length ? Geometry.ToSquaredEuclidean(length, dimensions) : null]);

    private sealed class MeansPass(Dissimilarities measure, MembershipRule rule, int clusters, WeightedMeans means)
        : WeighingPass(measure, rule)
    {
        public override object?[] Arguments => [Dissimilarities, Rule, clusters, means];

        protected override int OwnStatistics => means.Length;

        protected override void Add<T>(RowBlock block, Panel weights, Panel spare, Span<double> statistics) =>
            means.Add<T>(block, weights.Slice(0, clusters), statistics);
    }
}
