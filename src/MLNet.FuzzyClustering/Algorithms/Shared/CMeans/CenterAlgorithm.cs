using MLNet.FuzzyClustering.Algorithms.Shared.Memberships;
using MLNet.FuzzyClustering.Data.Blocks;
using MLNet.FuzzyClustering.Fitting.Loop;
using MLNet.FuzzyClustering.Fitting.Seeding;
using MLNet.FuzzyClustering.Numerics.Linear;
using MLNet.FuzzyClustering.Numerics.Simd;
using MLNet.FuzzyClustering.Passes;

namespace MLNet.FuzzyClustering.Algorithms.Shared.CMeans;

/// <summary>
/// The iteration of the algorithms whose only parameters are the centers (clusters x features), such as hard, fuzzy and entropy c-means. A
/// membership rule gives each row a weight in each cluster, and each center moves to the weighted mean or median of the rows.
/// </summary>
/// <param name="Rule">Turns a row's dissimilarities into its weight in each cluster.</param>
/// <param name="Geometry">Defines the dissimilarity, and how a center is computed from weighted rows.</param>
/// <param name="Clusters">The number of clusters, without the noise cluster.</param>
/// <param name="LeastContrast">
/// The value of <see cref="IClusteringAlgorithm{TParameters}.LeastContrast"/>, below which two centers count as coincident.
/// </param>
/// <param name="NoiseLength">
/// The distance of the noise cluster from every row, in working units and not squared, or null for no noise cluster.
/// </param>
internal sealed record CenterAlgorithm(
    MembershipRule Rule, Geometry Geometry, int Clusters, double LeastContrast, double? NoiseLength = null)
    : IClusteringAlgorithm<Matrix>
{
    /// <summary>
    /// Creates hard c-means. Its centers never attract each other, so they coincide only if they start at the same point.
    /// </summary>
    public static CenterAlgorithm Hard(Geometry geometry, int clusters) => new(SoftMinimum.Hard, geometry, clusters, LeastContrast: 1e-6);

    /// <summary>Creates fuzzy c-means (Bezdek, 1981), which minimizes J = Σ u^m d.</summary>
    public static CenterAlgorithm Fuzzy(Geometry geometry, int clusters, double fuzzifier) =>
        new(new FuzzyMemberships(fuzzifier), geometry, clusters, FuzzyMemberships.LeastContrast(fuzzifier));

    /// <summary>A prior that shrinks the centers toward the mean of the data, or null for no prior.</summary>
    public CenterPrior? Prior { get; init; }

    /// <summary>The previous model, or null. In an update, its remembered rows pull each center toward where it was.</summary>
    public PreviousFit? Previous { get; init; }

    /// <summary>
    /// Whether the final run may extrapolate along the path of the centers, by <see cref="Squarem"/>. Null allows it on sparse data, and on
    /// large, wide data.
    /// </summary>
    public bool? IsAccelerated { get; init; } = false;

    /// <summary>The factor by which the rule scales the weights and the objective to keep them within the range of a float.</summary>
    public double WeightScale => double.Exp2(Rule.WeightScaleExponent(Clusters + (NoiseLength is null ? 0 : 1)));

    public IStartStrategy<Matrix> CreateStarts(RowSet rows) =>
        Rule is KnownLabelRule { Unlabeled: var usual }
            ? new KnownClassStarts<Matrix>(
                this, (this with { Rule = usual }).CreateStarts(rows), (centers, order) => centers.SelectRows(order))
        : rows.IsSparse ? new SparseInitializer(
            CreateEuclideanStarts(), (Hard(Geometry.Euclidean, Clusters) with { NoiseLength = NoiseLength }).CreateEuclideanStarts(),
            hasNoiseCluster: NoiseLength is not null)
        : rows.IsLargeAndWide && NoiseLength is null && Clusters > 1
            ? new WideInitializer(CreateEuclideanStarts(), Hard(Geometry.Euclidean, Clusters))
            : CreateEuclideanStarts();

    public IAccelerator<Matrix>? CreateAccelerator(FitContext context)
    {
        bool mayChoose = context.Settings is { HasUsersCenters: false, IsUpdate: false };
        if (Rule == SoftMinimum.Hard && Geometry == Geometry.Euclidean && NoiseLength is null && Prior is null)
            return mayChoose && BorderAccelerator.Suits(context) ? new BorderAccelerator(context, this) : null;
        bool isSlowByNature = context.Data.Rows is { IsLargeAndWide: true } or { IsSparse: true };
        return IsAccelerated ?? (mayChoose && isSlowByNature && Geometry.MovesSmoothly) ? new Squarem(Geometry.ToValidCenters) : null;
    }

    /// <summary>Returns fuzzy c-means that uses the labels of the known classes, if there are any, with the weight α.</summary>
    public CenterAlgorithm WithLabels(KnownClasses? known, double labelWeight) =>
        known is null ? this : this with { Rule = new PartialSupervision(Rule, known.GetClassNumbers(Clusters), labelWeight) };

    public Matrix GetCenters(Matrix parameters) => parameters;

    public Dissimilarities CreateDissimilarities(Matrix parameters) => Geometry.CreateDissimilarities(parameters, NoiseLength);

    public Pass CreatePass(Matrix parameters, RowSet rows) =>
        new MeansPass(CreateDissimilarities(parameters), Rule, Clusters, new(Clusters, rows));

    /// <summary>
    /// Computes the next centers from the sums of a pass, and shrinks them toward the mean of any prior. The objective is that of the old
    /// centers, and the change is the centers' movement relative to the typical length from a row to its center.
    /// </summary>
    public Update<Matrix> Update(Matrix parameters, RowSet rows, double[] statistics)
    {
        var means = new WeightedMeans(Clusters, rows);
        var (objective, scatter, _) = WeighingPass.GetSums(statistics);

        // The scatter includes that of the noise cluster, which says nothing about the size of the real clusters. So the radius is capped
        // at the noise distance.
        double radius = Math.Min(Geometry.ToLength(scatter / means.TotalWeight(statistics)), NoiseLength ?? double.MaxValue);
        var (unconstrained, weights) = (means.ComputeMeans(statistics, parameters), means.GetWeights(statistics));
        if (Previous is { Memory: { } memory })
        {
            RememberedCenters remembered = new(Previous.Centers, memory);
            (objective, weights) = (objective + remembered.GetObjectiveRise(parameters), remembered.AddTo(unconstrained, weights));
        }

        var next = Geometry.UpdateCenters(this, parameters, unconstrained, rows, radius);
        Geometry.ReduceWeights(unconstrained, weights);
        if (Prior is { } prior)
        {
            objective += WeightScale * prior.Strength * prior.Penalty(parameters);
            for (int c = 0; c < Clusters; c++)
                prior.Shrink(next[c], means.Weight(statistics, c, 0) / WeightScale);
        }

        return new(objective, scatter, next, CenterMovement.Relative(parameters, next, radius), weights);
    }

    public ClusterMemory Remember(OptimizationRun<Matrix> run, WorkingUnits units) => new(run.Weights!, units.WeightExponent);

    public double ToUserUnits(double objective, WorkingUnits units) => Geometry.ToUserUnits(objective / WeightScale, units);

    private EuclideanStarts<Matrix> CreateEuclideanStarts() => new(
        this, Geometry.ToValidCenters,
        dimensions => [NoiseLength is { } length ? Geometry.ToSquaredEuclidean(length, dimensions) : null]);

    /// <summary>Sums the weights and the weighted rows of each cluster except the noise cluster.</summary>
    private sealed class MeansPass(Dissimilarities dissimilarities, MembershipRule rule, int clusters, WeightedMeans means)
        : WeighingPass(dissimilarities, rule)
    {
        public override object?[] Arguments => [Dissimilarities, Rule, clusters, means];

        protected override int AlgorithmStatisticsLength => means.Length;

        protected override void Add<T>(RowBlock block, Panel weights, Panel spare, Span<double> statistics) =>
            means.Add<T>(block, weights.Slice(0, clusters), statistics);
    }
}
