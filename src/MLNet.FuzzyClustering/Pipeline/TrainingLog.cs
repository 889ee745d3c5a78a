using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;

namespace MLNet.FuzzyClustering.Pipeline;

/// <summary>Sends one fit's messages to <c>MLContext.Log</c>, and keeps its warnings for the summary.</summary>
internal sealed class TrainingLog(IChannel channel)
{
    private readonly List<string> _warnings = [];

    public IReadOnlyList<string> Warnings => _warnings;

    /// <summary>Gives a log to work that is not a trainer's.</summary>
    public static T Use<T>(ClusteringCatalog catalog, string name, Func<TrainingLog, T> work)
    {
        using var channel = CatalogUtils.GetEnvironment(catalog).Start(name);
        return work(new(channel));
    }

    public void Info(string message) => channel.Info(MessageSensitivity.Unknown, "{0}", message);

    public void Warn(string message)
    {
        _warnings.Add(message);
        channel.Warning(MessageSensitivity.Unknown, "{0}", message);
    }
}
