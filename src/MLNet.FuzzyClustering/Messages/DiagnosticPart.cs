namespace MLNet.FuzzyClustering;

/// <summary>
/// A piece of a <see cref="ClusteringDiagnostic.Message"/>, together with what it refers to. A program can use the parts to show the
/// message with its own names for the slots, or with values in its own units.
/// </summary>
public sealed class DiagnosticPart
{
    internal DiagnosticPart(
        DiagnosticPartKind kind, string text, int[]? indices = null, double value = double.NaN, bool isAdvice = false) =>
        (Kind, Text, Indices, Value, IsAdvice) = (kind, text, Array.AsReadOnly(indices ?? []), value, isAdvice);

    /// <summary>What the part refers to.</summary>
    public DiagnosticPartKind Kind { get; }

    /// <summary>The part as it appears in the message.</summary>
    public string Text { get; }

    /// <summary>
    /// The labels of clusters (counted from 1) or the indices of slots (counted from 0), depending on <see cref="Kind"/>. It is empty for a
    /// part that refers to neither.
    /// </summary>
    public IReadOnlyList<int> Indices { get; }

    /// <summary>The feature value or the distance, without the rounding of <see cref="Text"/>. It is NaN for other kinds of part.</summary>
    public double Value { get; }

    /// <summary>
    /// Whether the part belongs to the advice on what to do, which a program may want to replace with advice about its own settings.
    /// </summary>
    public bool IsAdvice { get; }

    /// <summary>Returns <see cref="Text"/>.</summary>
    public override string ToString() => Text;
}
