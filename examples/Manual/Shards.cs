using Microsoft.ML;
using MLNet.FuzzyClustering;

namespace Manual;

/// <summary>From distributed.md. It is only compiled: examples/Distributed runs a cluster.</summary>
internal static class Shards
{
    public static void Configure(ISiloBuilder silo, Dictionary<string, string> files)
    {
        silo.AddFuzzyClusteringShards(name => files.TryGetValue(name, out string? path)
            ? new MLContext().Data.LoadFromBinary(path)
            : throw new KeyNotFoundException($"There is no shard '{name}'."));
    }

    public static async Task<ITransformer> TrainAsync(MLContext ml, IGrainFactory cluster)
    {
        var stage = await ml.Clustering.Trainers.FuzzyCMeans(numberOfClusters: 4).FitAsync(cluster, ["january", "february", "march"]);
        return stage;
    }
}
