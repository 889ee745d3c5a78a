using System.Globalization;
using System.Runtime.CompilerServices;

namespace MLNet.FuzzyClustering.Messages;

/// <summary>
/// The text of a diagnostic, kept as parts so that each <see cref="Mention"/> in it can still be identified. Write it as an interpolated
/// string, or as several joined by +.
/// </summary>
/// <remarks>
/// If one of the joined strings lacks its $, the compiler makes an ordinary string of them all, and the mentions are lost. A test of the
/// compiled library catches that.
/// </remarks>
[InterpolatedStringHandler]
internal sealed class MessageText
{
    private readonly List<DiagnosticPart> _parts;

    /// <summary>The compiler calls this for an interpolated string.</summary>
    public MessageText(int literalLength, int formattedCount) => _parts = new(formattedCount + Math.Sign(literalLength));

    public MessageText(params IEnumerable<DiagnosticPart> parts) => _parts = [.. parts];

    public IReadOnlyList<DiagnosticPart> Parts => _parts;

    public static implicit operator MessageText(string text) => new(new DiagnosticPart(DiagnosticPartKind.Text, text));

    public static MessageText operator +(MessageText first, MessageText second) => $"{first}{second}";

    /// <summary>Returns the same text with every part marked as advice on what to do.</summary>
    public static MessageText Advice(MessageText advice) =>
        new(advice._parts.Select(part => new DiagnosticPart(part.Kind, part.Text, [.. part.Indices], part.Value, isAdvice: true)));

    /// <summary>Returns the finding, followed by a space and the advice if there is any. The advice is marked as such.</summary>
    public static MessageText Join(MessageText finding, MessageText? advice) => advice is null ? finding : $"{finding} {Advice(advice)}";

    /// <summary>
    /// Returns the message of an exception, with its mentions if it is this library's. ML.NET wraps the errors of its worker threads in
    /// exceptions that say nothing, so the cause is taken from within.
    /// </summary>
    public static MessageText Of(Exception error) => ClusteringDiagnostic.Of(error) is { } diagnostic
        ? new MessageText(diagnostic.Parts)
        : error.GetBaseException().Message;

    public void AppendLiteral(string text) => Append(new(DiagnosticPartKind.Text, text));

    public void AppendFormatted(MessageText text) => text._parts.ForEach(Append);

    public void AppendFormatted<T>(T value) => AppendLiteral(Convert.ToString(value, CultureInfo.InvariantCulture) ?? "");

    /// <summary>Appends a part. Adjacent plain text is merged into one part, unless only one of the two is advice.</summary>
    private void Append(DiagnosticPart part)
    {
        if (part.Kind == DiagnosticPartKind.Text && _parts is [.., { Kind: DiagnosticPartKind.Text } last]
            && last.IsAdvice == part.IsAdvice)
        {
            _parts[^1] = new(DiagnosticPartKind.Text, last.Text + part.Text, isAdvice: part.IsAdvice);
        }
        else if (part.Text.Length > 0)
        {
            _parts.Add(part);
        }
    }
}
