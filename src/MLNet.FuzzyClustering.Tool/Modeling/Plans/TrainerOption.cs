namespace MLNet.FuzzyClustering.Tool.Modeling.Plans;

/// <summary>
/// A flag of the <c>fit</c> command that sets one property of a trainer's options. It applies to every trainer whose options have a
/// property of that name.
/// </summary>
internal sealed record TrainerOption(string Flag, string Property, Type Type, string Help)
{
    public static readonly IReadOnlyList<TrainerOption> All =
    [
        new("--fuzzifier", "Fuzzifier", typeof(double), "m: near 1 is crisp, 2 is soft. By default it is chosen from the data"),
        new("--distance", "Distance", typeof(DistanceMetric), "How rows are compared. Cosine and precomputed imply --no-scale"),
        new("--noise", "NoiseCluster", typeof(bool), "Add a noise cluster, which takes the outliers"),
        new("--noise-distance", "NoiseDistance", typeof(double), "The scaled distance beyond which a row is noise. It implies --noise"),
        new("--covariance", "CovarianceType", typeof(CovarianceType), "The shape of a cluster"),
        new("--regularization", "Regularization", typeof(double), "What keeps a covariance from being singular"),
        new("--shrinkage", "Shrinkage", typeof(double), "From 0 to 1: how far a covariance is drawn toward a ball"),
        new("--lambda", "Lambda", typeof(double), "The algorithm's own lambda"),
        new("--annealing", "Annealing", typeof(bool), "Lower lambda step by step"),
        new("--scale-factor", "ScaleFactor", typeof(double), "Widens the reach of each cluster's typicalities"),
        new("--membership-weight", "MembershipWeight", typeof(double), "The weight of the memberships"),
        new("--typicality-weight", "TypicalityWeight", typeof(double), "The weight of the typicalities"),
        new("--typicality-exponent", "TypicalityExponent", typeof(double), "The fuzzifier of the typicalities"),
        new("--prior-degrees", "PriorDegreesOfFreedom", typeof(double), "Adds a prior on the variances, with these degrees of freedom"),
        new("--alpha", "Alpha", typeof(double), "The Dirichlet prior of the memberships"),
        new("--gamma", "Gamma", typeof(double), "The width of the prior on the centers"),
        new("--beta", "Beta", typeof(double), "A larger one gives fewer clusters"),
        new("--search", "Search", typeof(ClusterCountSearch), "How the count is searched for"),
        new("--particles", "NumberOfParticles", typeof(int), "The size of the particle filter"),
        new("--eta", "Eta", typeof(double), "The strength of the competition. A larger one gives fewer clusters"),
        new("--tau", "Tau", typeof(double), "The iterations over which that strength decays"),
        new("--weight-space", "WeightSpace", typeof(WeightSpace), "The combinations of degrees that a row may have"),
        new("--levels", "NumberOfLevels", typeof(int), "The number of degrees above 0"),
        new("--neighbors", "NumberOfNeighbors", typeof(int), "The nearest rows that each row is tied to"),
        new("--landmarks", "MaximumNumberOfLandmarks", typeof(int), "The most rows that the graph and the model hold"),
        new("--max-iterations", "MaximumNumberOfIterations", typeof(int), "The most iterations of one run"),
        new("--tolerance", "OptimizationTolerance", typeof(double), "Stop when no center moves by more than this share of the radius"),
        new("--restarts", "NumberOfRestarts", typeof(int), "Independent starts, of which the best is kept"),
        new("--threads", "NumberOfThreads", typeof(int), "The threads that train. They do not change the result"),
    ];

    public IEnumerable<Algorithm> Algorithms => Algorithm.All.Where(algorithm => algorithm.HasOption(Property));
}
