using System.Text.Encodings.Web;
using System.Text.Json;
using System.Text.Json.Nodes;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using MLNet.FuzzyClustering.Tool.Modeling.SavedModels;
using MLNet.FuzzyClustering.Tool.Modeling.Training;

namespace MLNet.FuzzyClustering.Tool.Output;

/// <summary>Writes the object that <c>--json</c> prints. Other programs rely on the names of its members.</summary>
internal static class JsonSummary
{
    private const int MaxTraits = 10;

    /// <summary>
    /// Writes the outcome as indented JSON, with null for a number that is not finite. <paramref name="fit"/> is null for <c>evaluate</c>,
    /// whose object then has no "leftOut", "reason", "traits" or "treatments".
    /// </summary>
    public static void Write(TextWriter writer, Outcome outcome, Fit? fit = null, DriftCheck? drift = null)
    {
        var metrics = ToObject(IndexValue.Of(outcome.Metrics));
        if (outcome.Metrics.LabelAgreement is { } agreement)
            metrics["labelAgreement"] = ToObject(IndexValue.Of(agreement));

        var summary = new JsonObject
        {
            ["algorithm"] = outcome.Algorithm.Name,
            ["clusters"] = outcome.Model.NumberOfClusters,
            ["rows"] = outcome.Table.RowCount,
            ["features"] = Array(outcome.Features, name => name),
            ["centers"] = Array(outcome.Centers, center => Array(center, Number)),
            ["sizes"] = Array(outcome.Scores.Sizes, size => size),
            ["unclusteredRows"] = outcome.Scores.Unclustered,
            ["metrics"] = metrics,
            ["warnings"] = Array(outcome.Warnings, warning => warning),
        };
        if (outcome.Scores.ClassNames is not null)
            summary["clusterNames"] = Array(outcome.Model.ClusterNames, name => name);
        if (fit?.MedoidLines is { } lines)
            summary["medoidLines"] = Array(lines, line => line);

        if (fit is null)
        {
            summary["drift"] = drift is null ? null : new JsonObject
            {
                ["hasDrifted"] = drift.Metrics.HasDrifted,
                ["columns"] = Array(drift.Columns, name => name),
                ["unfamiliarShare"] = Number(drift.Metrics.UnfamiliarShare),
            };
        }
        else
        {
            summary["changes"] = Array(outcome.Model.Summary.Changes, change => new JsonObject
            {
                ["kind"] = Words.KebabCase($"{change.Kind}"),
                ["cluster"] = change.Label,
                ["previousCluster"] = change.PreviousLabel,
                ["movement"] = Number(change.Movement),
                ["keptShare"] = Number(change.KeptShare),
            });
            summary["leftOut"] =
                Array(fit.Space.Choice.LeftOut, left => new JsonObject { ["column"] = left.Column.Name, ["reason"] = left.Reason });
            summary["reason"] = fit.CountEvidence?.Reason;
            summary["traits"] = Array(fit.Descriptions, cluster => Array(cluster.Traits.Take(MaxTraits), trait => new JsonObject
            {
                ["column"] = trait.ColumnName,
                ["strength"] = trait.Strength,
                ["text"] = trait.ToString(),
            }));
            summary["treatments"] = Array((fit.Space as PreparedSpace)?.Columns ?? [], column => new JsonObject
            {
                ["column"] = column.Name,
                ["treatment"] = Words.KebabCase($"{column.Treatment}"),
                ["reason"] = column.Reason,
            });
        }

        // The encoder escapes control characters. Each line then also has the characters that reverse text escaped, in a form that is
        // valid JSON.
        string json =
            summary.ToJsonString(new() { WriteIndented = true, NewLine = "\n", Encoder = JavaScriptEncoder.UnsafeRelaxedJsonEscaping });
        foreach (string line in json.Split('\n'))
            writer.WriteLine(Words.EscapeControls(line));
    }

    private static JsonNode? Number(double value) => double.IsFinite(value) ? value : null;

    private static JsonArray Array<T>(IEnumerable<T> items, Func<T, JsonNode?> convert) => [.. items.Select(convert)];

    private static JsonObject ToObject(IndexValue[] indices) =>
        new(indices.Select(index => KeyValuePair.Create(JsonNamingPolicy.CamelCase.ConvertName(index.Name), Number(index.Value))));
}
