using MLNet.FuzzyClustering.Tool.Input;
using MLNet.FuzzyClustering.Tool.Modeling.Results;
using MLNet.FuzzyClustering.Tool.Modeling.Rows;
using MLNet.FuzzyClustering.Tool.Modeling.Training;
using MLNet.FuzzyClustering.Tool.Output;

namespace MLNet.FuzzyClustering.Tool.Report;

/// <summary>Builds the report's tables. Each has a limit on its size, so that the page stays small.</summary>
internal static class ReportTables
{
    private const int MaxClusters = 100, MaxClasses = 20, MaxTreatments = 60, ShownColumns = 6;

    // The widths of a cell and of a row in the table of ambiguous rows, in characters.
    private const int CellLength = 24, RowLength = 80;

    /// <summary>
    /// Returns a cluster's name with a dot in its color. <paramref name="cluster"/> is numbered from 0, and the name from 1.
    /// </summary>
    public static Html Chip(int cluster) => Chip(cluster, "Cluster ");

    public static Html Sizes(Scores scores, ClusterDescriptions descriptions) => Table(
        "sizes",
        $"<th></th><th>Rows</th><th>Share</th><th>Core</th><th class=\"text\">What sets it apart</th>",
        Clusters(scores).Select(c => Html.Of($"""
            <th class="text">{Chip(c)}{Words.EscapeControls(scores.ClassNames?[c] is { } name ? $" ({name})" : "")}</th>
            <td>{scores.Sizes[c]:N0}</td><td>{Words.Percent((double)scores.Sizes[c] / scores.RowCount)}</td>
            <td>{Words.Percent(descriptions[c].CoreShare)}</td>
            <td class="text wraps">{Traits(descriptions[c])}</td>
            """)));

    public static Html Candidates(AutoClusteringModel model) => Table(
        "candidates",
        $"<th class=\"text\">Model</th><th>Clusters</th><th>Separated groups</th><th>Score</th><th></th>",
        model.Candidates.Select(candidate => Html.Of($"""
            <th class="text">{candidate.Family.ToString()} {candidate.CovarianceType.ToString()}</th><td>{candidate.NumberOfClusters}</td>
            <td>{candidate.NumberOfSeparatedGroups}</td><td>{Math.Round(candidate.Score, 2) + 0:F2}</td>
            <td class="text">{(candidate.IsChosen ? "chosen" : "")}</td>
            """)));

    private static Html Traits(ClusterDescription cluster) =>
        Html.Join(SummaryText.Traits(cluster).Select(trait => Html.Of($"<div>{Words.EscapeControls(trait)}</div>")));

    /// <summary>
    /// Builds the table of typical values and shares of the columns that were clustered on, or of the others, if there are any.
    /// </summary>
    public static Html Values(Fit fit, bool isClusteredOn, int maxColumns)
    {
        if (fit.Descriptions.GetTable(isClusteredOn, maxColumns) is not [_, ..] rows)
            return Html.Empty;
        var table = Table(
            isClusteredOn ? "values" : "others",
            $"{Headers(fit.Outcome.Scores)}<th>All rows</th>",
            rows.Select(row => Html.Of($"""
                <th class="text">{Words.EscapeControls(row[0])}</th>
                {Html.Join(Clusters(fit.Outcome.Scores).Select(c => Html.Of($"<td>{row[c + 1]}</td>")))}<td>{row[^1]}</td>
                """)));
        return $"<h3>{SummaryText.Values(fit.Descriptions, isClusteredOn, maxColumns)}</h3>{table}";
    }

    /// <summary>Builds a table of each cluster's top words for every column of free text.</summary>
    public static Html TopWords(ClusterDescriptions descriptions) =>
        Html.Join(SummaryText.TopWords(descriptions).Select((column, i) => Table(
        $"words-{i}",
        $"<th></th><th class=\"text\">{column.Title}</th>",
        column.Words.Take(MaxClusters)
            .Select((words, c) => Html.Of($"<th class=\"text\">{Chip(c)}</th><td class=\"text wraps\">{words}</td>")))));

    /// <summary>Builds the table of what the preparation did with each column, and why.</summary>
    public static Html Treatments(PreparedSpace space) => space.Columns.Count > MaxTreatments
        ? Html.Of($"<p class=\"note\">{SummaryText.Used(space)}</p>")
        : Table(
            "treatments",
            $"<th class=\"text\">Column</th><th class=\"text\">Used</th><th class=\"text\">Why</th>",
            space.Columns.Select(column => Html.Of($"""
                <th class="text">{Words.Shorten(column.Name)}</th><td class="text">{SummaryText.Treatment(column)}</td>
                <td class="text wraps">{Words.EscapeControls(column.Reason)}</td>
                """)));

    /// <summary>
    /// Builds the table of the centers, with a row for each of the given features. A cell is tinted orange if the center is above the mean
    /// of all rows, and blue if it is below.
    /// </summary>
    public static Html Centers(Fit fit, NumericSpace space, Profiles profiles, int[] features)
    {
        Html Cell(int c, int j)
        {
            double deviation = profiles.Deviations[c][j];

            // The last two hexadecimal digits are the opacity, which grows to 100 of 255 at 2.5 standard deviations.
            string tint = $"{Chart.Css(deviation > 0 ? Chart.Highlight : Chart.Accent)}{(int)(40 * Math.Min(2.5, Math.Abs(deviation))):x2}";
            return $"<td style=\"background:{tint}\">{SummaryText.Center(fit, space, c, j)}</td>";
        }

        var clusters = Clusters(fit.Outcome.Scores);
        var table = Table(
            "centers",
            $"{Headers(fit.Outcome.Scores)}<th>All rows</th>",
            features.Select(j => Html.Of($"""
                <th class="text">{Words.Shorten(fit.Outcome.Features[j])}</th>{Html.Join(clusters.Select(c => Cell(c, j)))}
                <td>{Words.Number(space.Spreads[j].Mean, space.Spreads[j].Deviation)}</td>
                """)));
        return $"<h3>{SummaryText.Centers(fit)}</h3>{table}";
    }

    /// <summary>Builds the contingency table, which counts the rows of each class in each cluster.</summary>
    public static Html Classes(Labels labels, Scores scores)
    {
        var rows = Enumerable.Range(0, scores.RowCount).Where(row => labels[row] > 0 && scores.Cluster(row) > 0);
        var counts = rows.CountBy(row => (Class: labels[row], Cluster: scores.Cluster(row) - 1)).ToDictionary();
        var classes = rows.CountBy(row => labels[row]).OrderByDescending(size => size.Value).Take(MaxClasses).OrderBy(size => size.Key);
        Html Cell(int count, int size) => $"<td style=\"background:{Chart.Css(Chart.Accent)}{110L * count / size:x2}\">{count:N0}</td>";
        var table = Table(
            "classes",
            Headers(scores),
            classes.Select(size => Html.Of($"""
                <th class="text">{Words.Shorten(labels.Names[(int)size.Key - 1])}</th>
                {Html.Join(Clusters(scores).Select(c => Cell(counts.GetValueOrDefault((size.Key, c)), size.Value)))}
                """)));
        return $"""
            <p class="note">The rows of each class in each cluster. The label had no part in the fit.{(labels.Names.Count > MaxClasses
                ? $" The {MaxClasses} largest of {labels.Names.Count:N0} classes are shown." : "")}</p>{table}
            """;
    }

    /// <summary>Lists the rows whose two largest memberships are most alike, with some of their cells from the file.</summary>
    public static Html Ambiguous(Fit fit, Profiles profiles, CancellationToken token)
    {
        var table = fit.Outcome.Table;
        var examples = fit.Descriptions.SelectMany(cluster => cluster.AmbiguousRows.Select(row => (cluster.Label, Row: row)))
            .OrderByDescending(entry => entry.Row.RunnerUpMembership / entry.Row.Membership).ThenBy(entry => entry.Row.Position)
            .Take(TableDescriber.ExampleRows).ToList();
        int[] rows = [.. examples.Select(entry => (int)entry.Row.Position)];
        if (rows.Length == 0)
            return $"<p class=\"note\">There are none: no row's second membership is a hundredth of its first.</p>";

        // Left-out columns, such as ids and the label, come first because they identify a row. The features that best tell the clusters
        // apart follow.
        var identifying = fit.Space.Choice.LeftOut.Select(left => left.Column).Where(column => !column.IsEmpty)
            .OrderByDescending(column => column == table.Labels?.Column).Take(ShownColumns / 2).OrderBy(column => column.Index).ToList();
        var distinguishing = profiles.MostDistinguishing(ShownColumns - identifying.Count).SelectMany(fit.Space.ColumnsOf).Distinct();
        var records = table.Reread(token).Where(entry => rows.Contains(entry.Row)).Take(rows.Length)
            .ToDictionary(entry => entry.Row, entry => entry.Cells.Copy());
        int remainingWidth = RowLength;
        int WidthOf(Column column) => records.Values.Select(record => record[column.Index]).Append(column.Name).Max(text => text.Length);
        Column[] columns = [.. identifying.Concat(distinguishing)
            .TakeWhile(column => (remainingWidth -= 2 + Math.Min(CellLength, WidthOf(column))) >= 0)];

        Html MembershipCell(int label, double membership) => $"<td>{Chip(label - 1)}{membership:F2}</td>";
        Html Cells(Func<Column, string> text, string tag) => Html.Join(columns.Select(column => Html.Of(
            $"<{tag} class=\"{(column.IsNumeric ? "" : "text")}\">{Words.Shorten(text(column), CellLength)}</{tag}>")));
        var listing = Table(
            "ambiguous",
            $"<th>Line</th><th>First</th><th>Second</th>{Cells(column => column.Name, "th")}",
            rows.Zip(examples, (row, entry) => Html.Of($"""
                <td>{table.LineOf(row)}</td>{MembershipCell(entry.Label, entry.Row.Membership)}
                {MembershipCell(entry.Row.RunnerUpLabel, entry.Row.RunnerUpMembership)}
                {Cells(column => records[row][column.Index], "td")}
                """)));
        return $"<p class=\"note\">The rows whose two largest memberships are most alike, by their lines in the file.</p>{listing}";
    }

    private static Html Chip(int cluster, string word) =>
        $"<span class=\"chip\"><i style=\"background:{Chart.Css(Chart.ColorOf(cluster))}\"></i>{word}{cluster + 1}</span>";

    private static Html Headers(Scores scores) => scores.ClusterCount > 6
        ? Html.Of($"<th class=\"text many\">Cluster</th>{Html.Join(Clusters(scores).Select(c => Html.Of($"<th>{Chip(c, "")}</th>")))}")
        : Html.Of($"<th></th>{Html.Join(Clusters(scores).Select(c => Html.Of($"<th>{Chip(c)}</th>")))}");

    private static IEnumerable<int> Clusters(Scores scores) => Enumerable.Range(0, Math.Min(MaxClusters, scores.ClusterCount));

    private static Html Table(string id, Html header, IEnumerable<Html> rows) => $"""
        <div class="scrolls"><table id="{id}"><thead><tr>{header}</tr></thead>
        <tbody>{Html.Join(rows.Select(row => Html.Of($"<tr>{row}</tr>\n")))}</tbody></table></div>
        """;
}
