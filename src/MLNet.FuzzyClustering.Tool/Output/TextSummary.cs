using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using MLNet.FuzzyClustering.Tool.Modeling.SavedModels;
using MLNet.FuzzyClustering.Tool.Modeling.Training;
using Spectre.Console;

namespace MLNet.FuzzyClustering.Tool.Output;

/// <summary>
/// Prints the human-readable summary of a command. Nothing is parsed as Spectre's markup, because most of the output contains text from
/// the file.
/// </summary>
internal sealed class TextSummary(Terminal terminal)
{
    private const int MaxFeatures = 40, MaxOtherColumns = 10, NameWidth = 32;

    private static readonly Style Bold = new(decoration: Decoration.Bold);

    /// <summary>
    /// Prints the summary of <c>fit</c> or <c>auto</c>: the file, the features, the clusters' sizes and traits, their centers or
    /// typical values, the other columns, and the headline indices.
    /// </summary>
    public void Write(Fit fit)
    {
        var (outcome, descriptions) = (fit.Outcome, fit.Descriptions);
        Line(SummaryText.File(outcome.Table));
        Line(SummaryText.Used(fit.Space));
        Line(SummaryText.LeftOut(fit.Space));

        WriteHeading($"{Words.Count(outcome.Model.NumberOfClusters, "cluster")} by {SummaryText.Method(outcome.Model)}");
        Line(fit.CountEvidence?.Reason);
        WriteSizes(outcome.Scores, descriptions);
        Line(SummaryText.Medoids(fit));
        if (fit.Space is SavedSpace saved)
        {
            WriteHeading(SummaryText.Changes(saved));
            foreach (var change in outcome.Model.Summary.Changes)
                Line(change.ToString());
        }

        if (fit.Space is NumericSpace numeric)
            WriteCenters(fit, numeric, new Profiles(fit).MostDistinguishing(MaxFeatures));
        else
            WriteValues(descriptions, isClusteredOn: true, MaxFeatures);
        WriteValues(descriptions, isClusteredOn: false, MaxOtherColumns);
        foreach (var (title, words) in SummaryText.TopWords(descriptions))
        {
            WriteHeading(title);
            WriteTable("rl", [.. words.Select(string[] (list, c) => [$"{c + 1}", list])], hasHeader: false);
        }

        WriteIndices("Quality", SummaryText.Headlines(outcome.Metrics), entry => $"{entry.Value:F2}");
    }

    /// <summary>
    /// Prints the summary of <c>evaluate</c>: the file, the clusters' sizes, every validity index, and the agreement with any label.
    /// </summary>
    public void Write(Outcome outcome)
    {
        Line(SummaryText.File(outcome.Table));
        WriteHeading($"{Words.Count(outcome.Model.NumberOfClusters, "cluster")} by {SummaryText.Method(outcome.Model)}");
        WriteSizes(outcome.Scores);
        WriteIndices("Validity", IndexValue.Of(outcome.Metrics), entry => Words.Number(entry.Value));
        if (outcome.Table.Labels is { } labels)
        {
            string title = $"Agreement with {Words.Shorten(labels.Column.Name)}";
            WriteIndices(title, IndexValue.Of(outcome.Metrics.LabelAgreement), entry => Words.Number(entry.Value));
        }
    }

    /// <summary>Prints the clusters' sizes. With their descriptions, it adds a line for each of their strongest traits.</summary>
    public void WriteSizes(Scores scores, ClusterDescriptions? descriptions = null)
    {
        string Title(int c) => scores.ClassNames?[c] is { } name ? NameWithLabel(name, c + 1) : $"{c + 1}";
        string[] Row(int c) => [Title(c), $"{scores.Sizes[c]:N0}", Words.Percent((double)scores.Sizes[c] / scores.RowCount)];
        IEnumerable<string[]> WithTraits(int c) => SummaryText.Traits(descriptions[c]).Select(string[] (trait, line) =>
            line == 0 ? [.. Row(c), Words.Percent(descriptions[c].CoreShare), trait] : ["", "", "", "", trait]);
        var clusters = Enumerable.Range(0, scores.ClusterCount);
        terminal.Out.WriteLine();
        if (descriptions is null)
            WriteTable("rrr", [["cluster", "rows", "share"], .. clusters.Select(Row)]);
        else
            WriteTable("rrrrl", [["cluster", "rows", "share", "core", "what sets it apart"], .. clusters.SelectMany(WithTraits)]);
        Line(SummaryText.Noise(scores));
        Line(SummaryText.Core(descriptions));
    }

    /// <summary>Lists the files that were written, and prints the warnings last so that the user sees them.</summary>
    public void Finish(string[] written, IEnumerable<string> warnings)
    {
        if (written.Length > 0)
        {
            terminal.Out.WriteLine();
            Line($"Wrote {Words.List(written)}.");
        }

        terminal.Out.Flush();
        terminal.Warn(warnings);
    }

    public void Line(string? text)
    {
        if (text is not null)
            terminal.Write(new Text(Words.EscapeControls(text)));
    }

    private static string Heading(string? name, int label) =>
        name is null || name == $"Cluster {label}" ? $"cluster {label}" : NameWithLabel(name, label);

    private static string NameWithLabel(string name, int label) => $"{Words.Shorten(name, NameWidth)} ({label})";

    private void WriteCenters(Fit fit, NumericSpace space, int[] features)
    {
        var outcome = fit.Outcome;
        WriteHeading(SummaryText.Centers(fit) + (features.Length < outcome.Features.Count
            ? $" (the {features.Length} of {outcome.Features.Count:N0} features that differ most; --json has all)"
            : ""));
        WriteByCluster(
            Array.ConvertAll(features, j => outcome.Features[j]),
            [.. outcome.Centers.Select(
                string[] (_, c) =>
                    [Heading(outcome.Scores.ClassNames?[c], c + 1), .. features.Select(j => SummaryText.Center(fit, space, c, j))])]);
    }

    /// <summary>
    /// Prints the typical values and the shares of the columns that were clustered on, or of the others, if there are any.
    /// </summary>
    private void WriteValues(ClusterDescriptions descriptions, bool isClusteredOn, int maxColumns)
    {
        if (descriptions.GetTable(isClusteredOn, maxColumns) is not [_, ..] rows)
            return;
        WriteHeading(SummaryText.Values(descriptions, isClusteredOn, maxColumns));
        string[] titles = [.. descriptions.Select(cluster => Heading(cluster.Name, cluster.Label)), "all rows"];
        WriteByCluster(
            [.. rows.Select(row => row[0])], [.. titles.Select(string[] (title, c) => [title, .. rows.Select(row => row[c + 1])])]);
    }

    /// <summary>Prints a table with a column for each cluster. Columns that do not fit side by side continue in another table.</summary>
    /// <param name="titles">The title of each line.</param>
    /// <param name="columns">The heading of each column, followed by its cells.</param>
    private void WriteByCluster(string[] titles, string[][] columns)
    {
        string[] names = Array.ConvertAll(titles, title => Words.Shorten(title, NameWidth));
        int availableWidth = (terminal.Width ?? 140) - names.Max(name => name.GetCellWidth());
        foreach (var (index, part) in
            columns.Chunk(Math.Max(1, availableWidth / (2 + columns.Max(cells => cells.Max(cell => cell.Length))))).Index())
        {
            if (index > 0)
                terminal.Out.WriteLine();
            WriteTable("l" + new string('r', part.Length),
                [.. names.Prepend("").Select((name, i) => (string[])[name, .. part.Select(cells => cells[i])])]);
        }
    }

    private void WriteIndices(string title, IEnumerable<IndexValue> indices, Func<IndexValue, string> format)
    {
        string[][] rows =
            [.. indices.Select(entry => (string[])[entry.Title, format(entry), entry.WhyUndefined ?? entry.Interpretation])];
        if (rows.Length == 0)
            return;
        WriteHeading(title);
        WriteTable("lrl", rows, hasHeader: false);
    }

    private void WriteHeading(string text)
    {
        terminal.Out.WriteLine();
        terminal.Write(new Text(text, Bold));
    }

    /// <summary>Prints cells in aligned columns, of which only the last may wrap.</summary>
    /// <param name="alignments">One letter for each column: l to align it left, or r to align it right.</param>
    /// <param name="rows">The cells, as rows x columns.</param>
    /// <param name="hasHeader">Whether the first row is a header.</param>
    private void WriteTable(string alignments, string[][] rows, bool hasHeader = true)
    {
        var grid = new Grid();
        foreach (var (index, alignment) in alignments.Index())
        {
            grid.AddColumn(
                new GridColumn { Alignment = alignment == 'r' ? Justify.Right : Justify.Left, NoWrap = index < alignments.Length - 1 });
        }

        foreach (var (index, row) in rows.Index())
        {
            var style = hasHeader && index == 0 ? new Style(decoration: Decoration.Dim) : Style.Plain;
            grid.AddRow([.. row.Select(cell => new Text(Words.EscapeControls(cell), style))]);
        }

        terminal.Write(grid);
    }
}
