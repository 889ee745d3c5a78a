using MLNet.FuzzyClustering.Tool.Modeling.Plans;

namespace MLNet.FuzzyClustering.Tool.Modeling.Messages;

/// <summary>The command line's own words for the diagnostics whose advice is about C#.</summary>
internal static class ToolAdvice
{
    private const string OtherRange = "Give another range, as in --clusters 2..30.";
    private const string NameMissingValues = "If the extreme values stand for missing ones, name them with --na";

    /// <summary>A whole message in place of the library's, or null.</summary>
    public static string? ReplaceMessage(ClusteringDiagnostic diagnostic) => diagnostic.Code switch
    {
        DiagnosticCode.NoRowsToEvaluate => "No row can be scored. Fill in the missing values.",

        // The tool always gives a feature column, so a criterion lacks one only if its rows do not differ.
        DiagnosticCode.CriterionUndefined when Names(diagnostic, nameof(ClusterSweepOptions.FeatureColumnName)) =>
            "Nearly all rows are the same, so no count can be chosen. Give a count, as in --clusters 2.",
        _ => null,
    };

    /// <summary>Advice in place of the library's, or null if that only needs its options named as flags.</summary>
    public static string? ReplaceAdvice(ClusteringDiagnostic diagnostic) => diagnostic.Code switch
    {
        DiagnosticCode.CountAtMinimum => OtherRange,
        DiagnosticCode.CountAtMaximum when Advises(diagnostic, nameof(ClusterSweepOptions.MaximumNumberOfClusters)) => OtherRange,
        DiagnosticCode.CountDisagreesWithGroups => "Give the number of groups with --clusters.",
        DiagnosticCode.NoClusters => "Check that the features are the right ones.",
        DiagnosticCode.GroupWithoutCluster => "Ask for more clusters, or set it apart with --algorithm fcm and --noise.",
        DiagnosticCode.PrecisionLoss => $"{NameMissingValues}; otherwise cluster the far groups of rows separately.",
        DiagnosticCode.InvalidValue when Advises(diagnostic, nameof(double.NaN)) => $"{NameMissingValues}.",
        DiagnosticCode.UnsuitableCriterion => Algorithm.All.FirstOrDefault(algorithm => Advises(diagnostic, algorithm.Method)) is { } other
            ? $"For a second opinion, run --algorithm {other.Name} alone."
            : "Use --criterion bic.",
        DiagnosticCode.UninformativeFeature when Advises(diagnostic, nameof(FuzzyEMTrainer.Options.PriorScales)) =>
            "Give --prior-degrees to keep the variance from shrinking, or ask for fewer clusters.",
        _ when Advises(diagnostic, "ReplaceMissingValues") => "Fill them in, or use an algorithm that takes --missing use.",
        _ when Advises(diagnostic, "ProjectToPrincipalComponents") =>
            "Choose fewer features with --features, or use --covariance diagonal with an algorithm that takes it."
            + (diagnostic.Code == DiagnosticCode.TooFewRowsInCluster ? " Or ask for fewer clusters, or remove the outliers." : ""),
        _ => null,
    };

    private static bool Names(ClusteringDiagnostic diagnostic, string identifier) => FlagNames.SplitWords(diagnostic.Message).Contains(identifier);

    private static bool Advises(ClusteringDiagnostic diagnostic, string identifier) =>
        diagnostic.Parts.Any(part => part.IsAdvice && FlagNames.SplitWords(part.Text).Contains(identifier));
}
