using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Training;
using Spectre.Console;

namespace MLNet.FuzzyClustering.Tool.Output;

/// <summary>
/// Prints the human-readable summary of a command. Nothing is parsed as Spectre's markup, because most of the output contains text from
/// the file.
/// </summary>
internal sealed class TextSummary(Terminal terminal)
{
    private const int MaxFeatures = 40, NameWidth = 32;

    private static readonly Style Bold = new(decoration: Decoration.Bold);

    /// <summary>
    /// Prints the summary of <c>fit</c>: the file, the features, the clusters' sizes and centers, and the headline indices.
    /// </summary>
    public void Write(Fit fit)
    {
        var (outcome, profiles) = (fit.Outcome, new Profiles(fit));
        Line(SummaryText.File(outcome.Table));
        Line(SummaryText.Used(fit.Space));
        Line(SummaryText.LeftOut(fit.Space));

        WriteHeading($"{Words.Count(outcome.Model.NumberOfClusters, "cluster")} by {SummaryText.Method(outcome.Model)}");
        Line(fit.CountEvidence?.Reason);
        WriteSizes(outcome.Scores, "what sets it apart (standard deviations from the mean)", profiles.Describe);
        WriteCenters(fit, profiles.MostDistinguishing(MaxFeatures));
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

    public void WriteSizes(Scores scores, string? remarkTitle = null, Func<int, string>? remark = null)
    {
        string[] Row(int c) => [$"{c + 1}", $"{scores.Sizes[c]:N0}", Words.Percent((double)scores.Sizes[c] / scores.RowCount)];
        var clusters = Enumerable.Range(0, scores.ClusterCount);
        terminal.Out.WriteLine();
        if (remark is null)
            WriteTable("rrr", [["cluster", "rows", "share"], .. clusters.Select(Row)]);
        else
            WriteTable("rrrl", [["cluster", "rows", "share", remarkTitle!], .. clusters.Select(c => (string[])[.. Row(c), remark(c)])]);
        Line(SummaryText.Noise(scores));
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

    /// <summary>
    /// Prints the centers, with a column for each cluster. Clusters that do not fit side by side continue in another table.
    /// </summary>
    private void WriteCenters(Fit fit, int[] features)
    {
        var outcome = fit.Outcome;
        WriteHeading(SummaryText.Centers(fit) + (features.Length < outcome.Features.Count
            ? $" (the {features.Length} of {outcome.Features.Count:N0} features that differ most; --json has all)"
            : ""));
        string[] names = Array.ConvertAll(features, j => Words.Shorten(outcome.Features[j], NameWidth));
        string[][] columns = [.. outcome.Centers.Select((_, c) =>
            (string[])[$"cluster {c + 1}", .. features.Select(j => SummaryText.Center(fit, c, j))])];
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
