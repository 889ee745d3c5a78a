namespace MLNet.FuzzyClustering.Tool.Modeling.Results;

/// <summary>
/// The progress display and the cancellation token that are passed to every long step of a command. It also turns the library's progress
/// reports into status messages.
/// </summary>
/// <param name="ShowStatus">Shows a status message that says what is being done.</param>
/// <param name="Token">Cancels the work.</param>
internal sealed record Job(Action<string> ShowStatus, CancellationToken Token) : IProgress<TrainingProgress>, IProgress<ClusterTrial>
{
    public void Report(TrainingProgress value) => ShowStatus(value.Stage switch
    {
        TrainingStage.ChoosingCount => $"Choosing the count: tried {value.NumberOfClusters}",
        TrainingStage.Searching => $"Searching for {Words.Count(value.NumberOfClusters, "cluster")}: start {value.Run}",
        _ => $"Fitting {Words.Count(value.NumberOfClusters, "cluster")}: iteration {value.Iteration}",
    });

    public void Report(ClusterTrial value) => ShowStatus($"Choosing the count: tried {value.NumberOfClusters}");
}
