namespace MLNet.FuzzyClustering.Tool.Modeling.Results;

/// <summary>The value of one validity index or one index of agreement with a label, as the summaries and the report show it.</summary>
/// <param name="Name">The name of the index's property in the library.</param>
/// <param name="Value">The value, or NaN if it is undefined.</param>
/// <param name="Interpretation">A hint on how to read the value, such as "larger is better".</param>
/// <param name="WhyUndefined">The reason why the value is undefined, or null if it is defined.</param>
internal sealed record IndexValue(string Name, double Value, string Interpretation, string? WhyUndefined)
{
    private const string Larger = "larger is better", Smaller = "smaller is better";

    public string Title => TitleOf(Name);

    /// <summary>Returns the title that the user sees for the name of an index or a criterion, such as "Xie-Beni" for "XieBeni".</summary>
    public static string TitleOf(string name) => name switch
    {
        "ChenLinkens" => "Chen-Linkens",
        "CompensatedChenLinkens" => "Compensated Chen-Linkens",
        "XieBeni" => "Xie-Beni",
        "XieBeniKnee" => "Knee of Xie-Beni",
        "FukuyamaSugeno" => "Fukuyama-Sugeno",
        "ZahidSC" => "Zahid's SC",
        "SphericalBic" => "Spherical BIC",
        "Pbmf" or "Bic" or "Aic" => name.ToUpperInvariant(),
        "RandIndex" => "Rand index",
        "AdjustedRandIndex" => "Adjusted Rand index",
        "FuzzyAdjustedRandIndex" => "Fuzzy adjusted Rand index",
        "FowlkesMallows" => "Fowlkes-Mallows",
        "EarthMoversDistance" => "Earth mover's distance",
        _ => name[0] + Words.KebabCase(name)[1..].Replace('-', ' '),
    };

    /// <summary>Returns the 13 validity indices. The first three are the most informative without another fit to compare with.</summary>
    public static IndexValue[] Of(FuzzyClusteringMetrics metrics) => Read(
        metrics, metrics.UndefinedReasons,
        (nameof(metrics.FuzzySilhouette), "1 is far apart, 0 is touching"),
        (nameof(metrics.ModifiedPartitionCoefficient), "1 is crisp, 0 is all alike"),
        (nameof(metrics.XieBeni), Smaller),
        (nameof(metrics.PartitionCoefficient), Larger),
        (nameof(metrics.PartitionEntropy), Smaller),
        (nameof(metrics.ChenLinkens), Larger),
        (nameof(metrics.CompensatedChenLinkens), Larger),
        (nameof(metrics.Kwon), Smaller),
        (nameof(metrics.FukuyamaSugeno), Smaller),
        (nameof(metrics.ZahidSC), Larger),
        (nameof(metrics.Pbmf), Larger),
        (nameof(metrics.FuzzyHypervolume), Smaller),
        (nameof(metrics.PartitionDensity), Larger));

    /// <summary>
    /// Returns the indices of agreement with a label, or none if there is no label. The first is the most informative on its own.
    /// </summary>
    public static IndexValue[] Of(PartitionComparison? agreement) => agreement is null ? [] : Read(
        agreement, agreement.UndefinedReasons,
        (nameof(agreement.AdjustedRandIndex), "1 is the label's own partition, 0 is chance"),
        (nameof(agreement.NormalizedMutualInformation), Larger),
        (nameof(agreement.RandIndex), Larger),
        (nameof(agreement.Jaccard), Larger),
        (nameof(agreement.FowlkesMallows), Larger),
        (nameof(agreement.FuzzyAdjustedRandIndex), Larger),
        (nameof(agreement.EarthMoversDistance), Smaller));

    private static IndexValue[] Read(
        object source, IReadOnlyDictionary<string, string> reasons, params (string Name, string Interpretation)[] wanted) =>
        Array.ConvertAll(wanted, entry => new IndexValue(
            entry.Name, (double)source.GetType().GetProperty(entry.Name)!.GetValue(source)!, entry.Interpretation,
            reasons.GetValueOrDefault(entry.Name)));
}
