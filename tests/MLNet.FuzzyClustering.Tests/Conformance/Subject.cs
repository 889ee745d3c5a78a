using System.Reflection;
using System.Runtime.CompilerServices;

namespace MLNet.FuzzyClustering.Tests.Conformance;

/// <summary>A trainer of the catalog, with its default options or with some that change what it does.</summary>
internal sealed record Subject(MethodInfo Method, Action<FuzzyClusteringOptions> Vary)
{
    /// <summary>Every extension of the catalog of trainers, in any class of the library.</summary>
    public static readonly MethodInfo[] CatalogMethods =
    [
        .. typeof(FuzzyClusteringCatalog).Assembly.GetExportedTypes().SelectMany(type => type.GetMethods()).Where(method =>
            method.IsDefined(typeof(ExtensionAttribute))
            && method.GetParameters()[0].ParameterType == typeof(ClusteringCatalog.ClusteringTrainers)),
    ];

    public static readonly SortedDictionary<string, Subject> All = FindAll();

    public Type OptionsType => Method.GetParameters()[1].ParameterType;

    /// <summary>Only possibilistic memberships are free of that. A noise cluster counts in the sum.</summary>
    public bool SumsToOne => CreateOptions(1) is not (PossibilisticCMeansTrainer.Options or BayesianPossibilisticCMeansTrainer.Options);

    public bool HasNoise => CreateOptions(1).Columns.Outputs.Any(output => output.Name == "Noise");

    /// <summary>Whether the model assumes a variance of 1, so that the units matter.</summary>
    public bool HasOwnScale => CreateOptions(1) is BayesianFuzzyClusteringTrainer.Options;

    /// <summary>Whether a row's length is ignored, so that the origin matters.</summary>
    public bool IsDirectional => CreateOptions(1).RowRules.ToUnitLength;

    public bool HasCovariances => OptionsType.IsAssignableTo(typeof(EllipticalClusteringOptions));

    /// <summary>Whether NaN is a value of which nothing is known, so that a row with one is used like any other.</summary>
    public bool UsesMissingValues => CreateOptions(1) is FuzzyEMTrainer.Options;

    /// <summary>Whether a prior counts as so many rows, so that the unit of the weights matters, and no variance is singular.</summary>
    public bool HasVariancePrior => CreateOptions(1) is FuzzyEMTrainer.Options { HasPrior: true };

    public bool TakesCenters => OptionsType.IsAssignableTo(typeof(FixedCountClusteringOptions));

    public bool HasUpdate =>
        CreateOptions(1) is not (VariableCountClusteringOptions or FuzzyGraphClusteringTrainer.Options or FuzzyCMedoidsTrainer.Options
        or BayesianFuzzyClusteringTrainer.Options or BayesianPossibilisticCMeansTrainer.Options
        or Options { Distance: DistanceMetric.Manhattan });

    public static TheoryData<string> Names(Func<Subject, bool>? filter = null) =>
        [.. All.Where(entry => filter?.Invoke(entry.Value) ?? true).Select(entry => entry.Key)];

    /// <summary>Sets an option if the trainer has it. A name that no trainer has is a mistake in the test.</summary>
    public static void TrySet(FuzzyClusteringOptions options, string name, object? value)
    {
        Assert.Contains(
            CatalogMethods, method => method.GetParameters().ElementAtOrDefault(1)?.ParameterType.GetProperty(name) is not null);
        options.GetType().GetProperty(name)?.SetValue(options, value);
    }

    public FuzzyClusteringOptions CreateOptions(int clusters)
    {
        var options = (FuzzyClusteringOptions)Activator.CreateInstance(OptionsType)!;
        foreach (string name in new[] { "NumberOfClusters", "MinimumNumberOfClusters", "MaximumNumberOfClusters" })
            TrySet(options, name, clusters);
        Vary(options);
        return options;
    }

    public IEstimator<FuzzyClusteringTransformer> Create(FuzzyClusteringOptions options) => (IEstimator<FuzzyClusteringTransformer>)
        Method.Invoke(null, BindingFlags.DoNotWrapExceptions, null, [new MLContext(seed: 1).Clustering.Trainers, options], null)!;

    public IEstimator<FuzzyClusteringTransformer> Create(int clusters, Action<FuzzyClusteringOptions>? configure = null)
    {
        var options = CreateOptions(clusters);
        configure?.Invoke(options);
        return Create(options);
    }

    public FuzzyClusteringTransformer Fit(IDataView data, int clusters, Action<FuzzyClusteringOptions>? configure = null) =>
        Create(clusters, configure).Fit(data);

    public FuzzyClusteringTransformer Retrain(IDataView data, FuzzyClusteringModel previous) =>
        ((dynamic)Create(previous.NumberOfClusters)).Fit(data, previous);

    public FuzzyClusteringTransformer Update(FuzzyClusteringModel previous, IDataView rows, double forgetting = 0) =>
        ((dynamic)Create(previous.NumberOfClusters)).Update(previous, rows, forgetting);

    private static SortedDictionary<string, Subject> FindAll()
    {
        var methods = CatalogMethods.Where(method => method.GetParameters() is [_, var options]
            && options.ParameterType.IsAssignableTo(typeof(FuzzyClusteringOptions))).ToList();
        SortedDictionary<string, Subject> all = new(methods.ToDictionary(method => method.Name, method => new Subject(method, _ => { })));

        Add<Options>("Noise", options => options.NoiseCluster = true);
        Add<Options>("Accelerated", options => options.Accelerate = true);
        Add<Options>("Manhattan", options => options.Distance = DistanceMetric.Manhattan);
        Add<Options>("Manhattan.Noise", options => (options.Distance, options.NoiseCluster) = (DistanceMetric.Manhattan, true));
        Add<Options>("Cosine", options => options.Distance = DistanceMetric.Cosine);
        Add<Options>("Cosine.Noise", options => (options.Distance, options.NoiseCluster) = (DistanceMetric.Cosine, true));
        Add<Options>("Known", options => options.KnownLabelColumnName = "Known");
        Add<Options>("Spatial", options => options.NeighborhoodColumnName = "Features");
        Add<FuzzyCMedoidsTrainer.Options>("Manhattan", options => options.Distance = DistanceMetric.Manhattan);
        Add<FuzzyCMedoidsTrainer.Options>("Cosine", options => options.Distance = DistanceMetric.Cosine);
        Add<GaussianMixtureTrainer.Options>(
            "Known", options => (options.KnownLabelColumnName, options.CovarianceType) = ("Known", CovarianceType.Tied));
        Add<KLFuzzyCMeansTrainer.Options>(
            "Known", options => (options.KnownLabelColumnName, options.CovarianceType) = ("Known", CovarianceType.Diagonal));
        Add<AutoFuzzyCMeansTrainer.Options>("Cosine", options => options.Distance = DistanceMetric.Cosine);
        Add<GustafsonKesselTrainer.Options>("Conditioned", options => (options.Shrinkage, options.MaximumConditionNumber) = (0.01, 3));
        Add<GaussianMixtureTrainer.Options>("Diagonal", options => options.CovarianceType = CovarianceType.Diagonal);
        Add<GaussianMixtureTrainer.Options>("Spherical", options => options.CovarianceType = CovarianceType.Spherical);
        Add<GaussianMixtureTrainer.Options>("Tied", options => options.CovarianceType = CovarianceType.Tied);
        Add<GaussianMixtureTrainer.Options>("Proportional", options => options.CovarianceType = CovarianceType.Proportional);
        Add<GaussianMixtureTrainer.Options>("Auto", options => options.CovarianceType = CovarianceType.Auto);
        Add<GaussianMixtureTrainer.Options>("LogDensity", options => options.LogDensityColumnName = "LogDensity");
        Add<KLFuzzyCMeansTrainer.Options>("Noise", options => options.NoiseCluster = true);
        Add<KLFuzzyCMeansTrainer.Options>("Hard", options => options.Lambda = 0);
        Add<KLFuzzyCMeansTrainer.Options>("Fuzzier", options => (options.Lambda, options.CovarianceType) = (3, CovarianceType.Diagonal));
        Add<FuzzyEMTrainer.Options>("Spherical", options => options.CovarianceType = CovarianceType.Spherical);
        Add<FuzzyEMTrainer.Options>("Prior", options => options.PriorDegreesOfFreedom = 3);
        Add<FuzzyEMTrainer.Options>("ExpectedValue", options => options.ExpectedValueColumnName = "ExpectedValue");
        Add<BayesianFuzzyClusteringTrainer.Options>("Even", options => (options.Alpha, options.Delta) = (1.3, 10));
        Add<BayesianFuzzyClusteringTrainer.Options>("Cores", options => options.Alpha = 0.95);
        Add<BayesianFuzzyClusteringTrainer.Options>("Hard", options => options.Fuzzifier = 1);
        Add<InfiniteBayesianFuzzyClusteringTrainer.Options>("Particles", options => options.Search = ClusterCountSearch.ParticleFilter);
        Add<BayesianPossibilisticCMeansTrainer.Options>("Pairs", options => options.WeightSpace = WeightSpace.Pairs);
        Add<FuzzyGraphClusteringTrainer.Options>(
            "Cosine.Noise", options => (options.Distance, options.NoiseCluster) = (DistanceMetric.Cosine, true));
        return all;

        void Add<T>(string variant, Action<T> vary) where T : FuzzyClusteringOptions
        {
            var method = methods.Single(method => method.GetParameters()[1].ParameterType == typeof(T));
            all.Add($"{method.Name}.{variant}", new(method, options => vary((T)options)));
        }
    }
}
