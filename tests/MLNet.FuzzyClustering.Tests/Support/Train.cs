namespace MLNet.FuzzyClustering.Tests.Support;

internal static class Train
{
    public static FuzzyCMeansTrainer Trainer(FuzzyCMeansTrainer.Options options) =>
        new MLContext(seed: 1).Clustering.Trainers.FuzzyCMeans(options);

    public static FuzzyClusteringTransformer<FuzzyCMeansModel> Stage(IDataView data, FuzzyCMeansTrainer.Options options) =>
        Trainer(options).Fit(data);

    public static FuzzyCMeansModel Model(IDataView data, FuzzyCMeansTrainer.Options options) => Stage(data, options).Model;

    /// <summary>The training rows, scored.</summary>
    public static IDataView AndScore(IDataView data, FuzzyCMeansTrainer.Options options) => Stage(data, options).Transform(data);
}
