using System.Globalization;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;

namespace MLNet.FuzzyClustering.Tool.Modeling.Messages;

/// <summary>Puts the library's warnings and errors, which speak of properties and slots, in terms of flags, columns and the file's units.</summary>
/// <param name="features">The name of each slot.</param>
/// <param name="space">The way back to the file's units, or null if the messages hold no values of the features.</param>
internal sealed class LibraryMessages(IReadOnlyList<string> features, FeatureSpace? space = null)
{
    private const int MostNamedFeatures = 12;

    /// <summary>Skipped rows are left out, because the tool reports them by their lines.</summary>
    public IEnumerable<string> Warnings(IEnumerable<ClusteringDiagnostic> warnings) =>
        warnings.Where(warning => warning.Code != DiagnosticCode.SkippedRows).Select(Translate);

    public string Translate(Exception error) => ClusteringDiagnostic.Of(error) is { } diagnostic ? Translate(diagnostic) : error.Message;

    /// <summary>Runs a call into the library, whose refusals are faults of the input.</summary>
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
        if (ToolAdvice.ReplaceMessage(diagnostic) is { } own)
            return own;

        string? advice = diagnostic.Code == DiagnosticCode.FillValue ? AdviseOnFillValues(diagnostic) : ToolAdvice.ReplaceAdvice(diagnostic);
        var firstAdvice = diagnostic.Parts.FirstOrDefault(part => part.IsAdvice);
        var names = new FlagNames(diagnostic.Message);
        string message = string.Concat(diagnostic.Parts.Select(part => part switch
        {
            { IsAdvice: true } when advice is not null => part == firstAdvice ? advice : "",
            { Kind: DiagnosticPartKind.Text } => names.Translate(part.Text),
            { Kind: DiagnosticPartKind.FeatureColumn } => $"{Article(part)} data",
            { Kind: DiagnosticPartKind.Slots } => NameFeatures(part),
            { Kind: DiagnosticPartKind.FeatureValue or DiagnosticPartKind.FillValue } when space is not null =>
                diagnostic.Parts.Any(other => other.Kind == DiagnosticPartKind.FillValue)
                    ? Format(FindInFile(part))
                    : Format(space.ToFileUnits(part.Indices[0], part.Value), "G4"),
            { Kind: DiagnosticPartKind.Distance } when space is { IsScaled: true } => $"{part.Text} (in standard deviations)",
            _ => part.Text,
        }));

        // An option at the start may have become "the start of --clusters".
        return char.ToUpperInvariant(message[0]) + message[1..];
    }

    private string NameFeatures(DiagnosticPart slots)
    {
        List<string> names =
            [.. slots.Indices.Take(MostNamedFeatures).Select(slot => Words.Quote(features.ElementAtOrDefault(slot) ?? Format(slot)))];
        if (slots.Indices.Count > MostNamedFeatures)
            names.Add("others");
        return $"{Article(slots)} feature{(names.Count > 1 ? "s" : "")} {Words.List(names)}";
    }

    private string? AdviseOnFillValues(ClusteringDiagnostic diagnostic) => space is null ? null : "name it with " + string.Join(
        ' ', diagnostic.Parts.Where(part => part.Kind == DiagnosticPartKind.FillValue).Select(part => $"--na={Format(FindInFile(part))}")) + ".";

    /// <summary>For a value that some row has. Scaling has rounded it, so it is looked up in its column.</summary>
    private double FindInFile(DiagnosticPart value)
    {
        int slot = value.Indices[0];
        double rounded = space!.ToFileUnits(slot, value.Value);
        return Enumerable.Range(0, space.Table.RowCount).Select(space.Features[slot].Typical).Where(double.IsFinite)
            .MinBy(cell => Math.Abs(cell - rounded));
    }
}
