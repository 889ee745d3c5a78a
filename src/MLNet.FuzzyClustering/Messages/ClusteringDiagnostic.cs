using System.Collections.ObjectModel;
using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering;

/// <summary>A warning or an error in a form that a program can act on: a code, a message, and the clusters and slots it concerns.</summary>
public sealed class ClusteringDiagnostic
{
    /// <summary>The key under which an exception's <see cref="Exception.Data"/> holds its diagnostic.</summary>
    internal const string DataKey = "MLNet.FuzzyClustering.Diagnostic";

    internal ClusteringDiagnostic(DiagnosticCode code, MessageText message)
    {
        (Code, Parts) = (code, Array.AsReadOnly<DiagnosticPart>([.. message.Parts]));
        Message = string.Concat(Parts.Select(part => part.Text));
        (Clusters, Slots) = (CollectIndices(DiagnosticPartKind.Clusters), CollectIndices(DiagnosticPartKind.Slots));
        Columns = Array.AsReadOnly<string>([.. Parts.Where(part => part.Kind == DiagnosticPartKind.Column).Select(part => part.Text)]);
    }

    /// <summary>The kind of warning or error. Test this, and not the message, whose wording may change.</summary>
    public DiagnosticCode Code { get; }

    /// <summary>What was found and what to do about it, in English.</summary>
    public string Message { get; }

    /// <summary>The labels of the clusters that the message names, from 1 and in its order. The list may be empty.</summary>
    public IReadOnlyList<int> Clusters { get; }

    /// <summary>
    /// The slots of the feature column that the message names, from 0 and in its order. The list may be empty, and is not paired with
    /// <see cref="Clusters"/>. If several slots have a fault, most messages name only one of them.
    /// </summary>
    public IReadOnlyList<int> Slots { get; }

    /// <summary>The input columns that a message of <c>FeaturizeTable</c> names, in its order. The list may be empty.</summary>
    public IReadOnlyList<string> Columns { get; }

    /// <summary>The message split into parts. Concatenating their texts gives <see cref="Message"/>.</summary>
    public IReadOnlyList<DiagnosticPart> Parts { get; }

    /// <summary>Finds the diagnostic of an error that this library threw, even if ML.NET or a task has wrapped the exception.</summary>
    /// <returns>The outermost diagnostic, or null if the error is not this library's, is a null argument, or is a cancellation.</returns>
    /// <param name="exception">The exception that was caught.</param>
    public static ClusteringDiagnostic? Of(Exception exception)
    {
        ArgumentNullException.ThrowIfNull(exception);
        return exception.Data[DataKey] as ClusteringDiagnostic ?? exception switch
        {
            AggregateException several => several.InnerExceptions.Select(Of).FirstOrDefault(diagnostic => diagnostic is not null),
            { InnerException: { } inner } => Of(inner),
            _ => null,
        };
    }

    /// <summary>Returns the code, a colon and the message.</summary>
    public override string ToString() => $"{Code}: {Message}";

    /// <summary>Returns this diagnostic with other labels for the clusters that it mentions.</summary>
    internal ClusteringDiagnostic Renumber(Func<int, int> toNewLabel) => new(Code, new MessageText(Parts.Select(part =>
    {
        if (part.Kind != DiagnosticPartKind.Clusters)
            return part;
        int[] labels = [.. part.Indices.Select(toNewLabel).Order()];
        return new(part.Kind, Mention.Clusters(labels).Parts[0].Text, labels, isAdvice: part.IsAdvice);
    })));

    private ReadOnlyCollection<int> CollectIndices(DiagnosticPartKind kind) =>
        Array.AsReadOnly<int>([.. Parts.Where(part => part.Kind == kind).SelectMany(part => part.Indices).Distinct()]);
}
