using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;

namespace MLNet.FuzzyClustering.Pipeline.Training;

/// <summary>Sends one fit's messages to <c>MLContext.Log</c>, and keeps its warnings for the summary.</summary>
internal sealed class TrainingLog(IChannel? channel)
{
    private readonly List<string> _warnings = [], _dataWarnings = [];

    public IReadOnlyList<string> Warnings => _warnings;

    /// <inheritdoc cref="TrainingSummary.DataWarnings"/>
    public IReadOnlyList<string> DataWarnings => _dataWarnings;

    /// <summary>For a fit that serves only to check another.</summary>
    public static TrainingLog Silent() => new(channel: null);

    /// <summary>Gives a log to work that is not a trainer's.</summary>
    public static T Use<T>(ClusteringCatalog catalog, string name, Func<TrainingLog, T> work)
    {
        using var channel = CatalogUtils.GetEnvironment(catalog).Start(name);
        return work(new(channel));
    }

    public void Info(string message) => channel?.Info(MessageSensitivity.Unknown, "{0}", message);

    public void Warn(string message)
    {
        _warnings.Add(message);
        channel?.Warning(MessageSensitivity.Unknown, "{0}", message);
    }

    /// <summary>A warning that is also one of the <see cref="DataWarnings"/>.</summary>
    public void WarnOfData(string message)
    {
        _dataWarnings.Add(message);
        Warn(message);
    }
}
