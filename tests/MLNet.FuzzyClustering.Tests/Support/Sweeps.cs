namespace MLNet.FuzzyClustering.Tests.Support;

internal static class Sweeps
{
    public static ClusterSweepResult Of(IDataView data, ClusterSweepOptions? options = null, double? fuzzifier = null)
    {
        var clustering = new MLContext(seed: 1).Clustering;
        return clustering.SweepClusterCount(
            data, count => clustering.Trainers.FuzzyCMeans(numberOfClusters: count, fuzzifier: fuzzifier), options);
    }

    public static FuzzyClusteringTransformer<AutoFuzzyCMeansModel> Auto(IDataView data, AutoFuzzyCMeansTrainer.Options? options = null) =>
        new MLContext(seed: 1).Clustering.Trainers.AutoFuzzyCMeans(options ?? new()).Fit(data);
}
