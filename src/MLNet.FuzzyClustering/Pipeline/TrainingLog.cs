using Microsoft.ML.Runtime;

namespace MLNet.FuzzyClustering.Pipeline;

/// <summary>Sends one fit's messages to <c>MLContext.Log</c>, and keeps its warnings for the summary.</summary>
internal sealed class TrainingLog(IChannel channel)
{
    private readonly List<string> _warnings = [];

    public IReadOnlyList<string> Warnings => _warnings;

    public void Info(string message) => channel.Info(MessageSensitivity.Unknown, "{0}", message);

    public void Warn(string message)
    {
        _warnings.Add(message);
        channel.Warning(MessageSensitivity.Unknown, "{0}", message);
    }
}
