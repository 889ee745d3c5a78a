namespace MLNet.FuzzyClustering.Messages;

/// <summary>The things that a <see cref="MessageText"/> can refer to, in the words that every message uses for them.</summary>
internal static class Mention
{
    /// <summary>Gives "the feature column 'Features'". Pass "The" as the article at the start of a sentence.</summary>
    public static MessageText FeatureColumn(string name, string article = "the") =>
        new(new DiagnosticPart(DiagnosticPartKind.FeatureColumn, $"{article} feature column '{name}'"));

    /// <summary>Gives "clusters 2, 5", from labels that are counted from 1.</summary>
    public static MessageText Clusters(int[] labels) =>
        new(new DiagnosticPart(DiagnosticPartKind.Clusters, Enumerate("cluster", labels), labels));

    /// <summary>Gives "slots 0, 3 (counted from 0)", followed by "of the feature column 'Features'" if a column is named.</summary>
    /// <param name="slots">The indices.</param>
    /// <param name="noun">What one is called, such as "Slot" at the start of a sentence.</param>
    /// <param name="column">The name of the feature column, or null.</param>
    /// <param name="counting">How the indices are counted, or "both counted from 0" after the number of a row.</param>
    public static MessageText Slots(int[] slots, string noun = "slot", string? column = null, string counting = "counted from 0") =>
        new(new DiagnosticPart(
            DiagnosticPartKind.Slots, $"{Enumerate(noun, slots)} ({counting}){(column is null ? "" : $" of the feature column '{column}'")}",
            slots));

    public static MessageText FeatureValue(int slot, double value, int digits = 7) =>
        new(new DiagnosticPart(DiagnosticPartKind.FeatureValue, MessageFormat.Number(value, digits), [slot], value));

    public static MessageText FillValue(int slot, double value) =>
        new(new DiagnosticPart(DiagnosticPartKind.FillValue, MessageFormat.Exact(value), [slot], value));

    public static MessageText Distance(double value, int digits) =>
        new(new DiagnosticPart(DiagnosticPartKind.Distance, MessageFormat.Number(value, digits), value: value));

    private static string Enumerate(string noun, int[] numbers) =>
        $"{noun}{(numbers.Length == 1 ? "" : "s")} {MessageFormat.List(numbers)}";
}
