using MLNet.FuzzyClustering.Tool.Modeling.Plans;

namespace MLNet.FuzzyClustering.Tool.Modeling.Messages;

/// <summary>The texts that <see cref="LibraryMessages"/> substitutes where the library's advice only makes sense in C#.</summary>
internal static class ToolAdvice
{
    private const string OtherRange = "Give another range, as in --clusters 2..30.";
    private const string NameMissingValues = "If the extreme values stand for missing ones, name them with --na";

    /// <summary>Returns a text that replaces the library's whole message, or null to keep the message.</summary>
    public static string? ReplaceMessage(ClusteringDiagnostic diagnostic) => diagnostic.Code switch
    {
        DiagnosticCode.NoRowsToEvaluate => "No row can be scored. Fill in the missing values.",

        // The tool always passes a feature column, so this error can name that option only if the rows do not differ.
        DiagnosticCode.CriterionUndefined when MessageMentions(diagnostic, nameof(ClusterSweepOptions.FeatureColumnName)) =>
            "Nearly all rows are the same, so no count can be chosen. Give a count, as in --clusters 2.",
        _ => null,
    };

    /// <summary>Returns a text that replaces the library's advice, or null if it is enough to rename the options in it to flags.</summary>
    public static string? ReplaceAdvice(ClusteringDiagnostic diagnostic) => diagnostic.Code switch
    {
        DiagnosticCode.CountAtMinimum => OtherRange,
        DiagnosticCode.CountAtMaximum when AdviceMentions(diagnostic, nameof(ClusterSweepOptions.MaximumNumberOfClusters)) => OtherRange,
        DiagnosticCode.CountDisagreesWithGroups => "Give the number of groups with --clusters.",
        DiagnosticCode.UnsuitableModel => "Leave that flag out, or fit without --from.",
        DiagnosticCode.NoClusters => "Check that the features are the right ones.",
        DiagnosticCode.GroupWithoutCluster => "Ask for more clusters, or set it apart with --algorithm fcm and --noise.",
        DiagnosticCode.PrecisionLoss => $"{NameMissingValues}; otherwise cluster the far groups of rows separately.",
        DiagnosticCode.InvalidValue when AdviceMentions(diagnostic, nameof(double.NaN)) => $"{NameMissingValues}.",
        DiagnosticCode.UnsuitableCriterion =>
            Algorithm.All.FirstOrDefault(algorithm => AdviceMentions(diagnostic, algorithm.Method)) is { } other
                ? $"For a second opinion, run --algorithm {other.Name} alone."
                : "Use --criterion bic.",
        DiagnosticCode.UninformativeFeature when AdviceMentions(diagnostic, nameof(FuzzyEMTrainer.Options.PriorScales)) =>
            "Give --prior-degrees to keep the variance from shrinking, or ask for fewer clusters.",
        _ when AdviceMentions(diagnostic, "ReplaceMissingValues") => "Fill them in, or use an algorithm that takes --missing use.",
        _ when AdviceMentions(diagnostic, "ProjectToPrincipalComponents") =>
            "Choose fewer features with --features, or use --covariance diagonal with an algorithm that takes it."
            + (diagnostic.Code == DiagnosticCode.TooFewRowsInCluster ? " Or ask for fewer clusters, or remove the outliers." : ""),
        _ => null,
    };

    private static bool MessageMentions(ClusteringDiagnostic diagnostic, string identifier) =>
        FlagNames.SplitWords(diagnostic.Message).Contains(identifier);

    private static bool AdviceMentions(ClusteringDiagnostic diagnostic, string identifier) =>
        diagnostic.Parts.Any(part => part.IsAdvice && FlagNames.SplitWords(part.Text).Contains(identifier));
}
