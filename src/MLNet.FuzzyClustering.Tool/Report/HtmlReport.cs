using System.Text;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using MLNet.FuzzyClustering.Tool.Modeling.SavedModels;
using MLNet.FuzzyClustering.Tool.Modeling.Training;
using MLNet.FuzzyClustering.Tool.Output;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>
/// Writes the <c>--report</c> file: one HTML page with no scripts and no external resources. Its content security policy tells the
/// browser to allow neither.
/// </summary>
internal static class HtmlReport
{
    private const int MaxFeatures = 30;

    /// <summary>Builds the whole page, and writes it to <paramref name="destination"/> as UTF-8.</summary>
    public static void Write(Fit fit, Stream destination, Job job)
    {
        job.ShowStatus("Drawing the report");
        var (outcome, profiles) = (fit.Outcome, new Profiles(fit));
        string name = Words.Shorten(outcome.Table.Name), clusters = Words.Count(outcome.Model.NumberOfClusters, "cluster");
        Html page = $"""
            <!DOCTYPE html>
            <html lang="en"><head><meta charset="utf-8">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <meta name="viewport" content="width=device-width, initial-scale=1">
            <title>{clusters} in {name}</title>
            <style>{Style()}</style></head>
            <body><main>
            <h1>{clusters} in {name}</h1>
            <p class="lead">{Words.Count(outcome.Table.RowCount, "row")}, {Words.Count(outcome.Features.Count, "feature")},
            {SummaryText.Method(outcome.Model)}</p>
            <div class="tiles">{Html.Join(SummaryText.Headlines(outcome.Metrics).Select(Tile))}</div>
            {(outcome.Warnings.Count > 0 ? Warnings(outcome.Warnings) : Html.Empty)}
            {Html.Join(Sections(fit, profiles, job).Select(part => Html.Of($"<section><h2>{part.Title}</h2>\n{part.Body}</section>\n")))}
            </main></body></html>

            """;
        destination.Write(Encoding.UTF8.GetBytes(page.ToString()));
    }

    /// <summary>
    /// Returns the page's sections in order. The overlap needs two or more clusters, and the agreement needs a label. Any warnings stand at
    /// the top of the page instead of in a section.
    /// </summary>
    private static IEnumerable<(string Title, Html Body)> Sections(Fit fit, Profiles profiles, Job job)
    {
        var (outcome, scores) = (fit.Outcome, fit.Outcome.Scores);
        yield return ("The clusters", $"""
            {ReportTables.Sizes(scores, fit.Descriptions)}{Note(SummaryText.Noise(scores))}{Note(SummaryText.Core(fit.Descriptions))}
            {(fit.Space is not NumericSpace ? ReportTables.Values(fit, isClusteredOn: true, MaxFeatures) : Html.Empty)}
            {ReportTables.Values(fit, isClusteredOn: false, MaxFeatures)}{ReportTables.TopWords(fit.Descriptions)}
            """);
        if (fit.Space is SavedSpace saved)
        {
            var changes = outcome.Model.Summary.Changes.Select(change => Html.Of($"<li>{change.ToString()}</li>"));
            yield return (SummaryText.Changes(saved), $"<ul id=\"changes\">{Html.Join(changes)}</ul>");
        }

        yield return ("The rows", new PointsChart(fit, profiles).Draw());

        int[] features = profiles.MostDistinguishing(MaxFeatures);
        string? shown = features.Length < outcome.Features.Count
            ? $"These are the {features.Length} of {outcome.Features.Count:N0} features in which the centers differ most."
            : null;
        yield return ("Profiles of the centers", $"""
            {Note(shown)}{ProfileChart.Draw(fit, profiles, features)}
            {(fit.Space is NumericSpace numeric ? ReportTables.Centers(fit, numeric, profiles, features) : Html.Empty)}
            """);
        if (scores.ClusterCount > 1)
            yield return ("Overlap between clusters", OverlapChart.Draw(fit.Descriptions));
        if (outcome.Table.Labels is { } labels)
            yield return ($"Agreement with {Words.Shorten(labels.Column.Name)}", ReportTables.Classes(labels, scores));

        yield return ("The most ambiguous rows", ReportTables.Ambiguous(fit, profiles, job.Token));
        yield return fit.Stage.Model is AutoClusteringModel auto
            ? ("The models that were compared", Html.Of($"{Note(auto.Reason)}{ReportTables.Candidates(auto)}"))
            : ("The number of clusters", CurveCharts.DrawCount(fit));
        yield return ("Convergence", CurveCharts.DrawConvergence(outcome.Model.Summary));
        yield return ("The data", $"""
            {Note(SummaryText.File(outcome.Table))}
            {(fit.Space is PreparedSpace prepared ? ReportTables.Treatments(prepared) : Note(SummaryText.Used(fit.Space)))}
            {Note(SummaryText.LeftOut(fit.Space))}
            """);
        if (outcome.Warnings.Count == 0)
            yield return ("Warnings", Note("There are none."));

        var code = new CSharpSnippet(fit).Lines().Select(line => Html.Of($"{line}\n"));
        yield return ("The same in C#", $"<pre><code id=\"snippet\">{Html.Join(code)}</code></pre>");
    }

    private static Html Style()
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        return Html.Trusted(reader.ReadToEnd());
    }

    private static Html Note(string? text) => text is null ? Html.Empty : Html.Of($"<p class=\"note\">{text}</p>");

    private static Html Tile(IndexValue index) => $"<div><b>{index.Value:F2}</b>{index.Title}<small>{index.Interpretation}</small></div>";

    private static Html Warnings(IEnumerable<string> warnings) =>
        $"<aside id=\"warnings\"><h2>Warnings</h2><ul>{Html.Join(warnings.Select(warning => Html.Of($"<li>{warning}</li>")))}</ul></aside>";
}
