namespace MLNet.FuzzyClustering.Tests.Support;

internal static class Train
{
    public static ClusteringCatalog.ClusteringTrainers Catalog => new MLContext(seed: 1).Clustering.Trainers;

    /// <summary>Sets the options to take exactly so many iterations from a start.</summary>
    public static T Steps<T>(T options, double[][] start, int iterations) where T : FixedCountClusteringOptions
    {
        (options.InitialCenters, options.MaximumNumberOfIterations, options.OptimizationTolerance) = (start, iterations, 0);
        return options;
    }

    public static FuzzyCMeansTrainer Trainer(FuzzyCMeansTrainer.Options options) => Catalog.FuzzyCMeans(options);

    public static FuzzyClusteringTransformer<FuzzyCMeansModel> Stage(IDataView data, FuzzyCMeansTrainer.Options options) =>
        Trainer(options).Fit(data);

    public static FuzzyCMeansModel Model(IDataView data, FuzzyCMeansTrainer.Options options) => Stage(data, options).Model;

    /// <summary>What a fit sends to the context's log.</summary>
    public static string Log(IDataView data, FuzzyCMeansTrainer.Options options)
    {
        var (ml, lines) = (new MLContext(seed: 1), new List<string>());
        ml.Log += (_, entry) => lines.Add(entry.Message);
        ml.Clustering.Trainers.FuzzyCMeans(options).Fit(data);
        return string.Join('\n', lines);
    }

    /// <summary>The training rows, scored.</summary>
    public static IDataView AndScore(IDataView data, FuzzyCMeansTrainer.Options options) => Stage(data, options).Transform(data);
}
