namespace MLNet.FuzzyClustering.Messages;

/// <summary>
/// Creates the parts of a <see cref="MessageText"/> that refer to a column, clusters, slots or a value, so that every message words them
/// alike and a program can find them in <see cref="ClusteringDiagnostic.Parts"/>.
/// </summary>
internal static class Mention
{
    /// <summary>Returns "the feature column 'Features'". Pass "The" as the article at the start of a sentence.</summary>
    public static MessageText FeatureColumn(string name, string article = "the") =>
        new(new DiagnosticPart(DiagnosticPartKind.FeatureColumn, $"{article} feature column '{name}'"));

    /// <summary>Returns the name of a table's column in quotes.</summary>
    public static MessageText Column(string name) => $"'{new MessageText(new DiagnosticPart(DiagnosticPartKind.Column, name))}'";

    /// <summary>
    /// Returns "'a', 'b' and 'c'". A list of more than 20 names is cut short, and ends with the number of those left out.
    /// </summary>
    public static MessageText Columns(IReadOnlyList<string> names, string conjunction = "and")
    {
        const int Shown = 20;
        MessageText[] items =
            [.. names.Take(Shown).Select(Column), .. names.Count > Shown ? [$"{names.Count - Shown} more"] : Array.Empty<MessageText>()];
        return items.Length == 1 ? items[0] : items[..^1].Aggregate((list, item) => list + ", " + item) + $" {conjunction} " + items[^1];
    }

    /// <summary>Returns a suspected code for missing values in a table's column. It is shown without rounding.</summary>
    public static MessageText FillValue(double value) =>
        new(new DiagnosticPart(DiagnosticPartKind.FillValue, MessageFormat.Exact(value), value: value));

    /// <summary>Returns "row 7". The sentence has to say that it is counted from 0.</summary>
    public static MessageText Row(long position) =>
        new(new DiagnosticPart(DiagnosticPartKind.Row, FormattableString.Invariant($"row {position}"), value: position));

    /// <summary>Returns "clusters 2, 5", from labels that are counted from 1.</summary>
    public static MessageText Clusters(int[] labels) =>
        new(new DiagnosticPart(DiagnosticPartKind.Clusters, NounWithNumbers("cluster", labels), labels));

    /// <summary>Returns "slots 0, 3 (counted from 0)", followed by "of the feature column 'Features'" if a column is named.</summary>
    /// <param name="slots">The indices of the slots.</param>
    /// <param name="noun">The singular word for a slot, such as "Slot" at the start of a sentence.</param>
    /// <param name="column">The name of the feature column, or null.</param>
    /// <param name="counting">The note in parentheses. Pass "both counted from 0" if the sentence also gives the number of a row.</param>
    public static MessageText Slots(int[] slots, string noun = "slot", string? column = null, string counting = "counted from 0") =>
        new(new DiagnosticPart(
            DiagnosticPartKind.Slots,
            $"{NounWithNumbers(noun, slots)} ({counting}){(column is null ? "" : $" of the feature column '{column}'")}",
            slots));

    /// <summary>Returns a value of a slot, in the user's units, rounded to <paramref name="digits"/> significant digits.</summary>
    public static MessageText FeatureValue(int slot, double value, int digits = 7) =>
        new(new DiagnosticPart(DiagnosticPartKind.FeatureValue, MessageFormat.Number(value, digits), [slot], value));

    /// <summary>Returns a suspected code for missing values. It is shown without rounding.</summary>
    public static MessageText FillValue(int slot, double value) =>
        new(new DiagnosticPart(DiagnosticPartKind.FillValue, MessageFormat.Exact(value), [slot], value));

    /// <summary>Returns a distance in the user's units, rounded to <paramref name="digits"/> significant digits.</summary>
    public static MessageText Distance(double value, int digits) =>
        new(new DiagnosticPart(DiagnosticPartKind.Distance, MessageFormat.Number(value, digits), value: value));

    private static string NounWithNumbers(string noun, int[] numbers) =>
        $"{noun}{(numbers.Length == 1 ? "" : "s")} {MessageFormat.List(numbers)}";
}
