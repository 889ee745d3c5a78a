using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using MLNet.FuzzyClustering.Tool.Modeling.SavedModels;
using MLNet.FuzzyClustering.Tool.Modeling.Training;

namespace MLNet.FuzzyClustering.Tool.Output;

/// <summary>Builds the sentences that both the terminal's summary and the report show.</summary>
internal static class SummaryText
{
    private const int MaxTraits = 3;

    /// <summary>Describes the file: its name, its number of rows, and the format and layout that were detected.</summary>
    public static string File(Table table)
    {
        var (header, skipped) = (table.Layout.Header, table.SkippedLines);
        return $"{Words.Shorten(table.Name)}: {Words.Count(table.RowCount, "row")} ({table.Source.Description}"
            + (table.DecimalMark == ',' && table.IsMarkKnown ? ", decimal comma" : "")
            + (header is null ? ", no header"
                : table.Layout.LowestHeader is { } lowest
                    ? $", header on {Words.Lines(Enumerable.Range(header.Line, lowest.Line - header.Line + 1))}"
                : header.Line > 1 ? $", header on line {header.Line}"
                : "")
            + (skipped.Length > 0 ? $", skipped {Words.Lines(skipped)}" : "")
            + ").";
    }

    /// <summary>Lists the columns that were used, and says how.</summary>
    public static string Used(FeatureSpace space)
    {
        if (space is PreparedSpace prepared)
        {
            return $"Used {Words.Count(prepared.Columns.Count, "column")}: " + string.Join("; ", prepared.Columns.GroupBy(Treatment)
                .Select(same => $"{Words.List(same.Select(column => Words.Shorten(column.Name)), maxItems: 40)} ({same.Key})")) + ".";
        }

        var features = space.Choice.Features;
        string scaling = space switch
        {
            SavedSpace saved => $"prepared as in {Words.Shorten(saved.Model.Name)}",
            NumericSpace { IsScaled: true } => "standardized",
            _ => "not scaled",
        };
        return $"Used {Words.Count(features.Count, "feature")}, {scaling}: "
            + Words.List(features.Select(feature => Words.Shorten(feature.Name) + (feature.IsPrecise ? ""
                : $" ({string.Join(", ", feature.Columns.Select(column => Words.Shorten(column.Name)))})")), maxItems: 40) + ".";
    }

    /// <summary>Says in a few words what the preparation does with a column.</summary>
    public static string Treatment(FeaturizedColumn column) => column.Treatment switch
    {
        ColumnTreatment.Number => "standardized",
        ColumnTreatment.Logarithm => "on a logarithmic scale",
        ColumnTreatment.Flag => "as two values",
        ColumnTreatment.TickBox => "as ticked or blank",
        ColumnTreatment.Category => "as categories",
        ColumnTreatment.NumberAndCategory => "both as numbers and as categories",
        ColumnTreatment.Profile => "standardized within each row",
        _ => "not scaled",
    } + (column.Weight == 1 ? "" : $", with a weight of {column.Weight}");

    /// <summary>Returns the strongest traits of a cluster, or else one line that says why it has none.</summary>
    public static string[] Traits(ClusterDescription cluster) => [.. cluster.Traits.Take(MaxTraits).Select(trait => $"{trait}")
        .DefaultIfEmpty(cluster.NumberOfRows == 0 ? "no row belongs most to it" : "no single column sets it apart")];

    /// <summary>Lists each column of free text that has top words, with those of every cluster.</summary>
    public static IEnumerable<(string Title, string[] Words)> TopWords(ClusterDescriptions clusters) =>
        from column in clusters.AllRows.Index()
        where clusters.Any(cluster => cluster.Columns[column.Index].TopWords.Count > 0)
        select ($"Top words of {Words.Shorten(column.Item.Name)}",
            clusters.Select(cluster => string.Join(", ", cluster.Columns[column.Index].TopWords)).ToArray());

    /// <summary>Returns the title of the table of the columns that were clustered on, or of the others.</summary>
    public static string Values(ClusterDescriptions clusters, bool isClusteredOn, int maxColumns)
    {
        var columns =
            clusters.AllRows.Where(column => column.IsClusteredOn == isClusteredOn && column.Kind != ColumnSummaryKind.Text).ToList();
        return (isClusteredOn ? "Typical values" : "Columns that were not clustered on")
            + (columns.Exists(column => column.Kind == ColumnSummaryKind.Number) ? ": the median, and the middle half of the rows" : "")
            + (columns.Count > maxColumns ? $" (the {maxColumns} of {columns.Count:N0} columns that differ most)" : "");
    }

    /// <summary>Lists the columns that were left out and why, or returns null if every column was used.</summary>
    public static string? LeftOut(FeatureSpace space) => !space.Choice.LeftOut.Any() ? null : "Left out: " + string.Join("; ",
        space.Choice.LeftOut.GroupBy(left => left.Reason)
            .Select(same => $"{Words.List(same.Select(left => Words.Shorten(left.Column.Name)), maxItems: 40)} ({same.Key})")) + ".";

    /// <summary>Names the model's algorithm, and its fuzzifier if it has one.</summary>
    public static string Method(FuzzyClusteringModel model) =>
        Algorithm.Of(model).Title
        + (model.GetType().GetProperty("Fuzzifier")?.GetValue(model) is double fuzzifier ? $" with a fuzzifier of {fuzzifier:0.##}" : "");

    /// <summary>Says how many rows belong to the noise cluster, or returns null if the model has none.</summary>
    public static string? Noise(Scores scores) => scores.NoiseRows is not { } rows ? null
        : $"Of those, {Words.Count(rows, "row")} ({Words.Percent((double)rows / scores.RowCount)}) "
            + $"{(rows == 1 ? "belongs" : "belong")} more to the noise than to any cluster.";

    /// <summary>Says which lines of the file are the medoids, or returns null if the model has none.</summary>
    public static string? Medoids(Fit fit) => fit.MedoidLines is not { } lines ? null
        : $"The medoids, in the order of the clusters, are on these lines: {string.Join(", ", lines)}.";

    /// <summary>Says what the core of a cluster is, or returns null if there are no descriptions.</summary>
    public static string? Core(ClusterDescriptions? clusters) => clusters is null ? null
        : $"The core is the share of a cluster's rows whose membership in it is at least {clusters.CoreThreshold}.";

    public static string Centers(Fit fit) => fit.HasDirections ? "Centers, as directions of length 1" : "Centers, in the file's units";

    /// <summary>Formats one coordinate of a center, with as many digits as the feature's standard deviation calls for.</summary>
    public static string Center(Fit fit, NumericSpace space, int cluster, int feature) =>
        Words.Number(fit.Outcome.Centers[cluster][feature], fit.HasDirections ? double.NaN : space.Spreads[feature].Deviation);

    /// <summary>
    /// Returns the headline indices, which can be interpreted without another fit to compare them with: the fuzzy silhouette, the modified
    /// partition coefficient and, with a label, the adjusted Rand index. Those that are undefined are left out.
    /// </summary>
    public static IEnumerable<IndexValue> Headlines(FuzzyClusteringMetrics metrics) =>
        IndexValue.Of(metrics).Take(2).Concat(IndexValue.Of(metrics.LabelAgreement).Take(1)).Where(index => !double.IsNaN(index.Value));

    /// <summary>The heading over what became of each cluster in a retraining.</summary>
    public static string Changes(SavedSpace space) => $"Changes from {Words.Shorten(space.Model.Name)}, with moves in the model's units";
}
