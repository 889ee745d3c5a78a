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

    /// <summary>Creates a log that sends nothing to <c>MLContext.Log</c>, for a fit that serves only to check another.</summary>
    public static TrainingLog Silent() => new(channel: null);

    /// <summary>Runs work that does not belong to a trainer, such as a sweep, with a log of its own.</summary>
    public static T Use<T>(ClusteringCatalog catalog, string name, Func<TrainingLog, T> work)
    {
        using var channel = CatalogUtils.GetEnvironment(catalog).Start(name);
        return work(new(channel));
    }

    public void Info(string message) => channel?.Info(MessageSensitivity.Unknown, "{0}", message);

    /// <summary>Logs a warning, and keeps it for the summary.</summary>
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
