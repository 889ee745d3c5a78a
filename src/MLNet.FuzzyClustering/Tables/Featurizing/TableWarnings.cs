using MLNet.FuzzyClustering.Messages;

namespace MLNet.FuzzyClustering.Tables.Featurizing;

/// <summary>Words the warnings of <c>FeaturizeTable</c>. Columns that have the same fault share one warning.</summary>
internal static class TableWarnings
{
    private const string IfMeant = "To use it without this warning, give it a treatment in Treatments.";

    public static ClusteringDiagnostic RowsDifferInLevel => Warning(
        DiagnosticCode.RowsDifferInLevel,
        "The rows differ mostly in their overall level, so the clusters will mostly be levels.",
        "To cluster the rows by their shapes, set StandardizeRows.");

    /// <summary>Warns of the columns that can give no feature.</summary>
    public static IEnumerable<ClusteringDiagnostic> OfLeftOut(IEnumerable<FeaturizedColumn> columns) =>
        columns.GroupBy(column => column.Reason, column => column.Name).Select(names => Warning(
            DiagnosticCode.ColumnLeftOut,
            $"{Subject([.. names], "is", "are")} left out as {names.Key}.",
            names.Key.EndsWith("values", StringComparison.Ordinal)
                ? "Turn free text into numbers with Transforms.Text.FeaturizeText, and numbers that are loaded as text with ConvertType. "
                    + "To keep more categories, lower MinimumCategoryShare and raise MaximumNumberOfCategories."
                : names.Key == FieldPlanner.ConstantOrBlank ? "If a blank means \"no\" there, make the column a TickBox in Treatments."
                : null));

    /// <summary>Warns of the suspect columns.</summary>
    /// <param name="suspicions">The doubts.</param>
    /// <param name="isLeftOut">Whether the column of a doubt has been left out for it.</param>
    public static IEnumerable<ClusteringDiagnostic> Of(IEnumerable<Suspicion> suspicions, Func<Suspicion, bool> isLeftOut) => suspicions
        .GroupBy(suspicion => (suspicion.Code, suspicion.Value, IsLeftOut: isLeftOut(suspicion)), suspicion => suspicion.Field.Name)
        .Select(names => names.Key.IsLeftOut
            ? Warning(names.Key.Code, $"{Finding(names.Key.Code, [.. names], default)}, and {(names.Count() > 1 ? "are" : "is")} left out.",
                "To use such a column, give it a treatment in Treatments.")
            : Warning(names.Key.Code, $"{Finding(names.Key.Code, [.. names], names.Key.Value)}.", Advice(names.Key.Code, names.Key.Value)));

    private static MessageText Finding(DiagnosticCode code, string[] names, double value) => code switch
    {
        DiagnosticCode.LikelyYear => Subject(names, "looks", "look") + " like years or dates",
        DiagnosticCode.LikelyRunningNumber => Subject(names, "counts", "count") + " up from row to row, as a running number does",
        DiagnosticCode.LikelyOutcome => Subject(names, "looks", "look") + " like codes for classes, or like an outcome",
        DiagnosticCode.NearlyConstantFlag => Subject(names, "has", "have") + " the same one of two values in nearly every row",
        DiagnosticCode.LikelyCode => Subject(names, "has", "have") + " whole numbers that may be codes",
        DiagnosticCode.VariantSpellings => Subject(names, "has", "have") + " values that differ only in case or in the spaces around them",
        DiagnosticCode.DominatesProfile =>
            Subject(names, "is", "are") + " so much larger than the other numbers that standardized rows hardly differ in those",
        _ => Subject(names, "has", "have") + " the value " + Mention.FillValue(value)
            + ", which stands apart from the others and may be a code for missing values",
    };

    private static string Advice(DiagnosticCode code, double value) => code switch
    {
        DiagnosticCode.FillValue when value == 0 =>
            "ML.NET's text loader reads an empty cell as 0 unless MissingRealsAsNaNs is set, and a DataFrame gives 0 for null. Give blanks "
            + "as NaN. If it is a true value, set the column's treatment.",
        DiagnosticCode.FillValue => "If so, replace it with NaN before this stage. If it is a true value, set the column's treatment.",
        DiagnosticCode.VariantSpellings =>
            "They count as different categories. If they are not, use Transforms.Text.NormalizeText first. If they are, make the column a "
            + "Category in Treatments.",
        DiagnosticCode.DominatesProfile => "If such a column is no part of the profile, make it a Number in Treatments, or leave it out.",
        DiagnosticCode.LikelyCode =>
            "Say in Treatments whether such a column is a Category or a Number, or leave it out if it should not shape the clusters.",
        _ => $"Leave such a column out unless it should shape the clusters: DescribeClusters reports on it either way. {IfMeant}",
    };

    private static MessageText Subject(string[] names, string singularVerb, string pluralVerb) => names.Length == 1
        ? (MessageText)$"The column {Mention.Columns(names)} {singularVerb}"
        : (MessageText)$"The columns {Mention.Columns(names)} {pluralVerb}";

    private static ClusteringDiagnostic Warning(DiagnosticCode code, MessageText finding, string? advice) =>
        new(code, advice is null ? finding : MessageText.Join(finding, advice));
}
