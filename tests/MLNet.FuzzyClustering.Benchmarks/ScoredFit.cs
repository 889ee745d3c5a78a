namespace MLNet.FuzzyClustering.Benchmarks;

/// <summary>A fit, how long it took, and the adjusted Rand index of its labels against the classes.</summary>
internal sealed record ScoredFit(FuzzyClusteringModel Model, double Rand, double Seconds)
{
    public static ScoredFit Of(IEstimator<FuzzyClusteringTransformer> trainer, LabeledRows data)
    {
        var view = data.AsSingles().Cached();
        FuzzyClusteringTransformer? stage = null;
        double time = Clock.Milliseconds(() => stage = trainer.Fit(view));
        return new(stage!.Model, Agreement.AdjustedRand(data.Classes, stage.Transform(view).Labels()), time / 1000);
    }

    public static ScoredFit Auto(LabeledRows data, int seed = 1) =>
        Of(new MLContext(seed).Clustering.Trainers.AutoFuzzyCMeans(), data);

    public static ScoredFit AtTrueCount(LabeledRows data, int seed = 1) =>
        Of(new MLContext(seed).Clustering.Trainers.FuzzyCMeans(numberOfClusters: data.NumberOfClasses), data);
}
