using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Plans;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using MLNet.FuzzyClustering.Tool.Modeling.Training;

namespace MLNet.FuzzyClustering.Tool.Output;

/// <summary>Builds the sentences that both the terminal's summary and the report show.</summary>
internal static class SummaryText
{
    /// <summary>Describes the file: its name, its number of rows, and the format and layout that were detected.</summary>
    public static string File(Table table)
    {
        var (header, skipped) = (table.Layout.Header, table.Layout.SkippedLines);
        return $"{Words.Shorten(table.Name)}: {Words.Count(table.RowCount, "row")} ({table.Source.Description}"
            + (table.DecimalMark == ',' && table.IsMarkKnown ? ", decimal comma" : "")
            + (header is null ? ", no header" : header.Line > 1 ? $", header on line {header.Line}" : "")
            + (skipped.Length > 0 ? $", skipped line{(skipped.Length > 1 ? "s" : "")} {Words.List(skipped.Select(line => $"{line}"))}" : "")
            + ").";
    }

    /// <summary>Lists the features, and says whether they were standardized.</summary>
    public static string Used(FeatureSpace space) =>
        $"Used {Words.Count(space.Features.Count, "feature")}, {(space.IsScaled ? "standardized" : "not scaled")}: "
        + Words.List(space.Features.Select(feature => Words.Shorten(feature.Name) + (feature.IsPrecise ? ""
            : $" ({string.Join(", ", feature.Columns.Select(column => Words.Shorten(column.Name)))})")), maxItems: 40) + ".";

    /// <summary>Lists the columns that were left out and why, or returns null if every column was used.</summary>
    public static string? LeftOut(FeatureSpace space) => space.Choice.LeftOut.Count == 0 ? null : "Left out: " + string.Join("; ",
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

    public static string Centers(Fit fit) => fit.HasDirections ? "Centers, as directions of length 1" : "Centers, in the file's units";

    /// <summary>Formats one coordinate of a center, with as many digits as the feature's standard deviation calls for.</summary>
    public static string Center(Fit fit, int cluster, int feature) =>
        Words.Number(fit.Outcome.Centers[cluster][feature], fit.HasDirections ? double.NaN : fit.Space.Spreads[feature].Deviation);

    /// <summary>
    /// Returns the headline indices, which can be interpreted without another fit to compare them with: the fuzzy silhouette, the modified
    /// partition coefficient and, with a label, the adjusted Rand index. Those that are undefined are left out.
    /// </summary>
    public static IEnumerable<IndexValue> Headlines(FuzzyClusteringMetrics metrics) =>
        IndexValue.Of(metrics).Take(2).Concat(IndexValue.Of(metrics.LabelAgreement).Take(1)).Where(index => !double.IsNaN(index.Value));
}
