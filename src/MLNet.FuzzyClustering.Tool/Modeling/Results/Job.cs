namespace MLNet.FuzzyClustering.Tool.Modeling.Results;

/// <summary>What long work needs from its surroundings.</summary>
/// <param name="Show">Says what is being done, to whoever is watching.</param>
/// <param name="Token">Stops it.</param>
internal sealed record Job(Action<string> Show, CancellationToken Token) : IProgress<TrainingProgress>, IProgress<ClusterTrial>
{
    public void Report(TrainingProgress value) => Show(value.Stage switch
    {
        TrainingStage.ChoosingCount => $"Choosing the count: tried {value.NumberOfClusters}",
        TrainingStage.Searching => $"Searching for {Words.Count(value.NumberOfClusters, "cluster")}: start {value.Run}",
        _ => $"Fitting {Words.Count(value.NumberOfClusters, "cluster")}: iteration {value.Iteration}",
    });

    public void Report(ClusterTrial value) => Show($"Choosing the count: tried {value.NumberOfClusters}");
}
