using System.Globalization;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;

namespace MLNet.FuzzyClustering.Tool.Modeling.Messages;

/// <summary>
/// Translates the library's warnings and errors for the command line. Properties become flags, slots become the names of features, and
/// scaled values are converted to the file's units.
/// </summary>
/// <param name="features">The name of the feature in each slot.</param>
/// <param name="space">Converts values back to the file's units. It is null if the messages hold no values of the features.</param>
internal sealed class LibraryMessages(IReadOnlyList<string> features, FeatureSpace? space = null)
{
    private const int MaxNamedFeatures = 12;

    /// <summary>Translates the warnings, except the one about skipped rows, which the tool itself reports by line number.</summary>
    public IEnumerable<string> Warnings(IEnumerable<ClusteringDiagnostic> warnings) =>
        warnings.Where(warning => warning.Code != DiagnosticCode.SkippedRows).Select(Translate);

    public string Translate(Exception error) => ClusteringDiagnostic.Of(error) is { } diagnostic ? Translate(diagnostic) : error.Message;

    /// <summary>Runs a call into the library, and reports its exceptions about arguments or data as errors in the user's input.</summary>
    public T Guard<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (Exception error) when (error is ArgumentException or InvalidOperationException)
        {
            throw new ToolException(Translate(error));
        }
    }

    private static string Article(DiagnosticPart part) => char.IsUpper(part.Text[0]) ? "The" : "the";

    private static string Format(double value, string? format = null) => value.ToString(format, CultureInfo.InvariantCulture);

    private string Translate(ClusteringDiagnostic diagnostic)
    {
        if (ToolAdvice.ReplaceMessage(diagnostic) is { } replacement)
            return replacement;

        string? advice =
            diagnostic.Code == DiagnosticCode.FillValue ? AdviseOnFillValues(diagnostic) : ToolAdvice.ReplaceAdvice(diagnostic);
        var firstAdvice = diagnostic.Parts.FirstOrDefault(part => part.IsAdvice);
        var names = new FlagNames(diagnostic.Message);
        string message = string.Concat(diagnostic.Parts.Select(part => part switch
        {
            { IsAdvice: true } when advice is not null => part == firstAdvice ? advice : "",
            { Kind: DiagnosticPartKind.Text } => names.Translate(part.Text),
            { Kind: DiagnosticPartKind.FeatureColumn } => $"{Article(part)} data",
            { Kind: DiagnosticPartKind.Slots } => NameFeatures(part),
            { Kind: DiagnosticPartKind.Row } when space is not null => $"line {space.Table.LineOf((int)part.Value)}",
            { Kind: DiagnosticPartKind.FeatureValue or DiagnosticPartKind.FillValue } when space is not null =>
                diagnostic.Parts.Any(other => other.Kind == DiagnosticPartKind.FillValue)
                    ? Format(FindInFile(part))
                    : Format(space.ToFileUnits(part.Indices[0], part.Value), "G4"),
            { Kind: DiagnosticPartKind.Distance } when space?.DistanceUnit is { } unit => $"{part.Text} (in {unit})",
            _ => part.Text,
        }));

        // The message is capitalized again, because an option at its start may have become a phrase such as "the start of --clusters".
        return char.ToUpperInvariant(message[0]) + message[1..];
    }

    private string NameFeatures(DiagnosticPart slots)
    {
        List<string> names =
            [.. slots.Indices.Take(MaxNamedFeatures).Select(slot => Words.Quote(features.ElementAtOrDefault(slot) ?? Format(slot)))];
        if (slots.Indices.Count > MaxNamedFeatures)
            names.Add("others");
        return $"{Article(slots)} feature{(names.Count > 1 ? "s" : "")} {Words.List(names)}";
    }

    /// <summary>Advises declaring the suspected fill values (numbers such as -999 that stand for missing data) with <c>--na</c>.</summary>
    private string? AdviseOnFillValues(ClusteringDiagnostic diagnostic) => space is null ? null : "name it with " + string.Join(
        ' ', diagnostic.Parts.Where(part => part.Kind == DiagnosticPartKind.FillValue)
            .Select(part => $"--na={Format(FindInFile(part))}")) + ".";

    /// <summary>
    /// Returns the exact number in the file for a value that the library took from a row. Scaling has rounded the value, so the nearest
    /// one in its column is looked up.
    /// </summary>
    private double FindInFile(DiagnosticPart value)
    {
        int slot = value.Indices[0];
        double rounded = space!.ToFileUnits(slot, value.Value);
        return Enumerable.Range(0, space.Table.RowCount).Select(row => space.FileValue(row, slot)).Where(double.IsFinite)
            .MinBy(cell => Math.Abs(cell - rounded));
    }
}
