using Microsoft.ML;
using Microsoft.ML.Data;
using Microsoft.ML.Runtime;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Pipeline.Training;

/// <summary>Sends one fit's messages to <c>MLContext.Log</c>, and keeps its warnings for the summary.</summary>
internal sealed class TrainingLog(IChannel? channel)
{
    private readonly List<ClusteringDiagnostic> _warnings = [];

    public IReadOnlyList<ClusteringDiagnostic> Warnings => _warnings;

    /// <summary>For a fit that serves only to check another.</summary>
    public static TrainingLog Silent() => new(channel: null);

    /// <summary>Gives a log to work that is not a trainer's.</summary>
    public static T Use<T>(ClusteringCatalog catalog, string name, Func<TrainingLog, T> work)
    {
        using var channel = CatalogUtils.GetEnvironment(catalog).Start(name);
        return work(new(channel));
    }

    public void Info(string message) => channel?.Info(MessageSensitivity.Unknown, "{0}", message);

    /// <param name="code">The kind of warning.</param>
    /// <param name="finding">What was found.</param>
    /// <param name="advice">What to do about it, or null if the finding already says so.</param>
    public void Warn(DiagnosticCode code, MessageText finding, MessageText? advice = null) =>
        Warn(new ClusteringDiagnostic(code, MessageText.Join(finding, advice)));

    public void Warn(ClusteringDiagnostic warning)
    {
        _warnings.Add(warning);
        channel?.Warning(MessageSensitivity.Unknown, "{0}", warning.Message);
    }
}
