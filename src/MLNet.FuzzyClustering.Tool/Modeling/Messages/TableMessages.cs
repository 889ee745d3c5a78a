using System.Globalization;
using MLNet.FuzzyClustering.Tool.Input;

namespace MLNet.FuzzyClustering.Tool.Modeling.Messages;

/// <summary>Words the warnings and errors of <c>FeaturizeTable</c> for the command line, with the flags that settle them.</summary>
internal static class TableMessages
{
    /// <summary>Fits the stage, and reports an error about the columns as one in the user's input.</summary>
    public static TableFeaturizingTransformer Guard(Table table, Func<TableFeaturizingTransformer> fit)
    {
        try
        {
            return fit();
        }
        catch (Exception error) when (ClusteringDiagnostic.Of(error) is { } diagnostic)
        {
            throw new ToolException($"{table.Name}: " + (diagnostic.Code, (error as ArgumentException)?.ParamName) switch
            {
                (DiagnosticCode.NothingToCluster, _) => $"{Finding(diagnostic)} "
                    + (diagnostic.Columns.Any(name => table.Columns.Find(name)?.IsNumeric == true)
                        ? "To use a column of numbers anyway, name it with --numeric."
                        : "Text is clustered on as categories, so its values have to repeat."),
                (_, nameof(TableFeaturizingOptions.StandardizeRows)) =>
                    $"--scale-rows needs two or more numeric columns, but there is only {Names(diagnostic)}.",
                (_, nameof(TableFeaturizingOptions.Treatments)) =>
                    $"{Names(diagnostic)} cannot be a category, because none of its values is in 1% of the rows and in two or more. "
                    + "Leave it out with --ignore.",
                _ => $"{Finding(diagnostic)} Rescale it.",
            });
        }
    }

    /// <summary>Translates a warning.</summary>
    /// <param name="warning">The library's warning.</param>
    /// <param name="isPrepared">Whether the command has the flags that set a treatment.</param>
    /// <param name="isLeftOut">Whether the columns that it names have been left out.</param>
    public static string Translate(ClusteringDiagnostic warning, bool isPrepared, bool isLeftOut)
    {
        string names = Names(warning), one = warning.Columns.Count == 1 ? names : "COL", any = warning.Columns.Count == 1 ? "it" : "one";
        string use = !isPrepared ? "list the columns with --features"
            : warning.Code is DiagnosticCode.LikelyOutcome or DiagnosticCode.NearlyConstantFlag ? $"give --categorical {one}"
            : $"give --numeric {one}";
        return $"{Finding(warning)} " + warning.Code switch
        {
            DiagnosticCode.RowsDifferInLevel => $"To cluster them by their shapes, {(isPrepared ? "give" : "run auto with")} --scale-rows.",
            DiagnosticCode.DominatesProfile => $"If {any} is no part of the profile, give --numeric {one} or --ignore {one}.",
            DiagnosticCode.ColumnLeftOut => $"To keep the frequent values of {any}, give --categorical {one}.",

            // The flag applies to every column, and others may well have true zeros.
            DiagnosticCode.FillValue => warning.Parts.First(part => part.Kind == DiagnosticPartKind.FillValue).Value is not 0 and var value
                ? $"If so, give --na={value.ToString(CultureInfo.InvariantCulture)}."
                : "If so, empty those cells, or give --na=0 if no column has true zeros.",
            DiagnosticCode.LikelyOutcome when isLeftOut =>
                $"To compare the clusters with {any}, give --label {one}. To cluster on it, {use}.",
            _ when isLeftOut => $"To cluster on {any}, {use}.",
            DiagnosticCode.LikelyOutcome => $"If so, give --label {one} or --ignore {one}. If not, {use}.",
            DiagnosticCode.LikelyCode =>
                $"If {any} should not shape the clusters, give --ignore {one}, or --label {one} for known classes. "
                + (isPrepared ? $"Otherwise give --categorical {one} or --numeric {one}." : "To take codes as categories, run auto."),
            _ => $"Unless {any} should shape the clusters, give --ignore {one}. If it should, {use}.",
        };
    }

    private static string Names(ClusteringDiagnostic diagnostic) => string.Join(' ', diagnostic.Columns.Select(Words.Quote));

    /// <summary>Returns the message without its advice, and with the columns' names quoted as the tool quotes them.</summary>
    private static string Finding(ClusteringDiagnostic diagnostic) => string.Concat(diagnostic.Parts.Where(part => !part.IsAdvice)
        .Select(part => part.Kind == DiagnosticPartKind.Column ? Words.Shorten(part.Text) : part.Text.Replace('\'', '"'))).TrimEnd();
}
