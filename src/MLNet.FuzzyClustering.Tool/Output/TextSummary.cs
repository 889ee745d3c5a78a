using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Training;
using Spectre.Console;

namespace MLNet.FuzzyClustering.Tool.Output;

/// <summary>What a person reads. Nothing here is parsed as Spectre's markup, since most of it holds the file's own text.</summary>
internal sealed class TextSummary(Terminal terminal)
{
    private const int MostFeatures = 40, NameWidth = 32;

    private static readonly Style Bold = new(decoration: Decoration.Bold);

    public void Write(Fit fit)
    {
        var (outcome, profiles) = (fit.Outcome, new Profiles(fit));
        Line(Narration.File(outcome.Table));
        Line(Narration.Used(fit.Space));
        Line(Narration.LeftOut(fit.Space));

        Heading($"{Words.Count(outcome.Model.NumberOfClusters, "cluster")} by {Narration.Method(outcome.Model)}");
        Line(fit.Count?.Reason);
        WriteSizes(outcome.Scores, "what sets it apart (standard deviations from the mean)", profiles.Describe);
        WriteCenters(fit, profiles.MostTelling(MostFeatures));
        WriteMeasures("Quality", Narration.Headlines(outcome.Metrics), measure => $"{measure.Value:F2}");
    }

    public void Write(Outcome outcome)
    {
        Line(Narration.File(outcome.Table));
        Heading($"{Words.Count(outcome.Model.NumberOfClusters, "cluster")} by {Narration.Method(outcome.Model)}");
        WriteSizes(outcome.Scores);
        WriteMeasures("Validity", IndexValue.Of(outcome.Metrics), measure => Words.Number(measure.Value));
        if (outcome.Table.Labels is { } labels)
        {
            string title = $"Agreement with {Words.Short(labels.Column.Name)}";
            WriteMeasures(title, IndexValue.Of(outcome.Metrics.LabelAgreement), measure => Words.Number(measure.Value));
        }
    }

    public void WriteSizes(Scores scores, string? remarkTitle = null, Func<int, string>? remark = null)
    {
        string[] Row(int c) => [$"{c + 1}", $"{scores.Sizes[c]:N0}", Words.Percent((double)scores.Sizes[c] / scores.RowCount)];
        var clusters = Enumerable.Range(0, scores.ClusterCount);
        terminal.Out.WriteLine();
        if (remark is null)
            Table("rrr", [["cluster", "rows", "share"], .. clusters.Select(Row)]);
        else
            Table("rrrl", [["cluster", "rows", "share", remarkTitle!], .. clusters.Select(c => (string[])[.. Row(c), remark(c)])]);
        Line(Narration.Noise(scores));
    }

    /// <summary>The warnings come last, where they are seen.</summary>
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
            terminal.Write(new Text(Words.Visible(text)));
    }

    /// <summary>Clusters that do not fit side by side go on in another table.</summary>
    private void WriteCenters(Fit fit, int[] features)
    {
        var outcome = fit.Outcome;
        Heading(Narration.Centers(fit) + (features.Length < outcome.Features.Count
            ? $" (the {features.Length} of {outcome.Features.Count:N0} features that differ most; --json has all)"
            : ""));
        string[] names = Array.ConvertAll(features, j => Words.Short(outcome.Features[j], NameWidth));
        string[][] columns = [.. outcome.Centers.Select((_, c) =>
            (string[])[$"cluster {c + 1}", .. features.Select(j => Narration.Center(fit, c, j))])];
        int room = (terminal.Width ?? 140) - names.Max(name => name.GetCellWidth());
        foreach (var (index, part) in columns.Chunk(Math.Max(1, room / (2 + columns.Max(cells => cells.Max(cell => cell.Length))))).Index())
        {
            if (index > 0)
                terminal.Out.WriteLine();
            Table("l" + new string('r', part.Length),
                [.. names.Prepend("").Select((name, i) => (string[])[name, .. part.Select(cells => cells[i])])]);
        }
    }

    private void WriteMeasures(string title, IEnumerable<IndexValue> measures, Func<IndexValue, string> format)
    {
        string[][] rows =
            [.. measures.Select(measure => (string[])[measure.Title, format(measure), measure.WhyUndefined ?? measure.Scale])];
        if (rows.Length == 0)
            return;
        Heading(title);
        Table("lrl", rows, hasHeader: false);
    }

    private void Heading(string text)
    {
        terminal.Out.WriteLine();
        terminal.Write(new Text(text, Bold));
    }

    /// <param name="alignments">An l or an r for each column. Only the last column may wrap.</param>
    /// <param name="rows">The cells.</param>
    /// <param name="hasHeader">Whether the first row is one.</param>
    private void Table(string alignments, string[][] rows, bool hasHeader = true)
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
            grid.AddRow([.. row.Select(cell => new Text(Words.Visible(cell), style))]);
        }

        terminal.Write(grid);
    }
}
