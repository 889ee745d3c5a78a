namespace MLNet.FuzzyClustering.Messages;

/// <summary>
/// Creates the exceptions that users see. Each is of a standard type, and carries its <see cref="ClusteringDiagnostic"/>.
/// </summary>
internal static class Errors
{
    /// <summary>Creates the exception for data that cannot be used.</summary>
    public static InvalidOperationException InvalidOperation(DiagnosticCode code, MessageText message, Exception? cause = null) =>
        Create(code, message, text => new InvalidOperationException(text, cause));

    public static ArgumentException Argument(DiagnosticCode code, MessageText message, string? parameter) =>
        Create(code, message, text => new ArgumentException(text, parameter));

    public static ArgumentOutOfRangeException OutOfRange(DiagnosticCode code, MessageText message, string parameter) =>
        Create(code, message, text => new ArgumentOutOfRangeException(parameter, text));

    /// <summary>
    /// Creates an exception of any type by calling <paramref name="create"/> with the message, and attaches the diagnostic to it.
    /// </summary>
    public static T Create<T>(DiagnosticCode code, MessageText message, Func<string, T> create) where T : Exception
    {
        var diagnostic = new ClusteringDiagnostic(code, message);
        var exception = create(diagnostic.Message);
        exception.Data[ClusteringDiagnostic.DataKey] = diagnostic;
        return exception;
    }
}
